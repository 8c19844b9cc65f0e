#![doc = include_str!("../FORMAT.md")]

mod ints;
mod labels;

pub use ints::{Shape, decode_ints, encode_ints};
pub use labels::{LabelGrid, decode_labels, encode_labels};
