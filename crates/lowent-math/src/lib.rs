#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod asymptotics;
#[cfg(feature = "stats")]
mod counting_codes;
mod entropy;
mod error;
#[cfg(feature = "stats")]
mod estimate;
mod first_stage;
#[cfg(feature = "stats")]
mod geometric_test;
mod golomb;
mod group_testing;
mod huffman;
#[cfg(feature = "exact")]
mod letter_runs;
mod markov;
mod probability;
#[cfg(feature = "exact")]
mod rates;
mod solve;

pub use asymptotics::{
    Extremum, asymptotic_length, oscillation, oscillation_maximum, oscillation_minimum,
    oscillation_slope,
};
#[cfg(feature = "stats")]
pub use asymptotics::{mean_redundancy, oscillation_mean};
pub use entropy::{
    binary_entropy, entropy, entropy_of_counts, geometric_entropy, markov_entropy_rate,
    markov_entropy_rate_of_counts,
};
pub use error::{Error, Result};
#[cfg(feature = "stats")]
pub use estimate::{Estimate, estimate_p};
pub use first_stage::first_stage_rate;
#[cfg(feature = "stats")]
pub use geometric_test::{GeometricTest, geometric_test};
pub use golomb::{
    golomb_length, golomb_redundancy, golomb_rule_m, golomb_rule_p, golomb_word_count,
    nguyen_rule_m, optimal_m, optimal_p_range, optimal_rice_k, run_probability,
};
pub use group_testing::{GroupTesting, group_testing};
pub use huffman::HuffmanCode;
#[cfg(feature = "exact")]
pub use letter_runs::LetterSource;
#[cfg(feature = "exact")]
pub use num_rational::BigRational;
pub use probability::Probability;
#[cfg(feature = "exact")]
pub use rates::{golomb_run_rate, k_bit_rate, tunstall_rate};
