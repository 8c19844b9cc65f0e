//! `lowent` without a subcommand, which behaves as zstd and gzip do.

use crate::args::{Cli, DecompressArgs, Files, PlainArgs};
use crate::failure::{Status, usage};
use crate::folders::{COMPRESSED_ALREADY, skipped};
use crate::location::Location;
use crate::names::escaped;
use crate::{compress, decompress, inspect};
use anyhow::Result;

/// With more, names of files would pass for the shortest subcommand, which has five letters.
const MOST_TYPOS: usize = 2;

pub(crate) fn run(args: PlainArgs) -> Result<Status> {
    let mut compress_args = args.compress_args;
    let files = &mut compress_args.files;
    refuse_subcommand_as_input(&files.inputs)?;
    if args.list {
        return inspect::list(files);
    }
    if args.test {
        return Ok(decompress::test(files));
    }
    if args.decompress {
        return decompress::run(DecompressArgs { range: None, files: compress_args.files });
    }
    if !files.force && !files.stdout && files.output.is_none() {
        skip_compressed(files);
    }

    compress_args.is_filter = !args.verbose;
    compress::run(compress_args)
}

/// Takes the files that are compressed already out of the inputs.
fn skip_compressed(files: &mut Files) {
    let is_compressed = |input: &mut Location| match input {
        Location::Path(path) => files.suffix.taken_from(path).is_some() && path.is_file(),
        Location::Standard => false,
    };
    for input in files.inputs.extract_if(.., is_compressed) {
        skipped(&input, COMPRESSED_ALREADY, files.quiet);
    }
}

/// A subcommand that is misspelt, or follows an option, is parsed as the first input. Going on past
/// that missing file would let `lowent --rm decompres a` compress and remove `a`.
fn refuse_subcommand_as_input(inputs: &[Location]) -> Result<()> {
    let Some(Location::Path(first)) = inputs.first() else { return Ok(()) };
    if first.symlink_metadata().is_ok() {
        return Ok(());
    }
    let name = first.to_string_lossy();
    let Some(command) = subcommand_like(&name) else { return Ok(()) };
    Err(usage(format!(
        "there is no file {}; for the subcommand, start with `lowent {command}`",
        escaped(first)
    )))
}

/// The subcommand that `word` is, or is a misspelling of.
fn subcommand_like(word: &str) -> Option<String> {
    let parser = Cli::parser();
    let names = parser.get_subcommands().map(clap::Command::get_name);
    let (typos, nearest) = names
        .map(|name| (strsim::damerau_levenshtein(name, word), name))
        .min_by_key(|&(typos, _)| typos)?;
    (typos <= MOST_TYPOS).then(|| nearest.to_owned())
}
