//! Repository tasks.

mod api;
mod ci;
mod package;
mod process;
mod tables;
mod workspace;

use anyhow::Result;
use clap::Parser;
use process::{cargo, run};
use std::ffi::OsString;
use std::path::PathBuf;

/// lowent's repository tasks.
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run every check that needs no outside data.
    Ci,
    /// Recompute the papers' tables with the library, and check them against the print.
    VerifyTables(tables::Options),
    /// Time lowent beside its peers. Needs libaec, cfitsio and libjbig; `--help` lists its options.
    #[command(disable_help_flag = true)]
    Bench {
        #[arg(allow_hyphen_values = true)]
        args: Vec<OsString>,
    },
    /// Check the published formats against their vectors and peers. Needs the same C libraries.
    Conformance {
        /// The folder of public test vectors
        #[arg(long, value_name = "DIR")]
        data: PathBuf,
    },
    /// Check the public API against its snapshot.
    Api {
        /// Add to the snapshot
        #[arg(long)]
        bless: bool,
    },
    /// Package every published crate, and install and use the result outside the checkout.
    Package,
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Ci => ci::run_all(),
        Task::VerifyTables(options) => tables::verify(&options),
        Task::Bench { args } => beside_peers("bench", args),
        Task::Conformance { data } => beside_peers("conformance", ["--data".into(), data.into()]),
        Task::Api { bless } => api::check(bless),
        Task::Package => package::check(),
    }
}

/// Runs a program of lowent-bench in the default release build, from the caller's folder.
fn beside_peers(program: &str, args: impl IntoIterator<Item = OsString>) -> Result<()> {
    let mut command = cargo("run --release -p lowent-bench --features peers --bin");
    run(command.args([program, "--"]).args(args).current_dir("."))
}
