//! `verify-tables`: every number that the papers print, made again by the library.
//!
//! A function under `papers` fills a [`Table`] by calling the crates' public API. Each row is judged
//! against `xtask/printed`, which no command writes, and the rendered table is then compared with its
//! snapshot in `xtask/snapshots`.

mod files;
mod page;
mod papers;
mod plots;
mod printed;
mod sampling;
mod table;
#[cfg(test)]
mod tests;
mod value;

use anyhow::{Context, Result, anyhow, bail, ensure};
use papers::{PAPERS, Paper};
use std::panic::{AssertUnwindSafe, catch_unwind};
use table::{Row, Table};
use value::Verdict;

/// What to check, and what to write.
#[derive(Debug, Default, clap::Args)]
pub(crate) struct Options {
    /// Check this table or paper alone, such as golomb-table-1 or golomb, and print it whole.
    name: Option<String>,
    /// Rewrite the snapshots of the tables that agree with the printed values.
    #[arg(long)]
    bless: bool,
    /// Rewrite docs/papers.md and its plots, if every table passes.
    #[arg(long, conflicts_with = "name")]
    write_page: bool,
}

/// Checks the tables and the page that shows them. Any fault is an error.
pub(crate) fn verify(options: &Options) -> Result<()> {
    let mut tables = Vec::new();
    for paper in &PAPERS {
        tables.extend(compute(paper, options.name.as_deref())?);
    }
    if let (Some(name), []) = (&options.name, &tables[..]) {
        let (papers, tables) =
            (PAPERS.map(|paper| paper.name).join(", "), papers::table_names().join(", "));
        bail!(
            "there is no paper or table {name}\nthe papers are {papers}\nthe tables are {tables}"
        );
    }

    let (mut wrong, mut changed) = (0, 0);
    for table in &tables {
        if options.name.is_some() {
            println!("{}\n\n{}", table.title, table.render());
        }
        let outcome = outcome_of(table, options.bless)?;
        println!("{}", outcome.report(table));
        wrong += usize::from(matches!(outcome, Outcome::Wrong(_)));
        changed += usize::from(matches!(outcome, Outcome::Changed(_)));
    }
    ensure!(wrong == 0, "{wrong} of {} tables have a wrong row", tables.len());
    ensure!(changed == 0, "every row agrees, but {changed} of {} snapshots differ", tables.len());
    let total = tally(tables.iter().flat_map(|table| &table.rows));
    println!("{:<34} {total}", format!("all {} tables pass", tables.len()));

    if options.name.is_none() {
        files::check_no_stray_snapshots(&papers::table_names(), options.bless)?;
        for (name, text) in page::files(&tables)? {
            files::check_doc(name, &text, options.write_page)?;
        }
    }
    Ok(())
}

/// The tables of `paper`, or only those that this name selects.
fn compute(paper: &Paper, only: Option<&str>) -> Result<Vec<Table>> {
    let mut printed = printed::load(paper.name)?;
    let mut tables = Vec::new();
    for &(name, fill) in paper.tables {
        let values =
            printed.remove(name).with_context(|| format!("{} lacks {name}", paper.name))?;
        if only.is_none_or(|only| only == name || only == paper.name) {
            let mut table = Table::new(name, paper.citation, values);
            let outcome = catch_unwind(AssertUnwindSafe(|| fill(&mut table)));
            table.finish(outcome.unwrap_or_else(|_| Err(anyhow!("the panic above"))));
            tables.push(table);
        }
    }
    ensure!(
        printed.is_empty(),
        "{} has tables that nothing computes: {:?}",
        paper.name,
        printed.keys()
    );
    Ok(tables)
}

enum Outcome {
    Passes,
    /// These rows fail.
    Wrong(Vec<String>),
    /// No row fails, but the table differs from its snapshot in this way.
    Changed(String),
}

fn outcome_of(table: &Table, bless: bool) -> Result<Outcome> {
    let faults: Vec<_> = table.rows.iter().filter_map(Row::fault).collect();
    if !faults.is_empty() {
        return Ok(Outcome::Wrong(faults));
    }
    if bless {
        files::write_snapshot(table.name, &table.render())?;
    }
    Ok(files::snapshot_fault(table.name, &table.render()).map_or(Outcome::Passes, Outcome::Changed))
}

impl Outcome {
    fn report(&self, Table { name, rows, .. }: &Table) -> String {
        const INDENT: &str = "\n        ";
        match self {
            Self::Passes => format!("ok      {name:<26} {}", tally(rows)),
            Self::Wrong(faults) => {
                format!("FAILED  {name:<26} {}{INDENT}{}", tally(rows), faults.join(INDENT))
            }
            Self::Changed(how) => {
                format!("CHANGED {name:<26} every row agrees, but {}", how.replace('\n', INDENT))
            }
        }
    }
}

fn tally<'a>(rows: impl IntoIterator<Item = &'a Row>) -> String {
    let (mut agree, mut errata, mut scan, mut wrong) = (0, 0, 0, 0);
    for row in rows {
        match row.verdict {
            Verdict::Agrees => agree += 1,
            Verdict::Erratum(_) => errata += 1,
            Verdict::ScanFault(_) => scan += 1,
            Verdict::Fails(_) => wrong += 1,
        }
    }
    format!("agree {agree:>3}   errata {errata:>2}   faults of the scan {scan}   wrong {wrong}")
}
