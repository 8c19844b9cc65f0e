//! The conformance run's command line.

use clap::Parser;
use std::path::PathBuf;

/// Checks lowent's formats against their published vectors and against other implementations.
#[derive(Parser)]
struct Args {
    /// The folder of test vectors
    #[arg(long, value_name = "DIR")]
    data: PathBuf,
}

fn main() -> anyhow::Result<()> {
    lowent_bench::conformance::run(&Args::parse().data)
}
