//! Running other programs.

use crate::workspace::root;
use anyhow::{Context, Result, ensure};
use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::{Command, Stdio};

/// The environment for a build that only has to work.
pub(crate) const QUICKEST_BUILD: [(&str, &str); 3] = [
    ("CARGO_PROFILE_DEV_OPT_LEVEL", "0"),
    ("CARGO_PROFILE_DEV_DEBUG", "false"),
    ("CARGO_INCREMENTAL", "0"),
];

/// Cargo with these space-separated arguments, in the workspace's root.
pub(crate) fn cargo(args: &str) -> Command {
    let mut cargo = command(env!("CARGO"));
    // With all features the Python extension is linted too, which must need no interpreter, nor its library.
    cargo
        .args(args.split_whitespace())
        .current_dir(root())
        .envs([("PYO3_NO_PYTHON", "1"), ("PYO3_BUILD_EXTENSION_MODULE", "1")]);
    cargo
}

/// A program that may run cargo.
pub(crate) fn command(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    // `cargo run` describes xtask in these, and build scripts that watch them would run again.
    for (name, _) in std::env::vars_os() {
        if name.to_str().is_some_and(|name| {
            name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_")
        }) {
            command.env_remove(name);
        }
    }
    command
}

fn shown(command: &Command) -> String {
    let program = std::path::Path::new(command.get_program()).file_name().unwrap_or_default();
    let words: Vec<_> = [program]
        .into_iter()
        .chain(command.get_args())
        .map(|word| word.to_string_lossy())
        .collect();
    words.join(" ")
}

pub(crate) fn run(command: &mut Command) -> Result<()> {
    eprintln!("$ {}", shown(command));
    let status = command.status().with_context(|| format!("cannot start {}", shown(command)))?;
    ensure!(status.success(), "`{}` failed: {status}", shown(command));
    Ok(())
}

/// What `command` prints.
pub(crate) fn output(command: &mut Command) -> Result<String> {
    let output = command
        .stderr(Stdio::inherit())
        .output()
        .with_context(|| format!("cannot start {}", shown(command)))?;
    ensure!(output.status.success(), "`{}` failed: {}", shown(command), output.status);
    Ok(String::from_utf8(output.stdout)?)
}

/// Runs a `cargo rustc`, and returns the files of its last target.
pub(crate) fn artifacts(build: &mut Command, rustc_args: &str) -> Result<Vec<PathBuf>> {
    build.args(["--message-format", "json-render-diagnostics", "--"]);
    let messages = output(build.args(rustc_args.split_whitespace()))?;
    let files_of = |line| {
        let mut message: serde_json::Value = serde_json::from_str(line).ok()?;
        serde_json::from_value(message.get_mut("filenames")?.take()).ok()
    };
    messages.lines().rev().find_map(files_of).context("cargo named no file that it built")
}
