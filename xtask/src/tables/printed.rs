//! The papers' values as `xtask/printed` keeps them, and the rules for agreeing with one.

use super::files::in_xtask;
use super::value::{Value, Verdict};
use anyhow::{Context, Result};
use serde::Deserialize;
use std::collections::BTreeMap;

/// What is on record for one table.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct PrintedTable {
    pub(super) title: String,
    /// What a reader needs to know to follow the rows.
    pub(super) about: String,
    #[serde(default)]
    pub(super) rows: BTreeMap<String, Entry>,
}

/// What is on record for one row.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Entry {
    /// The value in the paper.
    printed: Option<String>,
    /// Whether `printed` is what a formula or a claim of the paper comes to. An erratum says so.
    #[serde(default)]
    derived: bool,
    /// How near a number must be to `printed`.
    #[serde(default)]
    within: Tolerance,
    /// The value worked out without this library, rounded to the digits given.
    right: Option<String>,
    /// Why `printed` is wrong. The row must then differ from it, and match `right`.
    erratum: Option<String>,
    /// Whether that is probably a fault of the scan, and not the authors'.
    #[serde(default)]
    scan: bool,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Tolerance {
    /// Half a unit in the last printed place.
    #[default]
    Rounded,
    /// The printed digits are the first digits.
    Cut,
}

pub(super) fn load(paper: &str) -> Result<BTreeMap<String, PrintedTable>> {
    let path = in_xtask("printed").join(paper).with_extension("toml");
    let read = || anyhow::Ok(toml::from_str(&std::fs::read_to_string(&path)?)?);
    read().with_context(|| format!("reading {}", path.display()))
}

impl Entry {
    /// The entry as a table shows it.
    pub(super) fn shown(&self) -> String {
        match (&self.printed, &self.right, self.within) {
            (Some(printed), ..) if self.derived => format!("formula: {printed}"),
            (Some(printed), _, Tolerance::Rounded) => printed.clone(),
            (Some(printed), _, Tolerance::Cut) => format!("{printed}…"),
            (None, right, _) => format!("({})", right.as_deref().unwrap_or_default()),
        }
    }

    pub(super) fn judge(&self, computed: &Value) -> Verdict {
        let as_printed = self.printed.as_ref().map(|text| matches(computed, text, self.within));
        let fails = |why: &str| Verdict::Fails(why.to_owned());
        match (as_printed, &self.right, &self.erratum) {
            (Some(true), _, Some(_)) => fails("listed as an erratum, but no longer differs"),
            (Some(false), _, None) => fails("differs from the print"),
            (_, Some(right), _) if !matches(computed, right, Tolerance::Rounded) => {
                fails(&format!("the right value is {right}"))
            }
            (Some(false), Some(_), Some(reason)) if self.scan => Verdict::ScanFault(reason.clone()),
            (Some(false), Some(_), Some(reason)) => Verdict::Erratum(reason.clone()),
            (_, _, Some(_)) => fails("an erratum needs both a printed and a right value"),
            (None, None, None) => fails("the entry has no value"),
            (_, _, None) => Verdict::Agrees,
        }
    }
}

fn matches(computed: &Value, text: &str, tolerance: Tolerance) -> bool {
    let (number, printed) = match (computed, text.parse::<f64>()) {
        (Value::Text(computed), _) => return computed == text,
        (Value::Number(_), Err(_)) => return false,
        (&Value::Number(number), Ok(printed)) => (number, printed),
    };
    let decimals = text.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    let last_place = 0.1f64.powi(decimals as i32);
    match tolerance {
        Tolerance::Rounded => (number - printed).abs() <= last_place / 2.0,
        Tolerance::Cut => (0.0..last_place).contains(&((number - printed) * printed.signum())),
    }
}
