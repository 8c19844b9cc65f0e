//! The C interfaces of libaec and libsz, over `lowent-ccsds`. The headers in `include` describe each function.
//!
//! # Safety
//! As in libaec: a pointer is null or points to what its type says, a buffer is as long as its length
//! says, and input and output do not overlap. Only the room for output may be overstated, so long as
//! what is really written fits. A stream's `state` is what an `init` function left there.

#![allow(clippy::missing_safety_doc, reason = "the terms are the same for all, and stated above")]

mod decode;
mod encode;
pub mod from_rust;
mod offsets;
mod stream;
mod sz;
#[cfg(test)]
mod tests;

pub use decode::*;
pub use encode::*;
pub use offsets::*;
pub use stream::Stream;
pub use sz::*;

use std::ffi::c_int;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The results of the headers, other than 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Failure {
    Configuration = -1,
    Stream = -2,
    Data = -3,
    Memory = -4,
    Offsets = -5,
    OutputFull = 2,
}

type Outcome<T = ()> = Result<T, Failure>;

/// Runs the body of a C function, which no panic may leave.
fn guarded(body: impl FnOnce() -> Outcome) -> c_int {
    match catch_unwind(AssertUnwindSafe(body)).unwrap_or(Err(Failure::Stream)) {
        Ok(()) => 0,
        Err(failure) => failure as c_int,
    }
}
