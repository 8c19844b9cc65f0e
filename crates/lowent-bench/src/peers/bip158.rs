//! The bitcoin crate's Golomb-coded sets.

use anyhow::Result;
use bitcoin::bip158::{GcsFilterReader, GcsFilterWriter};
use lowent_gcs::Gcs;

fn key_words(gcs: &Gcs) -> (u64, u64) {
    let key = u128::from_le_bytes(gcs.key());
    (key as u64, (key >> 64) as u64)
}

/// Appends the filter of `items`, with the parameters of `gcs`. Empty items are left out.
pub(crate) fn encode(gcs: &Gcs, items: &[Vec<u8>], out: &mut Vec<u8>) -> Result<()> {
    let (k0, k1) = key_words(gcs);
    let mut writer = GcsFilterWriter::new(out, k0, k1, gcs.m().into(), gcs.p() as u8);
    for item in items {
        writer.add_element(item);
    }
    writer.finish()?;
    Ok(())
}

fn reader(gcs: &Gcs) -> GcsFilterReader {
    let (k0, k1) = key_words(gcs);
    GcsFilterReader::new(k0, k1, gcs.m().into(), gcs.p() as u8)
}

pub(crate) fn matches_any(gcs: &Gcs, mut filter: &[u8], items: &[Vec<u8>]) -> Result<bool> {
    Ok(reader(gcs).match_any(&mut filter, items.iter().map(Vec::as_slice))?)
}

pub(crate) fn matches_all(gcs: &Gcs, mut filter: &[u8], items: &[Vec<u8>]) -> Result<bool> {
    Ok(reader(gcs).match_all(&mut filter, items.iter().map(Vec::as_slice))?)
}
