//! Lets a binding end a long call between two blocks, as Python must on Ctrl-C.

use std::cell::Cell;
use std::panic::resume_unwind;

/// What an interrupted call unwinds with. No message is printed for it.
#[derive(Clone, Copy, Debug)]
pub struct Interrupted;

thread_local! {
    static CHECK: Cell<Option<fn() -> bool>> = const { Cell::new(None) };
}

/// From now on, this thread's calls ask `check` before each block, and unwind with [`Interrupted`]
/// if it says so. Returns the check that it replaces.
pub fn set_interrupt_check(check: Option<fn() -> bool>) -> Option<fn() -> bool> {
    CHECK.replace(check)
}

/// If the call is to end, runs `before_ending` and unwinds.
pub(crate) fn heed(before_ending: impl FnOnce()) {
    if CHECK.get().is_some_and(|check| check()) {
        before_ending();
        resume_unwind(Box::new(Interrupted));
    }
}
