//! What the list reader has to say, and where.

use std::{fmt, io};

/// A place in the text. Both count from 1, and the column counts characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    /// The line.
    pub line: u64,
    /// The character in the line.
    pub column: u64,
}

/// Why a text is not a list.
#[derive(Debug)]
pub enum ListError {
    /// It could not be read.
    Io(io::Error),
    /// It is wrong or ambiguous at this place.
    Text(Place, Fault),
}

/// What is wrong with a text. A string is the start of the cell at fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// A control character.
    NotText,
    /// A word, or a number in another base.
    Word(String),
    /// Titles with no list under them.
    NoNumbers(String),
    /// `2.5`.
    Fraction(String),
    /// `1.2E+11`, which may have lost digits.
    Rounded(String),
    /// `1.000` or `"1,234"`.
    GroupedCell(String),
    /// Past 64 bits.
    OutOfRange(String),
    /// `1,234`, where the comma or space may or may not part two numbers.
    Grouped,
    /// Several lines, and several numbers on one.
    Table,
    /// A row that changes its separator.
    MixedSeparators,
    /// Nothing between two separators or quotes.
    EmptyCell,
    /// A quote or bracket that is never closed.
    Unclosed(char),
    /// A bracket within, after or without the list's own.
    StrayBracket(char),
    /// More after the closing bracket.
    AfterEnd,
}

impl Fault {
    pub(super) fn at(self, place: Place) -> ListError {
        ListError::Text(place, self)
    }
}

/// Something that was read in the likeliest way, and that the user may have meant otherwise.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Notice {
    /// Lines above the numbers were skipped.
    Titles {
        /// How many.
        count: usize,
        /// The line of the first.
        line: u64,
        /// How the first starts.
        text: String,
    },
    /// `007` was read as 7, first at this place.
    LeadingZeros(Place),
    /// The whole list, of this many numbers, looks like one number with thousands separators.
    NotGrouped(u64),
    /// A cell of nothing but `#` was skipped as a comment, first at this place.
    HiddenNumber(Place),
}

/// The start of `text`, safe to show on a terminal.
pub(super) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 40;
    let mut chars = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let mut shown: String = chars.by_ref().take(LONGEST).collect();
    if chars.next().is_some() {
        shown.push_str("...");
    }
    shown
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotText => {
                f.write_str("this is not text; a list is UTF-8, or UTF-16 with a byte-order mark")
            }
            Self::Word(cell) if cell.starts_with('#') => write!(
                f,
                "`{cell}` is not a decimal integer, but a spreadsheet's error; if it is a remark, put a space after the #"
            ),
            Self::Word(cell) => write!(
                f,
                "`{cell}` is not a decimal integer; if it is a title or a remark, put # before it"
            ),
            Self::NoNumbers(title) => {
                write!(f, "`{title}` is not a decimal integer, and no list follows it as a title")
            }
            Self::Fraction(cell) => write!(f, "`{cell}` is not an integer"),
            Self::Rounded(cell) => {
                write!(f, "`{cell}` may have been rounded; write out all its digits")
            }
            Self::GroupedCell(cell) => write!(
                f,
                "`{cell}` has a thousands separator or a decimal mark; write plain digits"
            ),
            Self::OutOfRange(cell) => {
                write!(f, "`{cell}` is outside the 64-bit range, {} to {}", i64::MIN, u64::MAX)
            }
            Self::Grouped => f.write_str(
                "this could be one number with a thousands separator, or two numbers; \
                 write plain digits, one number a line",
            ),
            Self::Table => f.write_str(
                "several numbers on a line make this a table, not a list; \
                 keep one column, or put [ and ] around numbers that are all one list",
            ),
            Self::MixedSeparators => f.write_str(
                "the separator changes here, so one kind may be a decimal mark or part columns; \
                 use one kind throughout",
            ),
            Self::EmptyCell => f.write_str("a cell is empty; fill it or remove it"),
            Self::Unclosed(opening) => write!(f, "this {opening} is not closed"),
            Self::StrayBracket(bracket) => {
                write!(
                    f,
                    "unexpected {bracket}; a list has at most one pair of brackets, around it"
                )
            }
            Self::AfterEnd => f.write_str("there is more after the list's closing bracket"),
        }
    }
}

impl fmt::Display for ListError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::Text(place, fault) => write!(f, "{place}: {fault}"),
        }
    }
}

impl std::error::Error for ListError {}

impl From<io::Error> for ListError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Titles { count: 1, line, text } => {
                write!(f, "skipped line {line} as a title: `{text}`")
            }
            Self::Titles { count, line, text } => {
                write!(f, "skipped {count} lines as titles, from line {line}: `{text}`")
            }
            Self::LeadingZeros(place) => {
                write!(f, "{place}: numbers with leading zeros are read as decimal, and lose them")
            }
            Self::HiddenNumber(place) => {
                write!(
                    f,
                    "{place}: a row of # is skipped as a comment; if it is a spreadsheet's cell, widen the column"
                )
            }
            Self::NotGrouped(count) => {
                write!(f, "read as {count} numbers, not as one with thousands separators")
            }
        }
    }
}
