//! lowent beside its peers. Run it through `cargo xtask bench` and `cargo xtask conformance`.
#![cfg(feature = "peers")]

pub mod conformance;
pub mod harness;
mod inputs;
pub mod page;
mod peers;
pub mod suites;
