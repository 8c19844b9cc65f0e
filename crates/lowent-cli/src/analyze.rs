//! `lowent analyze`.

mod analysis;
mod plot;
mod sample;
mod table;

use crate::args::AnalyzeArgs;
use crate::input::Input;
use crate::location::Location;
use crate::output::{Content, Output};
use analysis::Analysis;
use anyhow::Result;
use std::io::Write;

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
            crate::names::json(&Analysis { file: args.file.true_name(), ..analysis })?
        } else {
            table::lines(&analysis).join("\n")
        };
        stdout.write_all((text + "\n").as_bytes())?;
    }
    stdout.finish()
}
