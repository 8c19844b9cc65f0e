//! The tables of rows.

use crate::harness::{Bench, Direction, SizeRow, SpeedRow};
use anyhow::{Result, ensure};
use std::fmt::Write;

/// Replaces each line `{speeds A|B}` or `{sizes A|B}` of `template` by a table of the rows whose
/// names start with A or B, and that no earlier table has taken. Every row must find a table.
pub(super) fn fill(template: &str, bench: &Bench) -> Result<String> {
    let mut speeds_left = Vec::from_iter(&bench.speeds);
    let mut sizes_left = Vec::from_iter(&bench.sizes);
    let mut page = String::new();
    for line in template.lines() {
        let slot = |kind: &str| line.strip_prefix(kind)?.strip_suffix('}');
        if let Some(starts) = slot("{speeds ") {
            page += &speeds(&take(&mut speeds_left, starts, |row| &row.name)?)?;
        } else if let Some(starts) = slot("{sizes ") {
            let rows = take(&mut sizes_left, starts, |row| row.name.trim_start_matches("size, "))?;
            page += &sizes(&rows)?;
        } else {
            page += line;
        }
        page.push('\n');
    }
    ensure!(speeds_left.is_empty(), "the template has no table for {speeds_left:?}");
    ensure!(sizes_left.is_empty(), "the template has no table for {sizes_left:?}");
    Ok(page)
}

fn take<'a, R>(left: &mut Vec<&'a R>, starts: &str, name: fn(&R) -> &str) -> Result<Vec<&'a R>> {
    let is_meant = |row: &mut &R| starts.split('|').any(|start| name(row).starts_with(start));
    let rows = Vec::from_iter(left.extract_if(.., is_meant));
    ensure!(!rows.is_empty(), "no row starts with {starts}");
    Ok(rows)
}

pub(super) fn three_digits(number: f64) -> String {
    format!("{number:.*}", (2.0 - number.log10().floor()).max(0.0) as usize)
}

fn speeds(rows: &[&SpeedRow]) -> Result<String> {
    let mut table = "| work | beside | decode, ns | speed | target | encode, ns | speed | target |\n|---|---|--:|--:|---|--:|--:|---|".to_owned();
    let mut listed = Vec::new();
    for SpeedRow { name, peer, unit, .. } in rows {
        if listed.contains(&(name, peer)) {
            continue;
        }
        listed.push((name, peer));
        write!(table, "\n| {name} | {peer} |")?;
        for direction in [Direction::Decode, Direction::Encode] {
            match rows
                .iter()
                .find(|row| (&row.name, &row.peer, row.direction) == (name, peer, direction))
            {
                Some(row) => write!(
                    table,
                    " {} /{unit} | {}x | {} |",
                    three_digits(row.ours),
                    three_digits(row.ratio()),
                    row.verdict()
                )?,
                None => table.push_str(" | | |"),
            }
        }
    }
    Ok(table)
}

fn sizes(rows: &[&SizeRow]) -> Result<String> {
    let mut table =
        "| input | lowent | beside | its size | ratio | target |\n|---|--:|---|--:|--:|---|"
            .to_owned();
    for row in rows {
        let decimals = if row.unit == "bytes" { 0 } else { 3 };
        let (name, ratio, verdict) =
            (row.name.trim_start_matches("size, "), row.ratio(), row.verdict());
        write!(
            table,
            "\n| {name} | {:.decimals$} {} | {} | {:.decimals$} | {ratio:.4} | {verdict} |",
            row.ours, row.unit, row.peer, row.theirs
        )?;
    }
    Ok(table)
}
