//! The summary at the top of the page.

use super::tables::three_digits;
use crate::harness::{Bench, SHORT, SizeRow, SpeedRow};
use anyhow::Result;
use std::fmt::Write;

/// A label, the name of the row of speeds, that of the row of sizes, and their peer.
const HEADLINES: [[&str; 4]; 5] = [
    [
        "19 real arrays, geometric mean",
        "arrays, geometric mean",
        "size, arrays, geometric mean, as timed",
        "pco",
    ],
    [
        "the same 19 arrays",
        "arrays, geometric mean",
        "size, arrays, geometric mean, as timed",
        "zstd -3",
    ],
    ["sorted sets from a census", "frame, census1881", "size, census1881", "pco"],
    ["sorted sets with long runs", "frame, wikileaks-noquotes", "size, wikileaks-noquotes", "pco"],
    ["a fax page", "bilevel, ptt5", "bilevel, ptt5", "libjbig"],
];

pub(super) fn table(bench: &Bench) -> Result<String> {
    let mut table =
        "| data | peer | size | decoding speed | encoding speed |\n|---|---|--:|--:|--:|"
            .to_owned();
    for [label, speeds, size, peer] in HEADLINES {
        let size_peer = if peer == "libjbig" { "libjbig, less headers" } else { peer };
        let size = bench.size_beside(size, size_peer)?.ratio();
        let [decoding, encoding] =
            bench.speeds_beside(speeds, peer)?.map(|row| three_digits(row.ratio()));
        write!(table, "\n| {label} | {peer} | {size:.2}x | {decoding}x | {encoding}x |")?;
    }
    Ok(table)
}

/// A sentence that counts the targets that were met.
pub(super) fn targets(bench: &Bench) -> String {
    let count = |verdicts: Vec<String>| {
        let set = verdicts.iter().filter(|verdict| !verdict.is_empty()).count();
        let missed = verdicts.iter().filter(|verdict| verdict.ends_with(SHORT)).count();
        format!("{} of {set}", set - missed)
    };
    format!(
        "This run met {} targets for size and {} targets for speed.",
        count(bench.sizes.iter().map(SizeRow::verdict).collect()),
        count(bench.speeds.iter().map(SpeedRow::verdict).collect()),
    )
}
