//! `lowent inspect` and `lowent -l`.

use crate::args::InspectArgs;
use crate::batch::for_each_input;
use crate::failure::Status;
use crate::input::Input;
use crate::location::Location;
use crate::output::check_standard_output;
use crate::text::Align::{Left, Right};
use crate::text::{array_line, counted, grouped, significant, table};
use anyhow::{Context, Result};
use lowent::{BlockInfo, FrameInfo, Kind};
use std::io::{self, BufWriter, Write};

struct Inspected {
    file: String,
    frames: Vec<FrameInfo>,
}

/// A frame as JSON has it, whether there is one file or several.
#[derive(serde::Serialize)]
struct NamedFrame {
    file: String,
    #[serde(flatten)]
    frame: FrameInfo,
}

pub(crate) fn run(args: &InspectArgs) -> Result<Status> {
    let (is_one_file, mut all) = (args.files.len() == 1, Vec::new());
    let status = for_each_input(&args.files, |location| {
        let Inspected { file, frames } = inspect(location)?;
        if args.json {
            all.extend(frames.into_iter().map(|frame| NamedFrame { file: file.clone(), frame }));
            return Ok(());
        }
        print(|out| {
            if !is_one_file {
                writeln!(out, "{file}:")?;
            }
            (1..).zip(&frames).try_for_each(|(number, frame)| describe(number, frame, out))
        })
    });
    if args.json && !(is_one_file && all.is_empty()) {
        print(|out| write_json(&all, out))?;
    }
    Ok(status)
}

/// `lowent -l`: a line for each frame.
pub(crate) fn list(inputs: &[Location]) -> Result<Status> {
    let mut rows = Vec::new();
    let status = for_each_input(inputs, |location| {
        let Inspected { file, frames } = inspect(location)?;
        rows.extend(frames.iter().map(|frame| {
            let (kind, element) = kind_and_element(frame);
            [
                grouped(frame.size),
                counted(frame.count, element),
                bits_each(frame.size, frame.count),
                kind,
                file.clone(),
            ]
        }));
        Ok(())
    });
    let columns = [
        ("compressed", Right),
        ("content", Right),
        ("bits each", Right),
        ("kind", Left),
        ("file", Left),
    ];
    if !rows.is_empty() {
        print(|out| {
            table(columns, rows.iter().cloned()).try_for_each(|line| writeln!(out, "{line}"))
        })?;
    }
    Ok(status)
}

fn inspect(location: &Location) -> Result<Inspected> {
    let mut input = Input::open_compressed(location)?;
    check_standard_output(&input)?;
    input.show_progress();
    Ok(Inspected { frames: lowent::inspect(&mut input)?, file: input.name() })
}

fn print(write: impl FnOnce(&mut BufWriter<io::Stdout>) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::new(io::stdout());
    write(&mut out).and_then(|()| out.flush()).context("cannot write standard output")
}

fn write_json(value: &impl serde::Serialize, out: &mut impl Write) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, value)?;
    writeln!(out)
}

fn kind_and_element(frame: &FrameInfo) -> (String, &'static str) {
    match frame.kind {
        Kind::Bytes => (frame.kind.to_string(), "byte"),
        Kind::Bits => (frame.kind.to_string(), "bit"),
        Kind::Image { width, .. } => (format!("image {width} wide"), "pixel"),
        Kind::Array(_) => ("array".into(), "element"),
        kind => (kind.to_string(), "number"),
    }
}

fn bits_each(size: u64, count: u64) -> String {
    if count == 0 { "-".into() } else { significant(8.0 * size as f64 / count as f64) }
}

fn describe(number: u64, frame: &FrameInfo, out: &mut impl Write) -> io::Result<()> {
    let (kind, element) = kind_and_element(frame);
    let (count, size) = (counted(frame.count, element), counted(frame.size, "byte"));
    writeln!(out, "frame {number}: version {}, kind {kind}, {count} in {size}", frame.version)?;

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
    table(columns, frame.blocks.iter().map(row)).try_for_each(|line| writeln!(out, "{line}"))?;
    frame.array.iter().try_for_each(|array| writeln!(out, "  {}", array_line(array)))
}

fn row(block: &BlockInfo) -> [String; 7] {
    let names = |names: &[&str]| if names.is_empty() { "-".into() } else { names.join(", ") };
    [
        grouped(block.start),
        grouped(block.count),
        grouped(block.size),
        bits_each(block.size, block.count),
        block.view.into(),
        names(&block.transforms),
        names(&block.codecs),
    ]
}
