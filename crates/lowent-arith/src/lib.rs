#![doc = include_str!("../README.md")]
#![doc = ""]
#![doc = include_str!("../FORMAT.md")]
#![no_std]

extern crate alloc;

mod context;
mod decoder;
mod encoder;
mod interval;
mod probability;

pub use decoder::Decoder;
pub use encoder::Encoder;
pub use interval::MAX_STEP_LOSS;
pub use lowent_kernels::{Error, ErrorKind, Result};
pub use probability::{AdaptiveProbability, Probability};

/// Internal: shared between the lowent crates, which pin this crate's exact version.
/// Anything here may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::context::{Context, Side};
    pub use crate::decoder::finish_payload;
}
