//! Bulk calls against single ones, codewords that never change, and bad input.

mod codes;
mod edges;
mod golden;
