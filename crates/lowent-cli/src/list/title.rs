//! Tells the title and header lines above a list from its first, perhaps damaged, numbers.

use super::error::{Fault, ListError, Notice, Place, excerpt};
use super::layout::Layout;
use super::lexer::{LOOKAHEAD, Lexer};
use super::number::{is_binary, trim};
use super::spreadsheet::{is_hidden_number, spreadsheet_error};
use std::io::Read;

/// More titles than this are prose.
const MOST_TITLES: usize = 100;

/// Words that stand for a value in a column of numbers, and so head none.
const VALUE_WORDS: [&str; 12] =
    ["nan", "na", "n/a", "<na>", "null", "none", "nil", "inf", "infinity", "true", "false", "\\n"];

#[derive(Default)]
pub(super) struct Titles {
    count: usize,
    first: Option<(Place, String)>,
    last: String,
    /// A line that is harmless above a title, but is a damaged cell if the numbers follow it.
    doubt: Option<(Place, Fault)>,
}

impl Titles {
    /// Moves `lexer` to the first line that is not a title, a comment or blank.
    pub(super) fn skip<R: Read>(&mut self, lexer: &mut Lexer<R>) -> Result<(), ListError> {
        loop {
            let (bytes, place) = lexer.peek_line()?;
            let is_whole = bytes.len() < LOOKAHEAD;
            let line = String::from_utf8_lossy(bytes);
            let line = trim(&line);
            let is_comment = line.starts_with('#') && spreadsheet_error(line).is_none();
            let skips = is_comment || is_whole && self.take(line, place);
            let is_hidden = is_hidden_number(line);
            lexer.has_comments |= is_comment;
            lexer.hidden_number = lexer.hidden_number.or(is_hidden.then_some(place));
            if self.count > MOST_TITLES {
                return self.check_against(&Layout::default());
            }
            if !skips || !lexer.skip_line()? {
                return self.doubt.take().map_or(Ok(()), |(place, fault)| Err(fault.at(place)));
            }
        }
    }

    /// Notes `line` if it may stand above the numbers, and tells whether it may.
    fn take(&mut self, line: &str, place: Place) -> bool {
        if line == "\"\"" {
            self.doubt.get_or_insert((place, Fault::EmptyCell));
        } else if is_title(line) {
            // `about 12`, under a header.
            let is_cell = self.count > 0 && matches!(words(line)[..], [_, last] if is_value(last));
            self.doubt = is_cell.then(|| (place, Fault::Word(excerpt(line))));
            self.count += 1;
            self.first.get_or_insert_with(|| (place, excerpt(line)));
            self.last = line.into();
        } else {
            return line.chars().all(|c| matches!(c, ',' | ';') || c.is_whitespace());
        }
        true
    }

    /// Refuses titles with nothing under them, and a header with one row of a table under it.
    pub(super) fn check_against(&self, layout: &Layout) -> Result<(), ListError> {
        let Some((place, text)) = &self.first else { return Ok(()) };
        let heads = |separator: u8| {
            self.last.split(char::from(separator)).filter(|head| !head.is_empty()).count() as u64
        };
        match layout.row() {
            _ if layout.is_blank() => Err(Fault::NoNumbers(text.clone()).at(*place)),
            Some((separator, cells, second)) if separator != b' ' && heads(separator) == cells => {
                Err(Fault::Table.at(second))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn notice(&self) -> Option<Notice> {
        let (place, text) = self.first.clone()?;
        Some(Notice::Titles { count: self.count, line: place.line, text })
    }
}

/// A title has a letter before any digit and holds no row of numbers; or it is a rule, `-----`.
fn is_title(line: &str) -> bool {
    if is_binary(line) || line.starts_with(['#', '[', '(', '{']) {
        return false;
    }
    if line.len() >= 3 && line.chars().all(|c| "-=_*~".contains(c)) {
        return true;
    }
    // A byte that is not UTF-8 could be a letter of an old code page, but also its currency sign.
    let starts_with_letter =
        line.chars().find(|c| c.is_alphanumeric()).is_some_and(char::is_alphabetic)
            || line.starts_with("\u{fffd}\u{fffd}");
    let values: Vec<bool> = words(line).into_iter().map(is_value).collect();
    let has_row = values.windows(3).any(|three| three == [true; 3]);
    starts_with_letter && !has_row && values.contains(&false)
}

fn words(line: &str) -> Vec<&str> {
    let is_break = |c: char| ",;\"'[](){}".contains(c) || c.is_whitespace();
    line.split(is_break).filter(|word| !word.is_empty()).collect()
}

fn is_value(word: &str) -> bool {
    let word = word.trim_start_matches(['+', '-']);
    word.parse::<u128>().is_ok()
        || VALUE_WORDS.iter().any(|value| word.eq_ignore_ascii_case(value))
        || spreadsheet_error(word).is_some()
}
