//! TIFF's PackBits.

use super::same;
use crate::harness::read;
use anyhow::{Context, Result, ensure};
use lowent_rle::PackBits;
use std::path::Path;

const ROWS: usize = 2376;
const ROW_BYTES: usize = 216;

/// The format does not fix an encoder's bytes, so ours must only decode, and be no longer than
/// libtiff's.
pub(super) fn fax_page(data: &Path) -> Result<String> {
    let (page, packed) =
        (read(data.join("images/ptt5.pbm"))?, read(data.join("images/ptt5.packbits"))?);
    let header = page.len().checked_sub(ROWS * ROW_BYTES).context("the page is too short")?;
    let (mut read, mut written) = (0, 0);
    for (index, row) in page[header..].chunks(ROW_BYTES).enumerate() {
        let (theirs, ours) =
            check_row(row, &packed[read..]).with_context(|| format!("row {index}"))?;
        (read, written) = (read + theirs, written + ours);
    }
    ensure!(read == packed.len(), "bytes are left unread");
    Ok(format!("{ROWS} rows decoded from libtiff's {read} bytes, and round-tripped in {written}"))
}

/// Returns the length of the row as libtiff packs it, and as lowent does.
fn check_row(row: &[u8], packed: &[u8]) -> Result<(usize, usize)> {
    let (mut theirs, mut ours, mut encoded) = ([0; ROW_BYTES], [0; ROW_BYTES], Vec::new());
    let read = PackBits.decode(packed, &mut theirs)?;
    same("decoding", &theirs, row)?;
    PackBits.encode(row, &mut encoded);
    ensure!(PackBits.decode(&encoded, &mut ours)? == encoded.len(), "bytes are left unread");
    same("the round trip", &ours, row)?;
    ensure!(encoded.len() <= read, "{} bytes where libtiff takes {read}", encoded.len());
    Ok((read, encoded.len()))
}
