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

use anyhow::{Context, Result, bail, ensure};
use papers::{PAPERS, Paper};
use table::{Row, Table, Verdict};

/// What to check, and what to write.
#[derive(Debug, Default, clap::Args)]
pub(crate) struct Options {
    /// Check this table alone, and print it whole.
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
        bail!("there is no table {name}; there are {}", papers::table_names().join(", "));
    }

    let mut failed = 0;
    for table in &tables {
        if options.name.is_some() {
            println!("{}\n\n{}", table.title, table.render());
        }
        let faults = faults(table, options.bless)?;
        let outcome = if faults.is_empty() { "ok" } else { "FAILED" };
        println!("{outcome:<6} {:<24} {}", table.name, tally(&table.rows));
        faults.iter().for_each(|fault| println!("       {fault}"));
        failed += usize::from(!faults.is_empty());
    }
    let total = tally(tables.iter().flat_map(|table| &table.rows));
    println!(
        "{:<31} {total}",
        format!("total  {} of {} pass", tables.len() - failed, tables.len())
    );
    ensure!(failed == 0, "{failed} of {} tables failed", tables.len());

    if options.name.is_none() {
        files::check_no_stray_snapshots(&papers::table_names(), options.bless)?;
        for (name, text) in page::files(&tables)? {
            files::check_doc(name, &text, options.write_page)?;
        }
    }
    Ok(())
}

/// The tables of `paper`, or only the one with this name.
fn compute(paper: &Paper, only: Option<&str>) -> Result<Vec<Table>> {
    let mut printed = printed::load(paper.file)?;
    let mut tables = Vec::new();
    for &(name, fill) in paper.tables {
        let values =
            printed.remove(name).with_context(|| format!("{} lacks {name}", paper.file))?;
        if only.is_none_or(|only| only == name) {
            let mut table = Table::new(name, paper.citation, values);
            let outcome = fill(&mut table);
            table.finish(outcome);
            tables.push(table);
        }
    }
    ensure!(
        printed.is_empty(),
        "{} has tables that nothing computes: {:?}",
        paper.file,
        printed.keys()
    );
    Ok(tables)
}

/// The rows that fail or, if none does, how the table differs from its snapshot.
fn faults(table: &Table, bless: bool) -> Result<Vec<String>> {
    let faults: Vec<_> = table.rows.iter().filter_map(Row::fault).collect();
    if !faults.is_empty() {
        return Ok(faults);
    }
    if bless {
        files::write_snapshot(table.name, &table.render())?;
    }
    Ok(files::snapshot_fault(table.name, &table.render()).into_iter().collect())
}

fn tally<'a>(rows: impl IntoIterator<Item = &'a Row>) -> String {
    let (mut agree, mut errata, mut wrong) = (0, 0, 0);
    for row in rows {
        match row.verdict {
            Verdict::Agrees => agree += 1,
            Verdict::Erratum(_) => errata += 1,
            Verdict::Fails(_) => wrong += 1,
        }
    }
    format!("agree {agree:>3}   errata {errata:>2}   wrong {wrong}")
}
