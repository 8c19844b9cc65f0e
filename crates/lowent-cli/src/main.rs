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
mod levels;
mod location;
mod output;
mod plain;
mod removal;
mod text;

use anyhow::{Context, Result};
use args::{Cli, Command};
use clap::FromArgMatches;
use std::io::{IsTerminal, Write};
use std::process::ExitCode;

fn main() -> ExitCode {
    run(parse()).unwrap_or_else(|error| failure::report(&error)).into()
}

fn parse() -> Cli {
    let (mut parser, arguments) = (Cli::parser(), Vec::from_iter(std::env::args_os()));
    if arguments.len() == 1 && std::io::stdin().is_terminal() {
        console::say(parser.render_help());
        std::process::exit(failure::Status::Usage as i32);
    }
    let arguments = levels::spelt_out(&parser, arguments);
    Cli::from_arg_matches(&parser.get_matches_from(arguments)).unwrap_or_else(|error| error.exit())
}

fn run(cli: Cli) -> Result<failure::Status> {
    interrupt::watch().context("cannot watch for signals")?;
    let Some(command) = cli.command else { return plain::run(cli.plain) };
    match command {
        Command::Compress(args) => return compress::run(&args),
        Command::Decompress(args) => return decompress::run(&args),
        Command::Analyze(args) => analyze::run(&args).with_context(|| args.file.input_name())?,
        Command::Inspect(args) => return inspect::run(&args),
        Command::Ccsds(args) => ccsds::run(&args)?,
        Command::Completions { shell } => {
            // The generator panics if a write fails, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::parser(), "lowent", &mut script);
            std::io::stdout().write_all(&script)?;
        }
    }
    Ok(failure::Status::Success)
}
