//! Filters against a plain version of BIP 158, against bytes that never change, and on bad input.

mod edges;
mod golden;
mod sets;
