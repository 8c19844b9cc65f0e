//! `lowent analyze`.

mod plot;
mod sample;
mod table;

use crate::args::AnalyzeArgs;
use crate::input::Input;
use crate::location::Location;
use crate::output::{Content, Output};
use anyhow::Result;
use lowent::Profile;
use lowent::analyze::{Reading, Report, Trial};
use serde::Serialize;
use std::io::Write;

/// The library's report, and what it is about.
#[derive(Serialize)]
struct Analysis {
    file: String,
    /// Whether all of the input was looked at, and not only a leading part.
    whole: bool,
    /// The bytes looked at, or the numbers of a list.
    count: u64,
    #[serde(flatten)]
    report: Report,
}

impl Analysis {
    fn is_list(&self) -> bool {
        !matches!(self.report.kind, Reading::File(_))
    }
}

pub(crate) fn run(args: &AnalyzeArgs) -> Result<()> {
    let mut input = Input::open(&args.file)?;
    let create = |location| Output::create(location, &input, Content::Report, args.force);
    let mut stdout = create(&Location::Standard)?;
    let plot = args.plot.as_ref().map(create).transpose()?;
    let analysis = sample::analyze(&mut input, args.kind)?;

    if let Some(mut plot) = plot {
        plot.write_all(plot::draw(&analysis)?.as_bytes())?;
        plot.finish()?;
    }
    if args.plot != Some(Location::Standard) {
        let text = if args.json {
            serde_json::to_string_pretty(&analysis)?
        } else {
            table::lines(&analysis).join("\n")
        };
        stdout.write_all((text + "\n").as_bytes())?;
    }
    stdout.finish()
}

/// The options of `lowent compress` that give a trial, or `None` for the defaults.
fn flags(trial: &Trial) -> Option<String> {
    match (trial.profile, trial.codec) {
        (Profile::Best, _) => Some("--best".into()),
        (_, lowent::Codec::Auto) => None,
        (_, codec) => Some(format!("--codec {codec}")),
    }
}

fn trial_name(trial: &Trial) -> String {
    flags(trial).unwrap_or("default".into())
}

/// The bounds that are known, in bits, with their names.
fn named_bounds(report: &Report) -> impl Iterator<Item = (&'static str, f64)> + Clone {
    let bounds = [
        ("order-0", report.bounds.order0_bits),
        ("Markov", report.bounds.markov_bits),
        ("differences", report.bounds.difference_bits),
    ];
    bounds.into_iter().filter_map(|(name, bits)| Some((name, bits?)))
}
