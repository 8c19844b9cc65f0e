//! `lowent` without a subcommand, which behaves as zstd and gzip do.

use crate::args::{Cli, DecompressArgs, PlainArgs};
use crate::console::say;
use crate::failure::{Status, usage};
use crate::location::Location;
use crate::{SUFFIX, compress, decompress, inspect};
use anyhow::Result;
use std::ffi::OsString;

/// gzip's highest level. It and zstd's higher ones mean `--best`.
const BEST_LEVEL: u64 = 9;

pub(crate) fn run(args: PlainArgs) -> Result<Status> {
    let mut compress_args = args.compress_args;
    let files = &mut compress_args.files;
    refuse_stray_subcommand(&files.inputs)?;
    if args.list {
        return inspect::list(&files.inputs);
    }
    if args.test {
        return Ok(decompress::test(files));
    }
    if args.decompress {
        return decompress::run(&DecompressArgs { range: None, files: compress_args.files });
    }
    if !files.force && !files.stdout && files.output.is_none() {
        let is_compressed = |input: &mut Location| matches!(input, Location::Path(path) if path.extension() == Some(SUFFIX.as_ref()) && path.is_file());
        for input in files.inputs.extract_if(.., is_compressed) {
            if !files.quiet {
                let name = input.input_name();
                say(format_args!(
                    "lowent: {name}: skipped, since it already ends in .{SUFFIX}; -f compresses it again"
                ));
            }
        }
    }
    compress_args.best |= args.level.is_some_and(|level| level >= BEST_LEVEL);
    compress_args.is_filter = !args.verbose;
    compress::run(&compress_args)
}

/// Or else `lowent --rm decompres a` would compress and remove `a`.
fn refuse_stray_subcommand(inputs: &[Location]) -> Result<()> {
    const MOST_TYPOS: usize = 2;
    let Some(Location::Path(first)) = inputs.first() else { return Ok(()) };
    let (parser, name) = (Cli::parser(), first.to_string_lossy());
    let typos = |command: &str| strsim::damerau_levenshtein(command, &name);
    let nearest =
        parser.get_subcommands().map(clap::Command::get_name).min_by_key(|command| typos(command));
    match nearest
        .filter(|command| typos(command) <= MOST_TYPOS && first.symlink_metadata().is_err())
    {
        Some(command) => Err(usage(format!(
            "there is no file {name}; for the subcommand, start with `lowent {command}`"
        ))),
        None => Ok(()),
    }
}

/// `arguments` with each level as an option of its own: `-19c` becomes `--level=19 -c`. The parser
/// would take its digits for two flags.
pub(crate) fn with_levels_spelt_out(
    parser: &clap::Command,
    arguments: Vec<OsString>,
) -> Vec<OsString> {
    if arguments
        .get(1)
        .is_some_and(|first| first == "help" || parser.find_subcommand(first).is_some())
    {
        return arguments;
    }
    let options = || {
        parser
            .get_arguments()
            .filter(|arg| arg.get_action().takes_values() && !arg.is_require_equals_set())
    };
    let short_has_value = |letter| options().any(|arg| arg.get_short() == Some(letter));
    let (mut spelt_out, mut arguments) = (Vec::new(), arguments.into_iter());
    while let Some(argument) = arguments.next() {
        let text = argument.to_str().unwrap_or_default();
        let value_follows = if let Some(long) = text.strip_prefix("--") {
            spelt_out.push(argument.clone());
            if long.is_empty() {
                spelt_out.extend(&mut arguments);
            }
            options().any(|arg| arg.get_long() == Some(long))
        } else if let Some(letters) = text.strip_prefix('-').filter(|letters| !letters.is_empty()) {
            // From the first option that takes a value, digits belong to that value.
            let (flags, option) =
                letters.split_at(letters.find(short_has_value).unwrap_or(letters.len()));
            spelt_out.extend(flags_and_levels(flags));
            spelt_out.extend((!option.is_empty()).then(|| format!("-{option}").into()));
            option.len() == 1
        } else {
            spelt_out.push(argument);
            false
        };
        if value_follows {
            spelt_out.extend(arguments.next());
        }
    }
    spelt_out
}

fn flags_and_levels(flags: &str) -> impl Iterator<Item = OsString> {
    flags.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(|run| {
        let prefix = if run[0].is_ascii_digit() { "--level=" } else { "-" };
        format!("{prefix}{}", String::from_utf8_lossy(run)).into()
    })
}
