//! The `lowent` command: arguments, files, text and progress. All coding is the library's.

mod analyze;
mod args;
mod batch;
mod ccsds;
mod chunks;
mod compress;
mod console;
mod decompress;
mod failure;
mod input;
mod inspect;
mod interrupt;
mod location;
mod output;
mod text;

use anyhow::{Context, Result};
use args::{Cli, Command};
use clap::{CommandFactory, Parser};
use std::io::Write;
use std::process::ExitCode;

/// The extension of a compressed file.
const SUFFIX: &str = "lwt";

fn main() -> ExitCode {
    run(Cli::parse().command).unwrap_or_else(|error| failure::report(&error)).into()
}

fn run(command: Command) -> Result<failure::Status> {
    interrupt::watch().context("cannot watch for signals")?;
    match command {
        Command::Compress(args) => return compress::run(&args),
        Command::Decompress(args) => return decompress::run(&args),
        Command::Analyze(args) => analyze::run(&args).with_context(|| args.file.input_name())?,
        Command::Inspect(args) => inspect::run(&args).with_context(|| args.file.input_name())?,
        Command::Ccsds(args) => ccsds::run(&args)?,
        Command::Completions { shell } => {
            // The generator panics if a write fails, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "lowent", &mut script);
            std::io::stdout().write_all(&script)?;
        }
    }
    Ok(failure::Status::Success)
}
