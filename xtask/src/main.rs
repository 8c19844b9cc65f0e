//! Repository tasks.

mod tables;

use anyhow::Result;
use clap::Parser;

/// lowent's repository tasks.
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Recompute the papers' tables with the library, and check them against the print.
    VerifyTables(tables::Options),
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::VerifyTables(options) => tables::verify(&options),
    }
}
