//! Runs the golden and small kernel tests on other processors. Emulation is too slow for the rest.

use crate::ci::layer;
use crate::process::{cargo, command, output, run};
use crate::workspace::{self, root};
use anyhow::{Result, ensure};
use std::process::Command;

/// Parts of the names of the tests that are run. `files` and `written` are the frame's golden tests.
const FILTERS: [&str; 5] = ["golden::", "edges::", "kernels::", "files::", "written::"];
const WASI: &str = "wasm32-wasip1";
const DEBIAN_WASI_LIBC: &str = "/usr/lib/wasm32-wasi";

#[derive(Debug, clap::Args)]
pub(crate) struct Options {
    /// Rust targets, such as s390x-unknown-linux-gnu. Those that cannot be run here are only checked
    #[arg(required = true, value_name = "TARGET")]
    targets: Vec<String>,
    /// Use Debian's cargo and rustc, and build the standard library from its source
    #[arg(long)]
    debian: bool,
}

pub(crate) fn check(options: &Options) -> Result<()> {
    let mut verdicts = Vec::new();
    for target in &options.targets {
        let verdict = match runner(target) {
            Some(runner) => format!("{} tests passed", test(target, &runner, options.debian)?),
            None => {
                check_build(target, options.debian)?;
                "compiles; nothing was run".into()
            }
        };
        verdicts.push(format!("{target}: {verdict}"));
    }
    eprintln!("{}", verdicts.join("\n"));
    Ok(())
}

/// The processor of a Linux target, as Debian's cross compilers name it.
fn linux_processor(target: &str) -> Option<&str> {
    target.strip_suffix("-unknown-linux-gnu")
}

/// The command that starts a program of `target`.
fn runner(target: &str) -> Option<String> {
    if target == WASI {
        let script = root().join("xtask/src/platforms/wasi.mjs");
        return Some(format!("node --no-warnings {}", script.display()));
    }
    let processor = linux_processor(target)?;
    // Without the library path, the loader may pick the host's own 32-bit C library, and then hangs.
    let system = format!("/usr/{processor}-linux-gnu");
    if processor == "i686" && cfg!(target_arch = "x86_64") {
        return Some(format!("{system}/lib/ld-linux.so.2 --library-path {system}/lib"));
    }
    let emulated = if processor == "i686" { "i386" } else { processor };
    Some(format!("qemu-{emulated} -L {system} -E LD_LIBRARY_PATH={system}/lib"))
}

/// Cargo with these arguments, set up for `target`.
fn cargo_for(target: &str, args: &str, is_debian: bool) -> Command {
    let mut cargo = cargo(args);
    if is_debian {
        cargo = command("/usr/bin/cargo");
        cargo.args(args.split_whitespace()).arg("-Zbuild-std=std,panic_abort");
        cargo.current_dir(root()).envs([("RUSTC", "/usr/bin/rustc"), ("RUSTC_BOOTSTRAP", "1")]);
    }
    cargo
        .args(["--locked", "--target", target, "--target-dir"])
        .arg(root().join("target/platforms"));
    if let Some(processor) = linux_processor(target) {
        cargo.env(setting(target, "LINKER"), format!("{processor}-linux-gnu-gcc"));
    }
    if target.starts_with("wasm32") {
        let mut flags = "-Ctarget-feature=+simd128".to_owned();
        if is_debian && target == WASI {
            // Debian's C library for WASI has no threads, which the tests then never start.
            flags += &format!(
                " -Clink-self-contained=no -Lnative={DEBIAN_WASI_LIBC} \
                 -Clink-arg={DEBIAN_WASI_LIBC}/crt1-command.o -Clink-arg=--import-undefined"
            );
        }
        cargo.env(setting(target, "RUSTFLAGS"), flags);
    }
    cargo
}

fn setting(target: &str, name: &str) -> String {
    format!("CARGO_TARGET_{}_{name}", target.to_uppercase().replace('-', "_"))
}

/// Returns how many tests passed.
fn test(target: &str, runner: &str, is_debian: bool) -> Result<usize> {
    let mut args = "test --no-fail-fast -p lowent-frame --test golden".to_owned();
    for package in workspace::published()? {
        if layer(&package.name)? <= layer("lowent-payload")? {
            let program = package.name.trim_start_matches("lowent-").replace('-', "_");
            args += &format!(" -p {} --test {program}", package.name);
        }
    }
    let mut cargo = cargo_for(target, &args, is_debian);
    cargo.env(setting(target, "RUNNER"), runner).args(["--", "--nocapture"]).args(FILTERS);
    let report = output(&mut cargo)?;
    let counts = report.lines().filter_map(|line| line.strip_prefix("test result: ok. "));
    let counts: Vec<usize> =
        counts.filter_map(|rest| rest.split(' ').next()?.parse().ok()).collect();
    ensure!(
        !counts.is_empty() && !counts.contains(&0),
        "a crate ran no test on {target}:\n{report}"
    );
    Ok(counts.iter().sum())
}

/// WebAssembly without WASI has no files, so only the library is for it.
fn check_build(target: &str, is_debian: bool) -> Result<()> {
    let what =
        if target.starts_with("wasm32") { "-p lowent" } else { "-p lowent-cli --all-targets" };
    run(&mut cargo_for(target, &format!("check {what}"), is_debian))
}
