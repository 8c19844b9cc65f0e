//! Repository tasks.

mod api;
mod c;
mod ci;
mod golden;
mod js;
mod package;
mod peers;
mod platforms;
mod process;
mod python;
mod tables;
mod workspace;

use anyhow::Result;
use clap::Parser;
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

/// lowent's repository tasks.
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run every check that needs no outside data.
    Ci,
    /// Recompute the papers' tables with the library, and check them against the print.
    VerifyTables(tables::Options),
    /// Time lowent beside its peers. Needs CMake, libclang, cfitsio, libjbig and zstd; `--help` lists its options.
    #[command(disable_help_flag = true)]
    Bench {
        #[arg(allow_hyphen_values = true)]
        args: Vec<OsString>,
    },
    /// Check the published formats against their vectors and peers, and the C libraries in the programs that use them.
    /// Needs the same, and valgrind, pkg-config, eccodes and the tools of HDF5 and netCDF.
    Conformance {
        /// The folder of public test vectors
        #[arg(long, value_name = "DIR")]
        data: PathBuf,
    },
    /// Build the C library, the HDF5 filter, and libaec.so.0 and libsz.so.2.
    C {
        /// The folder to put them in
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
    },
    /// Build the npm package. Needs Node 20, npm, and a Rust with the target wasm32-unknown-unknown.
    Js(js::Options),
    /// Check the public API against its snapshot.
    Api {
        /// Add to the snapshot
        #[arg(long)]
        bless: bool,
    },
    /// Write a format version's golden files and manifests.
    Golden(golden::Options),
    /// Package every published crate, and install and use the result outside the checkout.
    Package,
    /// Lint and test the Python package, and install it each way. Needs Python 3.11 or later.
    Python(python::Options),
    /// Run the golden and small kernel tests on other targets. Needs their linkers, and qemu or Node.
    Platforms(platforms::Options),
}

fn main() -> Result<ExitCode> {
    if peers::is_wrapping_rustc() {
        return peers::wrap_rustc();
    }
    match Task::parse() {
        Task::Ci => ci::run_all(),
        Task::VerifyTables(options) => tables::verify(&options),
        Task::Bench { args } => peers::run_program("bench", args),
        Task::Conformance { data } => {
            peers::run_program("conformance", ["--data".into(), data.clone().into()])
                .and_then(|()| c::check(&data))
        }
        Task::C { out } => c::build(&out),
        Task::Js(options) => js::build(&options),
        Task::Api { bless } => api::check(bless),
        Task::Golden(options) => golden::make(&options),
        Task::Package => package::check(),
        Task::Python(options) => python::check(&options),
        Task::Platforms(options) => platforms::check(&options),
    }?;
    Ok(ExitCode::SUCCESS)
}
