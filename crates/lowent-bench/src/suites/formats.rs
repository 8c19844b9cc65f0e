//! Rows for formats.

use crate::harness::Bench;

pub(super) fn run(_bench: &mut Bench) -> anyhow::Result<()> {
    Ok(())
}
