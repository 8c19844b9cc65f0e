//! Checks that the numbers and the marks between them make one list, and can be read one way only.

use super::error::{Fault, ListError, Notice, Place};
use super::number::Number;

/// The most groups of three digits that a 64-bit number has.
const MOST_GROUPS: u64 = 7;

/// The marks since the last number.
#[derive(Clone, Copy, Default)]
struct Gap {
    /// The first comma or semicolon.
    punctuation: Option<u8>,
    /// Tabs since the last number or the start of the line.
    tabs: u64,
    len: u64,
    new_line: bool,
    /// The separator that ends the first empty cell. It is harmless if no number follows it.
    empty_cell: Option<Place>,
}

/// What stands between two numbers of a row.
#[derive(Clone, Copy)]
struct Joint {
    /// A comma, semicolon, tab or space.
    separator: u8,
    /// Whether it is a comma with a blank beside it, which no thousands separator is.
    loose: bool,
    /// Whether it could be a thousands separator.
    may_group: bool,
    before: Place,
    after: Place,
}

impl Joint {
    /// The error for a row that is not the only line.
    fn in_table(&self) -> ListError {
        if self.may_group { Fault::Grouped.at(self.before) } else { Fault::Table.at(self.after) }
    }
}

#[derive(Clone, Copy, Default)]
enum Brackets {
    #[default]
    None,
    Open(u8, Place),
    Closed,
}

#[derive(Default)]
pub(super) struct Layout {
    count: u64,
    previous: (Number, Place),
    gap: Gap,
    brackets: Brackets,
    /// The tabs before the first number. Other tabs before another put it in another column.
    indent: u64,
    is_column: bool,
    first_joint: Option<Joint>,
    /// Whether the row has tabs and spaces, or commas with and without a blank.
    is_uneven: bool,
    first_group: Option<Place>,
    groups: u64,
    first_padded: Option<Place>,
}

impl Layout {
    #[inline(always)]
    pub(super) fn mark(&mut self, mark: u8, place: Place) -> Result<(), ListError> {
        let gap = &mut self.gap;
        gap.len += 1;
        match (mark, self.brackets) {
            (b' ', _) | (b'\t' | b'\n', Brackets::Open(..)) => {}
            (b'\n', _) => {
                // Separators after a line's last number end no cell; on a line of their own they do.
                let line_had_number = !gap.new_line && self.count > 0;
                let empty_cell = gap.empty_cell.filter(|_| !line_had_number);
                *gap = Gap { new_line: true, empty_cell, ..Gap::default() };
            }
            (b'\t', _) => {
                gap.tabs += 1;
                if gap.tabs > 1 && gap.punctuation.is_none() && !gap.new_line && self.count > 0 {
                    gap.empty_cell.get_or_insert(place);
                }
            }
            (b',' | b';', _) => {
                if gap.punctuation.is_some() || gap.new_line || self.count == 0 {
                    gap.empty_cell.get_or_insert(place);
                }
                gap.punctuation.get_or_insert(mark);
            }
            _ => self.bracket(mark, place)?,
        }
        Ok(())
    }

    #[cold]
    fn bracket(&mut self, mark: u8, place: Place) -> Result<(), ListError> {
        self.brackets = match (self.brackets, mark) {
            (Brackets::None, b'[' | b'(' | b'{') if self.count == 0 => Brackets::Open(mark, place),
            (Brackets::Open(b'[', _), b']') | (Brackets::Open(b'{', _), b'}') => Brackets::Closed,
            // Accountants write minus five as `(5)`; Python writes its tuple as `(5,)`.
            (Brackets::Open(b'(', opening), b')') => {
                if self.count == 1 && self.gap.punctuation.is_none() {
                    let cell = format!("({})", self.previous.0.value);
                    return Err(Fault::Word(cell).at(opening));
                }
                Brackets::Closed
            }
            _ => return Err(Fault::StrayBracket(mark.into()).at(place)),
        };
        match std::mem::take(&mut self.gap).empty_cell {
            Some(place) => Err(Fault::EmptyCell.at(place)),
            None => Ok(()),
        }
    }

    #[inline(always)]
    pub(super) fn number(&mut self, number: Number, place: Place) -> Result<(), ListError> {
        let gap = std::mem::take(&mut self.gap);
        if matches!(self.brackets, Brackets::Closed) {
            return Err(Fault::AfterEnd.at(place));
        }
        if let Some(place) = gap.empty_cell {
            return Err(Fault::EmptyCell.at(place));
        }
        if self.count == 0 {
            self.indent = gap.tabs;
        } else if gap.new_line {
            if let Some(joint) = &self.first_joint {
                return Err(joint.in_table());
            }
            if gap.tabs != self.indent {
                return Err(Fault::EmptyCell.at(Place { column: 1, ..place }));
            }
            self.is_column = true;
        } else {
            self.continue_row(gap, number, place)?;
        }
        if number.padded {
            self.first_padded.get_or_insert(place);
        }
        self.previous = (number, place);
        self.count += 1;
        Ok(())
    }

    #[inline(always)]
    fn continue_row(&mut self, gap: Gap, number: Number, place: Place) -> Result<(), ListError> {
        let (previous, before) = self.previous;
        let separator = gap.punctuation.unwrap_or(if gap.tabs > 0 { b'\t' } else { b' ' });
        let may_group = previous.can_lead_group
            && number.can_be_group
            && gap.len == 1
            && matches!(separator, b',' | b' ')
            && before.line == place.line;
        let loose = separator == b',' && gap.len > 1;
        let joint = Joint { separator, loose, may_group, before, after: place };
        if self.is_column {
            return Err(joint.in_table());
        }

        let first = self.first_joint.get_or_insert(joint);
        if first.separator != separator || first.loose != loose {
            let both_blank = first.separator.is_ascii_whitespace() && gap.punctuation.is_none();
            if first.separator != separator && !both_blank {
                return Err(Fault::MixedSeparators.at(place));
            }
            // Between brackets the syntax is JSON's or Python's, where blanks mean nothing.
            self.is_uneven |= matches!(self.brackets, Brackets::None);
        }
        if may_group {
            // `1,000` is no pair, unless the numbers have been padded with zeros all along.
            if number.padded && self.first_padded.is_none() {
                return Err(Fault::Grouped.at(before));
            }
            self.groups += 1;
            self.first_group.get_or_insert(before);
        }
        match self.first_group {
            Some(place) if self.is_uneven => Err(Fault::Grouped.at(place)),
            _ => Ok(()),
        }
    }

    pub(super) fn end(&self) -> Result<(), ListError> {
        match self.brackets {
            Brackets::Open(bracket, place) => Err(Fault::Unclosed(bracket.into()).at(place)),
            _ => Ok(()),
        }
    }

    /// Whether there has been neither a number nor a bracket.
    pub(super) fn is_blank(&self) -> bool {
        self.count == 0 && matches!(self.brackets, Brackets::None)
    }

    /// The separator, the number of cells and the place of the second, if this is a bare row.
    pub(super) fn row(&self) -> Option<(u8, u64, Place)> {
        let joint = self.first_joint.filter(|_| matches!(self.brackets, Brackets::None))?;
        Some((joint.separator, self.count, joint.after))
    }

    pub(super) fn notices(&self) -> impl Iterator<Item = Notice> {
        let all_groups = self.row().is_some() && self.groups + 1 == self.count;
        let grouped = all_groups && self.count <= MOST_GROUPS;
        let grouped = grouped.then_some(Notice::NotGrouped(self.count));
        self.first_padded.map(Notice::LeadingZeros).into_iter().chain(grouped)
    }
}
