//! The benchmarks, a module for each family of codecs.

mod arrays;
mod codewords;
mod command;
mod elias;
mod formats;
mod frame;
mod golomb;
mod huffman;
mod laws;
mod rle;
mod ryabko;
pub(crate) mod sets;
mod sizes;
mod tunstall;

use crate::harness::Bench;

/// Runs every row that the filter selects.
pub fn run(bench: &mut Bench) -> anyhow::Result<()> {
    golomb::run(bench)?;
    frame::run(bench)?;
    command::run(bench)?;
    arrays::run(bench)?;
    sets::run(bench)?;
    elias::run(bench)?;
    codewords::run(bench)?;
    rle::run(bench)?;
    tunstall::run(bench)?;
    huffman::run(bench)?;
    ryabko::run(bench)?;
    formats::run(bench)?;
    sizes::run(bench)?;
    laws::run(bench)
}
