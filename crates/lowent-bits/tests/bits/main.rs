//! Readers, writers and kernels against a bit at a time.

mod edges;
mod gaps;
mod golden;
mod kernels;
mod streams;
