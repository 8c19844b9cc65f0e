//! The benchmark's command line.

use clap::Parser;
use lowent_bench::harness::Bench;
use std::path::PathBuf;

/// Times lowent beside its peers, and prints each ratio next to its target.
#[derive(Parser)]
struct Args {
    /// Run only the rows whose name contains this
    filter: Option<String>,
    /// The folder of real inputs
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Check the round trips and sizes, and time nothing
    #[arg(long)]
    check: bool,
}

fn main() -> anyhow::Result<()> {
    let args = Args::parse();
    let filter = args.filter.unwrap_or_default();
    let mut bench = Bench { filter, data: args.data, check_only: args.check, ..Bench::default() };
    lowent_bench::suites::run(&mut bench)
}
