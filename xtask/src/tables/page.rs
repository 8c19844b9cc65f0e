//! docs/papers.md: the errata, the plots and every table.

use super::plots;
use super::table::{Table, Verdict, markdown};
use anyhow::Result;
use std::fmt::Write;

const INTRODUCTION: &str = "\
# The papers: tables and errata

Each table, example and numbered result of the five papers behind lowent, computed by the library's
public API and set beside the print. This page is generated; edit `xtask/printed` or
`xtask/src/tables` instead.

| command | what it does |
|---|---|
| `cargo xtask verify-tables` | checks every row against the printed values, every table against its snapshot, and this page |
| `cargo xtask verify-tables NAME` | checks one table and prints it whole |
| `cargo xtask verify-tables --bless` | rewrites the snapshots in `xtask/snapshots`, never the printed values |
| `cargo xtask verify-tables --write-page` | rewrites this page and its plots |

p is the probability of the rare symbol, which ends a run, and q = 1 − p. Golomb and Nguyen use the
letters the other way round. In the tables:

| notation | meaning |
|---|---|
| 0.293 | printed, and must agree to the last digit; or, beside a seeded run, the formula's value |
| 0.8140… | printed with its digits cut, not rounded |
| 0.051 ± 0.001 | printed, with the tolerance that it gets |
| (6.66461611114) | not printed: worked out without this library, in exact or high-precision arithmetic |
| computed 6.66 ± 0.01 | the mean of 32 seeded batches through the real coder, give or take 4 standard errors |

Where a paper gives a formula, or makes a claim in words, the printed column holds what that comes to
in the row's case. An erratum must differ from the print and match the value worked out without this
library. The papers were read from scans, so a wrong digit may be the scan's.
";

const PLOTS: &str = "
## Plots

Zaman and Pippenger's f(z), by which the optimal code's length swings as p halves:

![f(z) over two periods, with its mean](papers/oscillation.svg)

The bits a run that the best Golomb code and the best Rice code spend above the entropy:

![Redundancy against p](papers/redundancy.svg)
";

/// The page and its plots, with their paths under `docs`.
pub(super) fn files(tables: &[Table]) -> Result<[(&'static str, String); 3]> {
    Ok([
        ("papers.md", page(tables)?),
        ("papers/oscillation.svg", plots::oscillation()?),
        ("papers/redundancy.svg", plots::redundancy()?),
    ])
}

fn page(tables: &[Table]) -> Result<String> {
    let papers = || tables.chunk_by(|a, b| a.paper == b.paper);
    let mut page = format!("{INTRODUCTION}\n## Contents\n\n");
    for paper in papers() {
        let links: Vec<_> = paper.iter().map(link).collect();
        writeln!(page, "- {}: {}", paper[0].paper, links.join(", "))?;
    }
    let errata =
        markdown(["table", "what", "printed", "right", "why"], tables.iter().flat_map(errata));
    write!(page, "\n## Errata\n\n{errata}{PLOTS}")?;
    for paper in papers() {
        writeln!(page, "\n## {}", paper[0].paper)?;
        for table in paper {
            let Table { name, title, about, .. } = table;
            write!(page, "\n### {name}\n\n**{title}.** {}\n\n{}", about.trim(), table.render())?;
        }
    }
    Ok(page)
}

fn link(table: &Table) -> String {
    format!("[{0}](#{0})", table.name)
}

/// One line for each of a table's errata. Rows that share a reason are shown by the first of them.
fn errata(table: &Table) -> Vec<[String; 5]> {
    let mut reasons = Vec::new();
    let mut lines = Vec::new();
    for row in &table.rows {
        if let Verdict::Erratum(reason) = &row.verdict
            && !reasons.contains(&reason)
        {
            reasons.push(reason);
            let label = match table.rows.iter().filter(|other| other.verdict == row.verdict).count()
            {
                1 => row.label.clone(),
                rows => format!("{} (and {} more)", row.label, rows - 1),
            };
            lines.push([
                link(table),
                label,
                row.expected.clone(),
                row.computed.clone(),
                reason.clone(),
            ]);
        }
    }
    lines
}
