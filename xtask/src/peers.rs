//! Builds and runs the programs that set lowent beside its peers.
//!
//! Cargo cannot give flags to one dependency alone, so xtask stands between it and the compiler.

use crate::process::{cargo, run};
use crate::workspace::root;
use anyhow::{Context, Result};
use std::env;
use std::ffi::OsString;
use std::process::{Command, ExitCode};

/// Set where cargo calls xtask in the compiler's place.
const WRAPPING: &str = "LOWENT_XTASK_WRAPS_RUSTC";
const PCO_PACKAGES: [&str; 2] = ["pco", "lowent-bench-pco"];
/// As pco's README asks, on x86-64.
const PCO_FLAGS: &str = "-Ctarget-feature=+bmi1,+bmi2,+lzcnt,+avx2";

/// Runs a program of lowent-bench in the default release build, from the caller's folder.
pub(crate) fn run_program(program: &str, args: impl IntoIterator<Item = OsString>) -> Result<()> {
    // Cargo does not see what a wrapper adds, and would reuse a pco that was built without it.
    let target = root().join("target/peers");
    // The benchmark also times the command.
    let mut build =
        cargo("build --release -p lowent-bench -p lowent-cli --features lowent-bench/peers");
    build.arg("--target-dir").arg(&target);
    run(build.env("RUSTC_WRAPPER", env::current_exe()?).env(WRAPPING, "1"))?;
    run(Command::new(target.join("release").join(program)).args(args))
}

pub(crate) fn is_wrapping_rustc() -> bool {
    env::var_os(WRAPPING).is_some()
}

/// Runs the compiler's command line that xtask was given.
pub(crate) fn wrap_rustc() -> Result<ExitCode> {
    let mut args = env::args_os().skip(1);
    let mut rustc = Command::new(args.next().context("no compiler was named")?);
    rustc.args(args);
    let is_pco = env::var("CARGO_PKG_NAME").is_ok_and(|name| PCO_PACKAGES.contains(&name.as_str()));
    if is_pco && cfg!(target_arch = "x86_64") {
        rustc.arg(PCO_FLAGS);
    }
    Ok(if rustc.status()?.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
