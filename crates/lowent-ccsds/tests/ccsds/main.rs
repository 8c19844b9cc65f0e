//! The coder against a plain one, against bytes that never change, and on bad input.

mod cases;
mod edges;
mod golden;
mod plain;
mod random;
mod resumable;
#[cfg(feature = "std")]
mod stream;
