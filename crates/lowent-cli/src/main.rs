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
mod folders;
mod input;
mod inspect;
mod interrupt;
mod levels;
mod location;
mod names;
mod output;
mod plain;
mod removal;
mod spool;
mod suffix;
mod text;

use anyhow::{Context, Result};
use args::{Cli, Command};
use clap::FromArgMatches;
use clap::error::{ContextKind, ContextValue};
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
    let matches = parser.try_get_matches_from(arguments);
    matches
        .and_then(|matches| Cli::from_arg_matches(&matches))
        .unwrap_or_else(|error| show_and_exit(error))
}

/// Shows an error in the arguments, or the help or the version that they ask for.
fn show_and_exit(mut error: clap::Error) -> ! {
    // The name of a file may have been taken for an option, or for its value.
    for kind in [ContextKind::InvalidArg, ContextKind::InvalidValue] {
        if let Some(ContextValue::String(text)) = error.get(kind)
            && names::escaped(text) != *text
        {
            error.insert(kind, ContextValue::String(names::escaped(text)));
            error.remove(ContextKind::Suggested);
        }
    }
    let shown = error.print().and_then(|()| std::io::stdout().flush());
    std::process::exit(match shown.context("cannot write standard output") {
        Err(failure) if !error.use_stderr() => failure::report(&failure) as i32,
        _ => error.exit_code(),
    })
}

fn run(cli: Cli) -> Result<failure::Status> {
    interrupt::watch().context("cannot watch for signals")?;
    let Some(command) = cli.command else { return plain::run(cli.plain) };
    match command {
        Command::Compress(args) => return compress::run(*args),
        Command::Decompress(args) => return decompress::run(args),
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
