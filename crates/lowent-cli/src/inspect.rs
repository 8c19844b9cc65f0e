//! `lowent inspect` and `lowent -l`. Nothing is shown of a file until all of it has been checked.

use crate::args::{Files, InspectArgs};
use crate::batch::for_each_input;
use crate::failure::Status;
use crate::folders::{self, Wanted};
use crate::input::Input;
use crate::location::Location;
use crate::names::json;
use crate::output::check_standard_output;
use crate::spool::{Rows, Spool};
use crate::text::Align::{Left, Right};
use crate::text::{array_line, counted, grouped, significant};
use anyhow::{Context, Result};
use lowent::{BlockInfo, FrameInfo, Kind};
use std::io::{self, BufWriter, Write};

/// A frame as JSON has it, whether there is one file or several.
#[derive(serde::Serialize)]
struct NamedFrame<'a> {
    file: &'a str,
    #[serde(flatten)]
    frame: FrameInfo,
}

pub(crate) fn run(args: &InspectArgs) -> Result<Status> {
    if args.json {
        return run_as_json(&args.files);
    }
    Ok(for_each_input(&args.files, |location| {
        let (mut text, mut rows, mut number) = (Spool::new(), Rows::new(), 0);
        if args.files.len() > 1 {
            writeln!(text, "{}:", location.input_name())?;
        }
        inspect(location, true, |block, frame| {
            rows.push(&row(&block))?;
            let Some(frame) = frame else { return Ok(()) };
            number += 1;
            describe(number, &frame, &mut rows, &mut text)
        })?;
        print(|out| text.drain(|line| writeln!(out, "{line}")))
    }))
}

/// One array of the frames of all files. It is put together as text, since a frame's blocks are too many to hold.
fn run_as_json(files: &[Location]) -> Result<Status> {
    let mut is_begun = false;
    let status = for_each_input(files, |location| {
        let (mut frames, mut blocks, file) = (Spool::new(), Spool::new(), location.true_name());
        let (mut separator, mut block_separator) = (if is_begun { "," } else { "[" }, "");
        inspect(location, true, |block, frame| {
            write!(blocks, "{}{}", std::mem::replace(&mut block_separator, ",\n"), json(&block)?)?;
            let Some(frame) = frame else { return Ok(()) };
            let fields = json(&NamedFrame { file: &file, frame })?;
            let fields =
                fields.strip_suffix("]\n}").expect("a frame ends with its empty list of blocks");
            writeln!(
                frames,
                "{}\n  {}",
                std::mem::replace(&mut separator, ","),
                fields.replace('\n', "\n  ")
            )?;
            block_separator = "";
            blocks.drain(|line| writeln!(frames, "      {line}"))?;
            write!(frames, "    ]\n  }}")
        })?;
        is_begun = true;
        // The last line stays open, for a comma.
        let mut line_end = "";
        print(|out| {
            frames.drain(|line| write!(out, "{}{line}", std::mem::replace(&mut line_end, "\n")))
        })
    });
    if is_begun || files.len() > 1 {
        print(|out| writeln!(out, "{}]", if is_begun { "\n" } else { "[" }))?;
    }
    Ok(status)
}

/// `lowent -l`: a line for each frame.
pub(crate) fn list(files: &mut Files) -> Result<Status> {
    let (listed, mut rows) = (folders::expand(files, Wanted::Compressed), Rows::new());
    let status = for_each_input(&files.inputs, |location| {
        let (mut own, file) = (Rows::new(), location.input_name());
        inspect(location, files.shows_progress(), |_, frame| {
            let Some(frame) = frame else { return Ok(()) };
            let (kind, element) = kind_and_element(&frame);
            own.push(&[
                grouped(frame.size),
                counted(frame.count, element),
                bits_each(frame.size, frame.count),
                kind,
                file.clone(),
            ])
        })?;
        Ok(own.drain(|row| rows.push(row))?)
    });
    let columns = [
        ("compressed", Right),
        ("content", Right),
        ("bits each", Right),
        ("kind", Left),
        ("file", Left),
    ];
    print(|out| rows.write_table(columns, out))?;
    Ok(listed.max(status))
}

/// Gives `each` every block, and with the last of a frame that frame.
fn inspect(
    location: &Location,
    shows_progress: bool,
    mut each: impl FnMut(BlockInfo, Option<FrameInfo>) -> io::Result<()>,
) -> Result<()> {
    let mut input = Input::open_compressed(location)?;
    check_standard_output(&input)?;
    if shows_progress {
        input.show_progress();
    }
    lowent::internal::inspect_each(&mut input, |block, frame| Ok(each(block, frame)?))
}

fn print(write: impl FnOnce(&mut BufWriter<io::Stdout>) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::new(io::stdout());
    write(&mut out).and_then(|()| out.flush()).context("cannot write standard output")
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

fn describe(
    number: u64,
    frame: &FrameInfo,
    rows: &mut Rows<7>,
    out: &mut impl Write,
) -> io::Result<()> {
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
    rows.write_table(columns, out)?;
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
