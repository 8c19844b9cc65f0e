//! The table of docs/set-benchmarks.md: a line for each piece of work, and a column for each collection.

use super::tables::three_digits;
use crate::harness::{Bench, SHORT};
use crate::inputs::COLLECTIONS;
use crate::suites::sets::{MEAN, PEERS, WORKS, row_name};
use anyhow::{Context, Result};
use std::fmt::Write;

/// Takes the sets' rows out of the run, and makes their table.
pub(super) fn take_table(bench: &mut Bench) -> Result<String> {
    let mut table = format!("| | {} | mean | target | `roaring` |\n|---|", COLLECTIONS.join(" | "));
    table += &("--:|".repeat(COLLECTIONS.len() + 1) + "---|--:|\n| bits a member |");
    let sizes = COLLECTIONS
        .iter()
        .chain([&MEAN])
        .map(|name| bench.size_beside(&row_name("size", name), PEERS[0]));
    let sizes = sizes.collect::<Result<Vec<_>>>()?;
    sizes.iter().try_for_each(|row| write!(table, " {} |", three_digits(row.ours)))?;
    table += " | |\n| size |";
    sizes.iter().try_for_each(|row| write!(table, " {:.2}x |", row.ratio()))?;
    write!(table, " {} | |", sizes[COLLECTIONS.len()].verdict())?;
    for (work, ..) in WORKS {
        let row = |collection, peer| {
            let name = row_name(work, collection);
            let row = bench.speeds.iter().find(|row| row.name == name && row.peer == peer);
            row.with_context(|| format!("no row times {name} beside {peer}"))
        };
        write!(table, "\n| {work} |")?;
        for collection in COLLECTIONS {
            let row = row(collection, PEERS[0])?;
            let mark = if row.verdict().ends_with(SHORT) { " SHORT" } else { "" };
            write!(table, " {:.2}x{mark} |", row.ratio())?;
        }
        let (mean, other) = (row(MEAN, PEERS[0])?, row(MEAN, PEERS[1])?);
        write!(table, " {:.2}x | {} | {:.2}x |", mean.ratio(), mean.verdict(), other.ratio())?;
    }
    bench.speeds.retain(|row| !row.name.starts_with("sets, "));
    bench.sizes.retain(|row| !row.name.starts_with("sets, "));
    Ok(table)
}
