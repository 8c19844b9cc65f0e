//! Rows for tunstall.

use crate::harness::Bench;

pub(super) fn run(_bench: &mut Bench) -> anyhow::Result<()> {
    Ok(())
}
