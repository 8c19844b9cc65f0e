//! Shows a maintainer every bid, and what became of it.

use std::cell::RefCell;
use std::fmt::{Arguments, Write};

thread_local! {
    static TEXT: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Runs `work`, and also gives a line for each bid that this thread weighed meanwhile. The bids for
/// the parts of a method follow the line that says it is written, and are indented.
pub fn explain<R>(work: impl FnOnce() -> R) -> (R, String) {
    TEXT.set(Some(String::new()));
    (work(), TEXT.take().unwrap_or_default())
}

pub(super) fn is_wanted() -> bool {
    TEXT.with_borrow(Option::is_some)
}

#[cold]
pub(super) fn add(depth: u8, line: Arguments) {
    TEXT.with_borrow_mut(|text| {
        if let Some(text) = text {
            writeln!(text, "{:indent$}{line}", "", indent = 4 * usize::from(depth))
                .expect("a string takes any text");
        }
    });
}
