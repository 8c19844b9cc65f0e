//! The benchmark's command line.

use clap::Parser;
use lowent_bench::harness::Bench;
use std::path::PathBuf;

/// Times lowent beside its peers, and prints each ratio next to its target.
#[derive(Parser)]
#[command(bin_name = "cargo xtask bench")]
struct Args {
    /// Run only the rows whose name contains this. Arrays, CCSDS, FITS Rice and BIP 158 each run whole
    filter: Option<String>,
    /// The folder of real inputs
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Check the round trips and sizes, and time nothing
    #[arg(long)]
    check: bool,
    /// Write the run to the pages and charts in docs. With the filter `sets`, write only the page of sets
    #[arg(long, requires = "data", conflicts_with = "check")]
    write_page: bool,
    /// Record the arrays' sizes as the ceilings that later runs are held to
    #[arg(long, requires = "data")]
    write_ceilings: bool,
}

fn main() -> anyhow::Result<()> {
    let args = Args::parse();
    anyhow::ensure!(
        lowent_bench_pco::HAS_ITS_FLAGS,
        "pco was built without its flags; run `cargo xtask bench`"
    );
    let filter = args.filter.unwrap_or_default();
    anyhow::ensure!(
        !args.write_page || ["", "sets"].contains(&filter.as_str()),
        "--write-page takes no filter but `sets`"
    );
    let mut bench = Bench {
        filter,
        data: args.data,
        check_only: args.check,
        writes_ceilings: args.write_ceilings,
        ..Bench::default()
    };
    lowent_bench::suites::run(&mut bench)?;
    if args.write_page { lowent_bench::page::write(&bench) } else { bench.conclude() }
}
