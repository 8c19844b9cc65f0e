//! The library against a plain coder, against bytes that never change, and on bad input.

mod bad_input;
mod edges;
mod golden;
mod plain;
mod round_trips;
mod sizes;
