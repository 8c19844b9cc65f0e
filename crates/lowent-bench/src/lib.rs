//! lowent beside its peers. Run it through `cargo xtask bench` and `cargo xtask conformance`.

#[cfg(feature = "peers")]
pub mod conformance;
#[cfg(feature = "peers")]
pub mod harness;
#[cfg(feature = "peers")]
mod inputs;
#[cfg(feature = "peers")]
pub mod page;
#[cfg(feature = "peers")]
mod peers;
#[cfg(feature = "peers")]
pub mod suites;

/// Runs the example in the workspace's README, which no published crate can include.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;
