#![doc = include_str!("../README.md")]
#![no_std]

mod entropy;
mod error;
mod golomb;
mod probability;
mod solve;

pub use entropy::{binary_entropy, geometric_entropy};
pub use error::{Error, Result};
pub use golomb::{
    golomb_length, golomb_redundancy, golomb_rule_m, golomb_word_count, nguyen_rule_m, optimal_m,
    optimal_p_range, optimal_rice_k,
};
pub use probability::Probability;
