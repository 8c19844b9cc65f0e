//! The public code and the block payloads, against a plain coder written from FORMAT.md.

mod bad_input;
mod blocks;
mod dictionaries;
mod edges;
mod golden;
mod plain;
mod streams;

use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1967), failure_persistence: None, ..Config::default() }
}
