//! The summary at the top of the page.

use super::tables::three_digits;
use crate::harness::{Bench, SHORT, SizeRow, SpeedRow};
use anyhow::Result;
use std::fmt::Write;

/// A row's name and its peer.
type RowKey = (&'static str, &'static str);

/// A line of the summary, and the rows that its figures come from.
struct Headline {
    label: &'static str,
    speeds: RowKey,
    size: RowKey,
}

const HEADLINES: [Headline; 9] = [
    Headline {
        label: "33 real arrays, whole",
        speeds: ("all arrays, whole, default, AVX2", "zstd -3"),
        size: ("size, all arrays, whole, default", "zstd -3"),
    },
    Headline {
        label: "in chunks of 256 KiB",
        speeds: ("all arrays, 256 KiB, default, AVX2", "zstd -3"),
        size: ("size, all arrays, 256 KiB, default", "zstd -3"),
    },
    Headline {
        label: "in chunks of 16 KiB",
        speeds: ("all arrays, 16 KiB, default, AVX2", "zstd -3"),
        size: ("size, all arrays, 16 KiB, default", "zstd -3"),
    },
    Headline {
        label: "33 real arrays, whole",
        speeds: ("all arrays, whole, default, AVX2", "pco"),
        size: ("size, all arrays, whole, default", "pco"),
    },
    Headline {
        label: "in chunks of 256 KiB",
        speeds: ("all arrays, 256 KiB, default, AVX2", "pco"),
        size: ("size, all arrays, 256 KiB, default", "pco"),
    },
    Headline {
        label: "in chunks of 16 KiB",
        speeds: ("all arrays, 16 KiB, default, AVX2", "pco"),
        size: ("size, all arrays, 16 KiB, default", "pco"),
    },
    Headline {
        label: "sorted sets from a census",
        speeds: ("frame, census1881", "pco"),
        size: ("size, census1881", "pco"),
    },
    Headline {
        label: "sorted sets with long runs",
        speeds: ("frame, wikileaks-noquotes", "pco"),
        size: ("size, wikileaks-noquotes", "pco"),
    },
    Headline {
        label: "a fax page",
        speeds: ("bilevel, ptt5", "libjbig"),
        size: ("bilevel, ptt5", "libjbig, less headers"),
    },
];

pub(super) fn table(bench: &Bench) -> Result<String> {
    let mut table =
        "| data | peer | size | decoding speed | encoding speed |\n|---|---|--:|--:|--:|"
            .to_owned();
    for Headline { label, speeds: (speeds, peer), size: (size, size_peer) } in HEADLINES {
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
