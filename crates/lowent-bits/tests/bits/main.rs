//! Readers, writers and gaps against a bit at a time.

mod edges;
mod gaps;
mod golden;
mod streams;
