//! The command's checks under `cargo test`, and that each of them can fail.

use super::sampling::Sample;
use super::*;

#[test]
fn the_tables_agree_with_the_print_the_snapshots_and_the_page() -> Result<()> {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(files::in_xtask("snapshots"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let mut tables = Vec::new();
    for paper in &PAPERS {
        tables.extend(compute(paper, None)?);
    }
    for table in &tables {
        let faults: Vec<_> = table.rows.iter().filter_map(Row::fault).collect();
        assert!(faults.is_empty(), "{}: {faults:#?}", table.name);
        settings.bind(|| insta::assert_snapshot!(table.name, table.render()));
    }
    files::check_no_stray_snapshots(&papers::table_names(), false)?;
    page::files(&tables)?.iter().try_for_each(|(name, text)| files::check_doc(name, text, false))
}

fn table_with(rows: &str) -> Table {
    let printed = toml::from_str(&format!("title = ''\nabout = ''\n[rows]\n{rows}")).unwrap();
    Table::new("test", "", printed)
}

fn passes(mut table: Table) -> bool {
    table.finish(Ok(()));
    table.rows.iter().all(|row| row.fault().is_none())
}

#[test]
fn a_number_must_be_within_its_tolerance() {
    for (entry, inside, outside) in [
        ("printed = '0.25'", 0.254, 0.256),
        ("printed = '0.25'", 0.246, f64::NAN),
        ("printed = '0.25', within = 'cut'", 0.259, 0.249),
        ("printed = '-0.25', within = 'cut'", -0.259, -0.261),
        ("printed = '0.25', right = '0.2512'", 0.2512, 0.2513),
        ("right = '0.25'", 0.25, 0.26),
        // An erratum fails when it is wrong in some other way, and when it no longer differs.
        ("printed = '0.25', right = '0.35', erratum = 'a slip'", 0.35, 0.45),
        ("printed = '0.25', right = '0.3', erratum = 'a slip'", 0.3, 0.252),
    ] {
        let verdicts = [inside, outside].map(|computed| {
            let mut table = table_with(&format!("x = {{ {entry} }}"));
            table.number("x", computed);
            passes(table)
        });
        assert_eq!(verdicts, [true, false], "{entry}");
    }
}

#[test]
fn text_must_match_exactly_and_nothing_may_be_left_out() {
    let check = |rows, computed| {
        let mut table = table_with(rows);
        table.text("x", computed);
        passes(table)
    };
    assert!(check("x = { printed = '010' }", "010"));
    assert!(!check("x = { printed = '010' }", "10"));
    assert!(!check("", "010"));
    assert!(!check("x = {}", "010"));
    assert!(!check("x = { printed = '011', erratum = 'a slip' }", "010"));
    assert!(!check("x = { printed = '010' }\ny = { printed = '1' }", "010"));
}

#[test]
fn a_claim_that_does_not_hold_fails() {
    let claims: [fn(&mut Table); 5] = [
        |table| table.near("x", 1.0, 1.2, 0.1),
        |table| table.same("x", 1, 2),
        |table| table.at_most("x", 1.0, 1.01),
        |table| table.sampled("x", 1.0, Sample { mean: 0.8, error: 0.1 }),
        |table| table.finish(Err(anyhow::anyhow!("a coder failed"))),
    ];
    for claim in claims {
        let mut table = table_with("");
        claim(&mut table);
        assert!(!passes(table));
    }
}

#[test]
fn stale_output_and_unknown_names_fail() {
    assert!(files::snapshot_fault("golomb-table-1", "| what |\n").is_some());
    assert!(files::snapshot_fault("no-such-table", "").is_some());
    assert!(files::check_no_stray_snapshots(&[], false).is_err());
    assert!(files::check_doc("papers.md", "# The papers\n", false).is_err());
    assert!(verify(&Options { name: Some("no-such-table".into()), ..Options::default() }).is_err());
}

#[test]
fn a_failure_says_where_and_of_what_kind_it_is() -> Result<()> {
    let mut table = table_with("");
    table.case("m = 7".into());
    table.same("first", 1, 1);
    let report = outcome_of(&table, false)?.report(&table);
    assert!(
        report.contains("every row agrees, but the snapshot") && !report.contains("wrong"),
        "{report}"
    );

    table.finish(Err(anyhow!("a coder failed")));
    let report = outcome_of(&table, false)?.report(&table);
    assert!(
        report.contains("test, at m = 7, after the row `first`")
            && report.contains("a coder failed"),
        "{report}"
    );
    Ok(())
}

#[test]
fn a_paper_is_selected_by_its_name() -> Result<()> {
    let [golomb, .., notes, _] = &PAPERS;
    assert_eq!(compute(notes, Some("run-length-notes"))?.len(), notes.tables.len());
    assert!(compute(golomb, Some("run-length-notes"))?.is_empty());
    Ok(())
}
