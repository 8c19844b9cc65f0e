//! Reads a list of integers from text, as people save it, in bounded memory.
//!
//! A list is a column (one number a line), a row (one line), or anything between brackets. Text
//! that could be read in two ways is refused.

mod encoding;
mod error;
mod layout;
mod lexer;
mod number;
mod spreadsheet;
mod title;

pub use error::{Fault, ListError, Notice, Place};

use layout::Layout;
use lexer::{Lexer, Token};
use std::io::Read;
use title::Titles;

/// The numbers of a list, from `i64::MIN` to `u64::MAX`, in their order.
///
/// It ends after the first error. An error can cast doubt on the numbers before it (the second line
/// of a table does), so they count only if the list ends well.
pub struct ListReader<R> {
    lexer: Lexer<R>,
    layout: Layout,
    titles: Titles,
    stage: Stage,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Stage {
    Titles,
    Numbers,
    Ended,
}

impl<R: Read> ListReader<R> {
    /// Reads UTF-8, or UTF-16 with a byte-order mark. It has its own buffer.
    pub fn new(reader: R) -> Self {
        Self {
            lexer: Lexer::new(reader),
            layout: Layout::default(),
            titles: Titles::default(),
            stage: Stage::Titles,
        }
    }

    /// What the user should know about how the text so far was read.
    pub fn notices(&self) -> Vec<Notice> {
        let hidden = self.lexer.hidden_number.map(Notice::HiddenNumber);
        self.titles.notice().into_iter().chain(self.layout.notices()).chain(hidden).collect()
    }

    /// Whether the text so far had comments, which its numbers do not give back.
    pub fn has_comments(&self) -> bool {
        self.lexer.has_comments
    }

    #[inline(always)]
    fn next_number(&mut self) -> Result<Option<i128>, ListError> {
        if self.stage == Stage::Titles {
            self.titles.skip(&mut self.lexer)?;
            self.stage = Stage::Numbers;
        }
        loop {
            match self.lexer.next_token()? {
                (Token::Number(number), place) => {
                    self.layout.number(number, place)?;
                    return Ok(Some(number.value));
                }
                (Token::Mark(mark), place) => self.layout.mark(mark, place)?,
                (Token::End, _) => {
                    self.layout.end()?;
                    self.titles.check_against(&self.layout)?;
                    return Ok(None);
                }
            }
        }
    }
}

impl<R: Read> Iterator for ListReader<R> {
    type Item = Result<i128, ListError>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if self.stage == Stage::Ended {
            return None;
        }
        let item = self.next_number().transpose();
        if !matches!(item, Some(Ok(_))) {
            self.stage = Stage::Ended;
        }
        item
    }
}

impl<R> std::fmt::Debug for ListReader<R> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("ListReader").field("stage", &self.stage).finish_non_exhaustive()
    }
}
