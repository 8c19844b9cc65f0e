#![doc = include_str!("../README.md")]
#![doc = include_str!("../FORMAT.md")]
#![no_std]

extern crate alloc;

mod buffer;
mod byte_fields;
mod code;
mod decode;
mod encode;
mod fields;
mod fit;
mod merger;
mod model;
mod ranking;
mod splitter;
mod tree;

pub use code::{Huffman, Symbol};
pub use lowent_bits::{Error, ErrorKind, Result};

/// Internal: lets the frame code the nodes' bitmaps in its own ways. The frame pins this crate's
/// exact version, and anything here may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::decode::Reader;
    pub use crate::encode::encode_with;
    pub use crate::fit::{Nodes, fit_values};
    pub use crate::merger::Source;
    pub use crate::model::Model;
}
