#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod differences;
mod floats;
mod lags;
mod least_squares;
mod linear;
mod neighbours;
mod predictor;

pub use differences::Differences;
pub use floats::{Decimals, Float, order_floats};
pub use lags::find_lags;
pub use linear::Linear;
pub use lowent_kernels::{Error, ErrorKind, Result};
pub use neighbours::{Blend, Neighbours};
pub use predictor::{Predictor, Unsigned};

/// For the frame. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::floats::FloatBits;
    pub use crate::lags::find_lags_up_to;
}
