//! An analysis as text.

use super::analysis::{Analysis, flags, named_bounds, trial_name};
use crate::text::Align::{Left, Right};
use crate::text::{array_line, bytes_of, counted, grouped, significant, table};
use lowent::View;
use lowent::analyze::{Density, Reading, Runs};

pub(super) fn lines(analysis: &Analysis) -> Vec<String> {
    let report = &analysis.report;
    let mut lines = vec![heading(analysis, &analysis.file)];
    lines.extend(report.array.iter().map(|array| format!("  {}", array_line(array))));
    lines.push(String::new());
    if let Some(density) = &report.density {
        lines.extend(density_lines(analysis, density));
        lines.extend(report.runs.iter().flat_map(|runs| run_lines(runs, density.common)));
        lines.push(String::new());
    }
    lines.extend(size_lines(analysis));
    lines.push(String::new());
    if report.recommendation.is_some() && !report.transforms.is_empty() {
        lines.push(format!("Transforms: {}", report.transforms.join(", ")));
    }
    lines.push(recommendation(analysis));
    lines
}

pub(super) fn heading(analysis: &Analysis, name: &str) -> String {
    let count = counted(analysis.count, if analysis.is_list() { "number" } else { "byte" });
    let part = if analysis.whole { "" } else { "only the first " };
    format!("{name}: {part}{count}, read as {}", analysis.report.symbol_kind)
}

/// What a symbol is called.
fn symbol(kind: Reading) -> &'static str {
    match kind {
        Reading::File(View::Bits | View::Pbm) => "bit",
        Reading::File(View::Bytes) => "byte",
        Reading::Set => "position",
        _ => "number",
    }
}

fn density_lines(analysis: &Analysis, density: &Density) -> [String; 2] {
    let (kind, estimate) = (analysis.report.symbol_kind, density.estimate);
    let which = match (kind, density.common) {
        (Reading::Set, 0) => "members".into(),
        (Reading::Set, _) => "not members".into(),
        (Reading::File(View::Bits | View::Pbm), common) => (1 - common).to_string(),
        (_, common) => format!("not {common}"),
    };
    let (rare, all) = (grouped(density.rare), counted(analysis.report.symbols, symbol(kind)));
    let [p, low, high] = [estimate.p, estimate.low, estimate.high].map(|p| significant(p.get()));
    let confidence = 100.0 * estimate.confidence.get();
    [
        format!("  density  {rare} of {all} are {which}"),
        format!("           p = {p}, from {low} to {high} with {confidence:.0}% confidence"),
    ]
}

fn run_lines(runs: &Runs, common: i128) -> [String; 2] {
    let (count, mean) = (counted(runs.count, "run"), significant(runs.mean));
    let m = runs.golomb_m.map(|m| format!(", which suits Golomb's m = {m}")).unwrap_or_default();
    [
        format!("  runs     {count} of {common}, with mean length {mean}{m}"),
        format!("           {}", verdict(runs)),
    ]
}

pub(super) fn verdict(runs: &Runs) -> String {
    let Some(test) = runs.test else {
        return "too few or too short to test against the geometric law".into();
    };
    let look = if runs.geometric == Some(true) { "they look" } else { "they are not" };
    let p_value = match test.p_value.get() {
        ..0.001 => "below 0.001".into(),
        p_value => format!("{p_value:.3}"),
    };
    format!("{look} geometric (chi-squared test, p-value {p_value})")
}

fn size_lines(analysis: &Analysis) -> Vec<String> {
    let report = &analysis.report;
    let (unit, units) = match report.symbol_kind {
        Reading::Set => ("member", analysis.count),
        kind => (symbol(kind), report.symbols),
    };
    let dash = || "-".to_owned();
    let each = |bits: f64| if units == 0 { dash() } else { significant(bits / units as f64) };
    let times = |ratio: Option<f64>| ratio.map_or_else(dash, |ratio| format!("{ratio:.3}"));
    let bounds = named_bounds(report).map(|(name, bits)| {
        [format!("{name} bound"), grouped(bytes_of(bits)), each(bits), String::new(), String::new()]
    });
    let trials = report.trials.iter().map(|trial| {
        let (bytes, each) = (grouped(trial.bytes), each(8.0 * trial.bytes as f64));
        [trial_name(trial), bytes, each, times(trial.over_order0), times(trial.over_lowest)]
    });
    let per_unit = format!("bits a {unit}");
    let columns = [
        ("", Left),
        ("bytes", Right),
        (per_unit.as_str(), Right),
        ("x order-0", Right),
        ("x lowest bound", Right),
    ];
    let mut lines: Vec<String> = table(columns, bounds.chain(trials)).collect();
    if report.bounds.lowest_bits().is_none() {
        lines.push("  The values are too varied to estimate a bound from so few.".into());
    }
    lines
}

fn recommendation(analysis: &Analysis) -> String {
    let Some(trial) = &analysis.report.recommendation else {
        return "Recommended: not lowent, which saves less than 2% here".into();
    };
    let kind = match analysis.report.kind {
        Reading::File(View::Pbm) => None,
        Reading::File(_) if analysis.report.is_automatic => None,
        Reading::File(view) => Some(format!("--as {view}")),
        _ => Some("--as list".into()),
    };
    let words = [Some("lowent compress".into()), kind, flags(trial)];
    let command = words.into_iter().flatten().collect::<Vec<String>>().join(" ");
    let part = if analysis.whole { "" } else { " for this part" };
    format!("Recommended: {command} ({}{part})", counted(trial.bytes, "byte"))
}
