//! `lowent decompress`.

use crate::args::{DecompressArgs, Files, Span};
use crate::chunks::{self, ChunkWriter};
use crate::console::say;
use crate::failure::{Status, usage};
use crate::folders::{self, Wanted};
use crate::input::Input;
use crate::location::Location;
use crate::output::{Content, Output};
use crate::text::counted;
use crate::{batch, removal};
use anyhow::{Context, Result, bail};
use lowent::internal::MAGIC;
use lowent::{Archive, ArrayInfo, Kind, Options};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

pub(crate) fn run(mut args: DecompressArgs) -> Result<Status> {
    let listed = folders::expand(&mut args.files, Wanted::Compressed);
    let suffix = &args.files.suffix;
    let output_of = |path: &Path| match (args.range, suffix.taken_from(path)) {
        // A part must not take the name of the whole.
        (Some(_), _) => Ok(Location::Standard),
        (None, Some(plain)) => Ok(Location::Path(plain)),
        (None, None) => {
            // That a file is missing matters more than its name.
            path.metadata()?;
            Err(usage(format!("the name does not end in {suffix}; name the output with -o")))
        }
    };
    Ok(listed.max(batch::for_each(&args.files, output_of, |from, to| decompress(from, to, &args))?))
}

/// Decodes each input, and keeps nothing of it.
pub(crate) fn test(files: &mut Files) -> Status {
    let listed = folders::expand(files, Wanted::Compressed);
    listed.max(batch::for_each_input(&files.inputs, |from| {
        let mut input = Input::open_compressed(from)?;
        if files.shows_progress() {
            input.show_progress();
        }
        let mut decoder = Options::new().threads(files.threads).decoder(input.read_ahead());
        while decoder.next_chunk()?.is_some() {}
        input.hide_progress();
        if !files.quiet {
            say(format_args!("{}: OK", input.name()));
        }
        Ok(())
    }))
}

fn decompress(from: &Location, to: &Location, args: &DecompressArgs) -> Result<()> {
    let mut input = Input::open_compressed(from)?;
    let mut output = Output::create(to, &input, Content::Plain, args.files.force)?;
    if args.files.shows_progress() && !output.is_terminal() {
        input.show_progress();
    }
    // As with zcat -f, what is not compressed passes through.
    let mut head = Vec::new();
    if args.files.force && *to == Location::Standard && args.range.is_none() {
        Read::take(&mut input, MAGIC.len() as u64).read_to_end(&mut head)?;
        if head != MAGIC {
            io::copy(&mut head.as_slice().chain(input.read_ahead()), &mut output)?;
            return removal::finish(output, &input, &args.files, None);
        }
    }
    let mut writer = ChunkWriter::new(&mut output);
    let is_done = match args.range {
        Some(span) if input.metadata().is_some() => copy_by_index(&mut input, span, &mut writer)?,
        _ => false,
    };
    if !is_done {
        copy_by_stream(
            head.as_slice().chain(input.read_ahead()),
            args.range,
            args.files.threads,
            &mut writer,
        )?;
    }
    let loss = writer
        .has_written_bits()
        .then_some("bare bits keep neither their number nor an image's width");
    writer.finish()?;
    input.hide_progress();
    let (name, size) = (output.name().to_owned(), counted(output.bytes_written(), "byte"));
    removal::finish(output, &input, &args.files, loss)?;
    if !args.files.quiet && *to != Location::Standard {
        say(format_args!("{}: {size} in {name}", input.name()));
    }
    Ok(())
}

/// Reads only the blocks that hold `span`. If the file is not one frame with a sound index, it
/// gives `false` and leaves it to the stream, which reads joined frames and names any damage.
fn copy_by_index(input: &mut Input, span: Span, writer: &mut ChunkWriter<'_>) -> Result<bool> {
    let origin = input.stream_position()?;
    let Ok(mut archive) = Archive::open(&mut *input) else {
        input.seek(SeekFrom::Start(origin))?;
        return Ok(false);
    };
    let len = archive.len();
    check_within(span, len)?;
    if let (Kind::Array(_), Some(array)) = (archive.kind(), archive.array()) {
        writer.begin_array(&flat_part(array, span)?)?;
    }
    archive.for_each_chunk(span.start..span.end.unwrap_or(len), |chunk| {
        writer.write(chunk).map_err(anyhow::Error::from)
    })?;
    Ok(true)
}

fn copy_by_stream(
    input: impl Read,
    range: Option<Span>,
    threads: usize,
    writer: &mut ChunkWriter<'_>,
) -> Result<()> {
    let mut decoder = Options::new().threads(threads).decoder(input);
    match (decoder.array()?.cloned(), range) {
        (Some(array), Some(span)) => writer.begin_array(&flat_part(array, span)?)?,
        (Some(array), None) => writer.begin_array(&array)?,
        (None, _) => {}
    }
    let (span, mut position) = (range.unwrap_or(Span { start: 0, end: None }), 0);
    let mut spare = Vec::new();
    loop {
        if range.is_none()
            && let Some(bytes) =
                lowent::internal::take_bytes(&mut decoder, std::mem::take(&mut spare))?
        {
            spare = writer.write_owned(bytes)?;
            continue;
        }
        let Some(chunk) = decoder.next_chunk()? else { break };
        let end = position + chunks::len(&chunk) as u64;
        let within = |bound: u64| (bound.clamp(position, end) - position) as usize;
        writer.write_part(chunk, within(span.start)..within(span.end.unwrap_or(u64::MAX)))?;
        writer.pass_on()?;
        position = end;
    }
    check_within(span, position)
}

/// The array of one axis that `span` cuts from the elements of `array`.
fn flat_part(mut array: ArrayInfo, span: Span) -> Result<ArrayInfo> {
    // `ArrayInfo::count` refuses an array too large for memory, whose parts can still be read.
    let len = array.shape.iter().map(|&length| length as u64).product::<u64>();
    check_within(span, len)?;
    let part_len = usize::try_from(span.end.unwrap_or(len) - span.start);
    array.shape = vec![part_len.context("the range is too long for this machine")?];
    // The two floats of a complex number count as two elements, which a range may part.
    if array.is_complex() {
        array.descr = None;
    }
    Ok(array.with_fortran_order(false))
}

fn check_within(span: Span, len: u64) -> Result<()> {
    if span.end.unwrap_or(span.start) > len {
        bail!("the range passes the end of the data, which is 0..{len}");
    }
    Ok(())
}
