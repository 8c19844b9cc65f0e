#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod coder;
mod codewords;
mod decode;
mod encode;
mod faults;
mod pixel;
mod plain;

pub use coder::FitsRice;
pub use lowent_bits::{Error, ErrorKind, Result};
pub use pixel::Pixel;
