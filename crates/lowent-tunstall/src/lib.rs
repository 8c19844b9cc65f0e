#![doc = include_str!("../README.md")]
#![doc = include_str!("../FORMAT.md")]
#![no_std]

extern crate alloc;

mod block;
mod code;
mod decode;
mod encode;
#[cfg(feature = "exact")]
mod exact;
mod growth;
mod histogram;
mod plan;
#[cfg(feature = "serde")]
mod serde_form;
mod shape;
mod stream;
mod tree;

pub use code::Tunstall;
pub use lowent_bits::{BitReader, Error, ErrorKind, Lsb0, Msb0, Result, bitvec};
#[cfg(feature = "exact")]
pub use lowent_math::BigRational;
pub use shape::Halting;

/// Internal: shared between the lowent crates, which pin this crate's exact version.
/// Anything here may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::block::{
        decode_bits, decode_bytes, encode_bits, encode_bytes, plan_bits, plan_bytes,
    };
    pub use crate::histogram::histogram;
    pub use crate::plan::Plan;
}
