#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod coder;
mod decode;
mod encode;
mod flags;
mod params;
mod resumable;
mod sample;
#[cfg(feature = "std")]
mod stream;
mod szip;

pub use coder::Ccsds;
pub use flags::Flags;
pub use lowent_bits::{Error, ErrorKind, Result};
pub use params::TieRule;
pub use resumable::{Decoder, Encoder, Ending, Output};
pub use sample::Sample;
pub use szip::Szip;
