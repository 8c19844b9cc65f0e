//! The table of docs/set-benchmarks.md: a line for each piece of work, and a column for each collection.

use super::tables::significant;
use crate::harness::Bench;
use crate::inputs::COLLECTIONS;
use crate::suites::sets::{MEAN, PEERS, WORKS, row_name};
use anyhow::{Context, Result};
use std::fmt::Write;

pub(super) fn table(bench: &Bench) -> Result<String> {
    let columns = || COLLECTIONS.into_iter().chain([MEAN]);
    let mut table =
        format!("| | {} | mean | mean beside `roaring` |\n|---|", COLLECTIONS.join(" | "));
    table += &("--:|".repeat(COLLECTIONS.len() + 2) + "\n| bits a member |");
    let sizes = columns().map(|name| bench.size_beside(&row_name("size", name), PEERS[0]));
    let sizes = sizes.collect::<Result<Vec<_>>>()?;
    sizes.iter().try_for_each(|row| write!(table, " {} |", significant(row.ours, 3)))?;
    table += " |\n| size |";
    sizes.iter().try_for_each(|row| write!(table, " {:.2}x |", row.ratio()))?;
    table += " |";
    for (work, ..) in WORKS {
        write!(table, "\n| {work} |")?;
        for (collection, peer) in columns().map(|name| (name, PEERS[0])).chain([(MEAN, PEERS[1])]) {
            let name = row_name(work, collection);
            let row = bench.speeds.iter().find(|row| row.name == name && row.peer == peer);
            let row = row.with_context(|| format!("no row times {name} beside {peer}"))?;
            write!(table, " {}x |", significant(row.ratio(), 2))?;
        }
    }
    Ok(table)
}
