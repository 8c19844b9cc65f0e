#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod kernels;

pub use lowent_bits::{Error, ErrorKind, Result};

/// Internal: shared between the lowent crates, which pin this crate's exact version.
/// Anything here may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::kernels::{count_runs, fill_runs, split_runs};
}
