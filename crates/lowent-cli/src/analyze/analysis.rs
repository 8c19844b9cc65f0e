//! What was found, and the names that the table and the plot share.

use lowent::Profile;
use lowent::analyze::{Reading, Report, Trial};
use serde::Serialize;

/// The library's report, and what it is about.
#[derive(Serialize)]
pub(super) struct Analysis {
    pub(super) file: String,
    /// Whether all of the input was looked at, and not only a leading part.
    pub(super) whole: bool,
    /// The bytes looked at, or the numbers of a list.
    pub(super) count: u64,
    #[serde(flatten)]
    pub(super) report: Report,
}

impl Analysis {
    pub(super) fn is_list(&self) -> bool {
        !matches!(self.report.kind, Reading::File(_))
    }
}

/// The options of `lowent compress` that give a trial, or `None` for the defaults.
pub(super) fn flags(trial: &Trial) -> Option<String> {
    match (trial.profile, trial.codec) {
        (Profile::Best, _) => Some("--best".into()),
        (_, lowent::Codec::Auto) => None,
        (_, codec) => Some(format!("--codec {codec}")),
    }
}

pub(super) fn trial_name(trial: &Trial) -> String {
    flags(trial).unwrap_or("default".into())
}

/// The bounds that are known, in bits, with their names.
pub(super) fn named_bounds(report: &Report) -> impl Iterator<Item = (&'static str, f64)> + Clone {
    let bounds = [
        ("order-0", report.bounds.order0_bits),
        ("Markov", report.bounds.markov_bits),
        ("differences", report.bounds.difference_bits),
    ];
    bounds.into_iter().filter_map(|(name, bits)| Some((name, bits?)))
}
