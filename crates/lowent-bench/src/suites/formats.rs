//! Rows for the published formats.

mod ccsds;
mod fits;
mod gcs;

use crate::harness::Bench;

pub(super) fn run(bench: &mut Bench) -> anyhow::Result<()> {
    ccsds::run(bench)?;
    fits::run(bench)?;
    gcs::run(bench)
}
