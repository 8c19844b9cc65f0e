//! Cuts text into numbers and marks, through a buffer of fixed size.

use super::encoding::Utf8Reader;
use super::error::{Fault, ListError, Place, excerpt};
use super::number::{Number, is_binary, trim};
use super::spreadsheet::{is_hidden_number, spreadsheet_error};
use std::io::{self, Read};

const BUFFER_LEN: usize = 64 << 10;

/// A cell or title must be shorter than this, which is how far the buffer always sees ahead.
pub(super) const LOOKAHEAD: usize = 4 << 10;

pub(super) enum Token {
    Number(Number),
    /// One of `, ; [ ] ( ) { }`, a space, a tab, or `\n` for any line ending.
    Mark(u8),
    End,
}

pub(super) struct Lexer<R> {
    reader: Utf8Reader<R>,
    buffer: Box<[u8]>,
    start: usize,
    end: usize,
    exhausted: bool,
    place: Place,
    pub(super) has_comments: bool,
    /// The first comment that may be a number which a spreadsheet hid.
    pub(super) hidden_number: Option<Place>,
}

#[inline(always)]
fn is_mark(byte: u8) -> bool {
    matches!(byte, b',' | b';' | b' ' | b'\t' | b'[' | b']' | b'(' | b')' | b'{' | b'}')
}

#[inline(always)]
fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

#[inline(always)]
fn ends_cell(byte: u8) -> bool {
    is_line_end(byte) || is_mark(byte) || byte == b'#'
}

impl<R: Read> Lexer<R> {
    pub(super) fn new(reader: R) -> Self {
        Self {
            reader: Utf8Reader::new(reader),
            buffer: vec![0; BUFFER_LEN].into(),
            has_comments: false,
            hidden_number: None,
            start: 0,
            end: 0,
            exhausted: false,
            place: Place { line: 1, column: 1 },
        }
    }

    /// The unread text: at least `LOOKAHEAD` bytes of it, or all.
    #[inline(always)]
    fn ahead(&mut self) -> io::Result<&[u8]> {
        if self.end - self.start < LOOKAHEAD && !self.exhausted {
            self.refill()?;
        }
        Ok(&self.buffer[self.start..self.end])
    }

    #[cold]
    fn refill(&mut self) -> io::Result<()> {
        self.buffer.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        while self.end < 2 * LOOKAHEAD && !self.exhausted {
            match self.reader.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.exhausted = true,
                Ok(len) => self.end += len,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn advance(&mut self, bytes: usize, chars: usize) {
        self.start += bytes;
        self.place.column += chars as u64;
    }

    #[inline(always)]
    pub(super) fn next_token(&mut self) -> Result<(Token, Place), ListError> {
        let place = self.place;
        let text = self.ahead()?;
        let token = match *text {
            [] => Token::End,
            [byte, ..] if is_line_end(byte) => {
                self.start += if text.starts_with(b"\r\n") { 2 } else { 1 };
                self.place = Place { line: place.line + 1, column: 1 };
                Token::Mark(b'\n')
            }
            [byte, ..] if is_mark(byte) => {
                self.advance(1, 1);
                Token::Mark(byte)
            }
            _ => match Number::plain(text) {
                Some((number, len)) if text.get(len).is_none_or(|&byte| ends_cell(byte)) => {
                    self.advance(len, len);
                    Token::Number(number)
                }
                _ => self.unusual_token()?,
            },
        };
        Ok((token, place))
    }

    /// A comment, or a cell that is more than digits.
    #[inline(never)]
    fn unusual_token(&mut self) -> Result<Token, ListError> {
        let place = self.place;
        let text = self.ahead()?;
        let text = &text[..text.len().min(LOOKAHEAD)];
        if text[0] == b'#' {
            // No error's name is longer.
            let start = String::from_utf8_lossy(&text[..text.len().min(128)]);
            if let Some(cell) = spreadsheet_error(&start) {
                return Err(Fault::Word(excerpt(cell)).at(place));
            }
            let is_hidden = is_hidden_number(&start);
            self.hidden_number = self.hidden_number.or(is_hidden.then_some(place));
            self.has_comments = true;
            self.skip_to_line_end()?;
            return Ok(Token::Mark(b' '));
        }

        let (len, inner) = cut_cell(text).map_err(|fault| fault.at(place))?;
        let chars = String::from_utf8_lossy(&text[..len]).chars().count();
        let quoted = inner.len() < len;
        let cell = String::from_utf8_lossy(inner);
        let token = match trim(&cell) {
            "" if quoted => return Err(Fault::EmptyCell.at(place)),
            "" => Token::Mark(b' '),
            cell => Token::Number(Number::parse(cell, quoted).map_err(|fault| fault.at(place))?),
        };
        self.advance(len, chars);
        Ok(token)
    }

    /// The rest of this line, cut off after `LOOKAHEAD` bytes, and where that starts.
    pub(super) fn peek_line(&mut self) -> io::Result<(&[u8], Place)> {
        let place = self.place;
        let text = self.ahead()?;
        let len = text.iter().take(LOOKAHEAD).take_while(|&&byte| !is_line_end(byte)).count();
        Ok((&text[..len], place))
    }

    /// Skips this line and its ending. Tells whether there was one.
    pub(super) fn skip_line(&mut self) -> Result<bool, ListError> {
        self.skip_to_line_end()?;
        Ok(matches!(self.next_token()?.0, Token::Mark(_)))
    }

    fn skip_to_line_end(&mut self) -> Result<(), ListError> {
        loop {
            let (line, place) = self.peek_line()?;
            // Or else a binary file that starts with # would be an empty list.
            if line.contains(&0) {
                return Err(Fault::NotText.at(place));
            }
            let len = line.len();
            self.start += len;
            if len < LOOKAHEAD {
                return Ok(());
            }
        }
    }
}

/// The length of the cell that `text` starts with, and the cell without its quotes.
fn cut_cell(text: &[u8]) -> Result<(usize, &[u8]), Fault> {
    let cell_end = |from| (from..text.len()).find(|&at| ends_cell(text[at])).unwrap_or(text.len());
    let word = |len| {
        let cell = String::from_utf8_lossy(&text[..len]);
        if is_binary(&cell) { Fault::NotText } else { Fault::Word(excerpt(&cell)) }
    };
    let (len, inner) = if let quote @ (b'"' | b'\'') = text[0] {
        let closing = (1..text.len())
            .take_while(|&at| !is_line_end(text[at]))
            .find(|&at| text[at] == quote)
            .ok_or(Fault::Unclosed(quote.into()))?;
        let len = cell_end(closing + 1);
        if len > closing + 1 {
            return Err(word(len));
        }
        (len, &text[1..closing])
    } else {
        let len = cell_end(0);
        (len, &text[..len])
    };
    if len < LOOKAHEAD { Ok((len, inner)) } else { Err(word(len)) }
}
