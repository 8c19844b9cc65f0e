//! The coder and its models against plain ones, against bytes that never change, and on bad input.

mod coder;
mod edges;
mod golden;
mod ints;
