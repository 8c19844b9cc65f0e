//! docs/papers.md: the errata, the plots and every table.

use super::plots;
use super::table::{Table, markdown};
use super::value::Verdict;
use anyhow::Result;
use std::fmt::Write;

const INTRODUCTION: &str = "\
# The papers: tables and errata

lowent is based on five papers. This page recomputes each of their tables, examples and numbered
results with the library's public API, and shows the result beside the value that the paper prints.
The page is generated, so edit `xtask/printed` or `xtask/src/tables` instead.

| command | what it does |
|---|---|
| `cargo xtask verify-tables` | checks every row against the printed values, every table against its snapshot, and this page |
| `cargo xtask verify-tables NAME` | checks one table, or all of a paper (`golomb`, `zaman-pippenger`, `nguyen`, `run-length-notes`, `ryabko-sharova`), and prints it whole |
| `cargo xtask verify-tables --bless` | rewrites the snapshots in `xtask/snapshots`, never the printed values |
| `cargo xtask verify-tables --write-page` | rewrites this page and its plots |

p is the probability of the rare symbol, which ends a run, and q = 1 − p. Golomb and Nguyen use the
letters the other way round. In the tables:

| notation | meaning |
|---|---|
| 0.293 | The paper prints this value, and ours must agree to the last digit. Beside a seeded run, it is the value of the paper's formula. |
| formula: 26 | The paper prints only a formula or a claim, and this is its value. |
| 0.8140… | The paper prints this value with its digits cut, not rounded. |
| (6.66461611114) | The paper does not print this value. It was worked out without this library, in exact or high-precision arithmetic. |
| computed 6.66 ± 0.01 | This is the mean of 32 seeded batches through the real coder, give or take 4 standard errors. |

Where a paper gives a formula, or makes a claim in words, the printed column holds what that comes to
in the row's case. Something counts as an erratum only if the library's result differs from the paper's,
and agrees with a value that was worked out without the library. The library's decoder also reads back
everything that a paper's coder writes.

## Where lowent departs from a paper

The first four points concern Ryabko and Sharova's code, in which r is the redundancy that is allowed
and t is the number of bits in a probability. The last concerns Nguyen's lecture on Tunstall codes,
where a *tail* is input that ends inside a word.

- **The second stage is arithmetic.** Ryabko and Sharova use an earlier code of Ryabko's, and allow an arithmetic coder
  in its place. Ours loses up to 3.4 × 10⁻¹⁰ bits a step. It can therefore meet any r of 10⁻⁹ or more, and a smaller r
  only when p is small.
- **Probabilities are cached.** To save memory, the paper computes each of the coder's probabilities πᵢ when it is needed.
  We keep the first 4,096
  in a table of 32 KiB, which is faster, and use its recurrence (3) for the rest.
- **No probability is 0.** Where t bits would round a small probability to zero, we use 2⁻ᵗ. The paper leaves that case open.
- **Probabilities can have more bits.** With that rule, the paper's precision is enough to meet r. But when r is above
  the entropy, the output could still be several times as long as it need be, so `Parameters::new` keeps five significant bits of p.
- **Tunstall tails come in mid-stream.** The lecture needs a tail code only where the input ends. Under its halting rule
  we cut inputs of over 32,768 symbols into segments, to code several at once, and each segment can end in a tail. A tail is
  written as the spare codeword, followed by a tail code that takes one more codeword. If a flipped bit turns a codeword
  into the spare one, the next word is therefore lost too. The flip can also produce an unused tail code, and only
  `decode_damaged` reads past that.
";

const ERRATA: &str = "These are the places where a paper's value or formula is wrong.";

const PLOTS: &str = "
## Plots

Zaman and Pippenger's f(z), by which the optimal code's length swings as p halves:

![f(z) over two periods, with its mean](papers/oscillation.svg)

The bits a run that the best Golomb code and the best Rice code spend above the entropy:

![Redundancy against p](papers/redundancy.svg)

The lecture's average bit rate of the Golomb run code, for fixed m. Each m comes near the entropy for some p:

![Bit rate against p](papers/rate.svg)
";

/// The page and its plots, with their paths under `docs`.
pub(super) fn files(tables: &[Table]) -> Result<[(&'static str, String); 4]> {
    Ok([
        ("papers.md", page(tables)?),
        ("papers/oscillation.svg", plots::oscillation()?),
        ("papers/redundancy.svg", plots::redundancy()?),
        ("papers/rate.svg", plots::rate()?),
    ])
}

fn page(tables: &[Table]) -> Result<String> {
    let papers = || tables.chunk_by(|a, b| a.paper == b.paper);
    let mut page = format!("{INTRODUCTION}\n## Contents\n\n");
    for paper in papers() {
        let links: Vec<_> = paper.iter().map(link).collect();
        writeln!(page, "- {}: {}", paper[0].paper, links.join(", "))?;
    }
    let errata = differences(tables, |verdict| {
        if let Verdict::Erratum(reason) = verdict { Some(reason) } else { None }
    });
    let scan_faults = differences(tables, |verdict| {
        if let Verdict::ScanFault(reason) = verdict { Some(reason) } else { None }
    });
    write!(page, "\n## Errata\n\n{ERRATA}\n\n{errata}\n## Probable faults of the scan\n\n")?;
    write!(
        page,
        "The papers were read from scans. These look like misreadings, and not like the authors' errors.\n\n{scan_faults}{PLOTS}"
    )?;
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

/// A line for each row whose verdict has a `reason`.
fn differences(tables: &[Table], reason: fn(&Verdict) -> Option<&String>) -> String {
    let lines = tables.iter().flat_map(|table| {
        table.rows.iter().filter_map(move |row| {
            let why = reason(&row.verdict)?.clone();
            Some([link(table), row.label.clone(), row.expected.clone(), row.computed.clone(), why])
        })
    });
    markdown(["table", "what", "printed", "right", "why"], lines)
}
