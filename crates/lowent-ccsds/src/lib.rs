#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod coder;
mod decode;
mod encode;
mod flags;
mod params;
mod sample;

pub use coder::Ccsds;
pub use flags::Flags;
pub use lowent_bits::{Error, ErrorKind, Result};
pub use params::TieRule;
pub use sample::Sample;
