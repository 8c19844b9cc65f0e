//! `lowent inspect`.

use crate::args::InspectArgs;
use crate::input::Input;
use crate::location::Location;
use crate::output::{Content, Output};
use crate::text::Align::{Left, Right};
use crate::text::{array_line, counted, grouped, significant, table};
use anyhow::Result;
use lowent::{BlockInfo, FrameInfo, Kind};
use std::io::{self, BufWriter, Write};

pub(crate) fn run(args: &InspectArgs) -> Result<()> {
    let mut input = Input::open_compressed(&args.file)?;
    let output = Output::create(&Location::Standard, &input, Content::Report, false)?;
    input.show_progress();
    let frames = lowent::inspect(&mut input)?;
    input.hide_progress();

    let mut out = BufWriter::new(output);
    if args.json {
        serde_json::to_writer_pretty(&mut out, &frames).map_err(io::Error::from)?;
        writeln!(out)?;
    } else {
        (1..).zip(&frames).try_for_each(|(number, frame)| describe(number, frame, &mut out))?;
    }
    Ok(out.flush()?)
}

fn describe(number: u64, frame: &FrameInfo, out: &mut impl Write) -> io::Result<()> {
    let (kind, element) = match frame.kind {
        Kind::Bytes => (frame.kind.to_string(), "byte"),
        Kind::Bits => (frame.kind.to_string(), "bit"),
        Kind::Image { width, .. } => (format!("image {width} wide"), "pixel"),
        Kind::Array(_) => ("array".into(), "element"),
        kind => (kind.to_string(), "number"),
    };
    let (count, size) = (counted(frame.count, element), counted(frame.size, "byte"));
    writeln!(out, "frame {number}: version {}, kind {kind}, {count} in {size}", frame.version)?;
    if let Some(array) = &frame.array {
        writeln!(out, "  {}", array_line(array))?;
    }

    let each = format!("bits a {element}");
    let columns = [
        ("start", Right),
        ("count", Right),
        ("bytes", Right),
        (each.as_str(), Right),
        ("view", Left),
        ("transform", Left),
        ("codec", Left),
    ];
    table(columns, frame.blocks.iter().map(row)).try_for_each(|line| writeln!(out, "{line}"))
}

fn row(block: &BlockInfo) -> [String; 7] {
    let names = |names: &[&str]| if names.is_empty() { "-".into() } else { names.join(", ") };
    let each = (block.count > 0).then(|| significant(8.0 * block.size as f64 / block.count as f64));
    [
        grouped(block.start),
        grouped(block.count),
        grouped(block.size),
        each.unwrap_or("-".into()),
        block.view.into(),
        names(&block.transforms),
        names(&block.codecs),
    ]
}
