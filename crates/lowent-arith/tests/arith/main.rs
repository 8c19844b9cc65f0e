//! The coder against a plain one, against bytes that never change, and on bad input.

mod coder;
mod golden;
