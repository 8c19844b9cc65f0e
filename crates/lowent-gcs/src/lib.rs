#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod compact_size;
mod filter;
mod gcs;
mod hash;
mod sort;
mod values;

pub use filter::Filter;
pub use gcs::Gcs;
pub use lowent_bits::{Error, ErrorKind, Result};
pub use values::Values;
