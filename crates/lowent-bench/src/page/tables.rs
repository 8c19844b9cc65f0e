//! The figures in the tables of the main page.

use crate::harness::{Bench, Direction};
use anyhow::{Context, Result, bail};

/// Replaces each `{size ROW / PEER}`, `{decode ROW / PEER}` and `{encode ROW / PEER}` of `template` by
/// that row's ratio. `{speeds ROW / PEER}` gives the last two as two cells, and `{all ROW / PEER}` all three.
pub(super) fn fill(template: &str, bench: &Bench) -> Result<String> {
    let mut pieces = template.split('{');
    let mut page = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (slot, text) = piece.split_once('}').context("a brace is not closed")?;
        page += &figures(slot, bench).with_context(|| format!("cannot fill {{{slot}}}"))?;
        page += text;
    }
    Ok(page)
}

fn figures(slot: &str, bench: &Bench) -> Result<String> {
    let (kind, row) = slot.split_once(' ').context("it names no row")?;
    let (name, peer) = row.split_once(" / ").context("it names no peer")?;
    let size = || {
        let row = bench.size_beside(&format!("size, {name}"), peer);
        row.or_else(|_| bench.size_beside(name, peer)).map(|row| format!("{:.2}x", row.ratio()))
    };
    let speed = |direction| {
        bench.speed_beside(name, peer, direction).map(|row| significant(row.ratio(), 2) + "x")
    };
    let cells = match kind {
        "size" => vec![size()?],
        "decode" => vec![speed(Direction::Decode)?],
        "encode" => vec![speed(Direction::Encode)?],
        "speeds" => vec![speed(Direction::Decode)?, speed(Direction::Encode)?],
        "all" => vec![size()?, speed(Direction::Decode)?, speed(Direction::Encode)?],
        _ => bail!("there is no figure called {kind}"),
    };
    Ok(cells.join(" | "))
}

/// With so many `digits`, or all those before the point.
pub(super) fn significant(number: f64, digits: u8) -> String {
    format!("{number:.*}", (f64::from(digits - 1) - number.log10().floor()).max(0.0) as usize)
}
