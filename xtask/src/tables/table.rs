//! A table of computed values, each with what it should be and a verdict.

use super::printed::{Entry, PrintedTable};
use super::sampling::Sample;
use super::value::{Value, Verdict, digits};
use anyhow::Result;
use std::collections::BTreeMap;
use std::fmt::Display;

#[derive(Debug)]
pub(super) struct Row {
    pub(super) label: String,
    pub(super) expected: String,
    pub(super) computed: String,
    pub(super) verdict: Verdict,
}

impl Row {
    pub(super) fn fault(&self) -> Option<String> {
        let Self { label, expected, computed, verdict: Verdict::Fails(why) } = self else {
            return None;
        };
        Some(format!("{label}: expected {expected}, computed {computed}: {why}"))
    }
}

#[derive(Debug)]
pub(super) struct Table {
    pub(super) name: &'static str,
    pub(super) paper: &'static str,
    pub(super) title: String,
    pub(super) about: String,
    pub(super) rows: Vec<Row>,
    /// The parameters being worked on, for an error to name.
    case: Option<String>,
    /// The printed values that no row has met yet.
    unmet: BTreeMap<String, Entry>,
}

impl Table {
    pub(super) fn new(name: &'static str, paper: &'static str, printed: PrintedTable) -> Self {
        let PrintedTable { title, about, rows: unmet } = printed;
        Self { name, paper, title, about, rows: Vec::new(), case: None, unmet }
    }

    /// Notes the parameters of the next rows, and gives them back for their labels.
    pub(super) fn case(&mut self, parameters: String) -> String {
        self.case.insert(parameters).clone()
    }

    /// A value that must lie within `tolerance` of one that was found in another way.
    pub(super) fn near(
        &mut self,
        label: impl Display,
        expected: f64,
        computed: f64,
        tolerance: f64,
    ) {
        self.claim(
            label,
            digits(expected, 8),
            digits(computed, 8),
            (computed - expected).abs() <= tolerance,
        );
    }

    /// A number that is on record under `label`.
    pub(super) fn number(&mut self, label: impl Display, computed: f64) {
        self.on_record(label.to_string(), &Value::Number(computed));
    }

    /// A codeword, count or fraction that is on record under `label`.
    pub(super) fn text(&mut self, label: impl Display, computed: impl Display) {
        self.on_record(label.to_string(), &Value::Text(computed.to_string()));
    }

    /// Two ways to one result, which must give the same text.
    pub(super) fn same(
        &mut self,
        label: impl Display,
        expected: impl Display,
        computed: impl Display,
    ) {
        let holds = expected.to_string() == computed.to_string();
        self.claim(label, expected, computed, holds);
    }

    /// A value and its upper bound.
    pub(super) fn at_most(&mut self, label: impl Display, bound: f64, computed: f64) {
        self.claim(
            label,
            format!("≤ {}", digits(bound, 5)),
            digits(computed, 5),
            computed <= bound,
        );
    }

    /// A seeded run, which must land within its sampling error of `formula`.
    pub(super) fn sampled(&mut self, label: impl Display, formula: f64, run: Sample) {
        self.claim(label, digits(formula, 6), run, (run.mean - formula).abs() <= run.error);
    }

    /// Any other claim, with whether it `holds`.
    pub(super) fn claim(
        &mut self,
        label: impl Display,
        expected: impl Display,
        computed: impl Display,
        holds: bool,
    ) {
        let verdict = if holds { Verdict::Agrees } else { Verdict::Fails("does not hold".into()) };
        self.push(label, expected, computed, verdict);
    }

    /// Adds a failing row if filling the table failed, or else one for each printed value left out.
    pub(super) fn finish(&mut self, outcome: Result<()>) {
        if let Err(error) = outcome {
            let case = self.case.as_ref().map(|case| format!(", at {case}")).unwrap_or_default();
            let after = self
                .rows
                .last()
                .map(|row| format!(", after the row `{}`", row.label))
                .unwrap_or_default();
            let place = format!("{}{case}{after}", self.name);
            return self.push(place, "a value", "an error", Verdict::Fails(format!("{error:#}")));
        }
        for (label, entry) in std::mem::take(&mut self.unmet) {
            self.push(label, entry.shown(), "nothing", Verdict::Fails("no row computes it".into()));
        }
    }

    /// The rows as Markdown.
    pub(super) fn render(&self) -> String {
        let cells = self.rows.iter().map(|row| {
            let verdict = match &row.verdict {
                Verdict::Agrees => "agrees".to_owned(),
                Verdict::Erratum(reason) => format!("erratum: {reason}"),
                Verdict::ScanFault(reason) => format!("probably the scan: {reason}"),
                Verdict::Fails(why) => format!("FAILS: {why}"),
            };
            [row.label.clone(), row.expected.clone(), row.computed.clone(), verdict]
        });
        markdown(["what", "printed or expected", "computed", "verdict"], cells)
    }

    fn on_record(&mut self, label: String, computed: &Value) {
        let (expected, verdict) = match self.unmet.remove(&label) {
            Some(entry) => (entry.shown(), entry.judge(computed)),
            None => ("nothing".into(), Verdict::Fails("no value is on record".into())),
        };
        self.push(label, expected, computed, verdict);
    }

    fn push(
        &mut self,
        label: impl Display,
        expected: impl Display,
        computed: impl Display,
        verdict: Verdict,
    ) {
        let [label, expected, computed] =
            [label.to_string(), expected.to_string(), computed.to_string()];
        self.rows.push(Row { label, expected, computed, verdict });
    }
}

/// A Markdown table that also lines up in a terminal. The last column is left ragged.
pub(super) fn markdown<const N: usize>(
    heads: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
) -> String {
    let mut lines: Vec<_> = [heads.map(str::to_owned)].into_iter().chain(rows).collect();
    let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max();
    let widths: [usize; N] =
        std::array::from_fn(|column| width(column).filter(|_| column + 1 < N).unwrap_or(0));
    lines.insert(1, widths.map(|width| "-".repeat(width.max(3))));
    let render = |line: &[String; N]| {
        let cells = line.iter().zip(widths).map(|(cell, width)| format!("| {cell:<width$} "));
        cells.collect::<String>() + "|\n"
    };
    lines.iter().map(render).collect()
}
