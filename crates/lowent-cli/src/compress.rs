//! `lowent compress`.

use crate::args::{CompressArgs, InputKind};
use crate::console::say;
use crate::failure::{Status, usage};
use crate::folders::{self, Wanted};
use crate::input::Input;
use crate::location::Location;
use crate::output::{Content, Output};
use crate::text::{alternatives, bytes_of, counted};
use crate::{batch, removal};
use anyhow::Result;
use lowent::{Kind, Options, Summary, View};
use lowent_cli::list::{ListReader, Notice};
use std::io::Read;
use std::path::Path;

/// Enough of a file to see whether it is a list.
const HEAD_LEN: u64 = 4096;
const TEXT_IS_LOST: &str = "a list gives back only its numbers, and this text holds more";

pub(crate) fn run(mut args: CompressArgs) -> Result<Status> {
    let options = options(&args)?;
    let listed = folders::expand(&mut args.files, Wanted::Plain);
    let output_of = |path: &Path| Ok(Location::Path(args.files.suffix.added_to(path)));
    Ok(listed.max(batch::for_each(&args.files, output_of, |from, to| {
        compress(from, to, &args, &options)
    })?))
}

fn options(args: &CompressArgs) -> Result<Options> {
    let (view, kind, codecs) = match args.kind {
        InputKind::List => (View::Auto, Kind::List.to_string(), Kind::List.codecs()),
        InputKind::File(view) => (view, view.to_string(), view.codecs()),
    };
    if !codecs.contains(&args.codec) {
        let (codec, codecs) = (args.codec, alternatives(codecs));
        return Err(usage(format!("--codec {codec} cannot serve --as {kind}; use {codecs}")));
    }
    let mut options = Options::new().view(view).codec(args.codec).threads(args.files.threads);
    if let Some(level) = args.level() {
        options = options.level(level);
    }
    if let Some(version) = args.format_version {
        options = options.format_version(version);
    }
    match (args.shape, view) {
        (None, _) => Ok(options),
        (Some(_), View::Auto | View::Bits | View::Pbm) => Err(usage(format!(
            "--shape needs --as with the type of the elements, such as u8 or f32le, not {kind}"
        ))),
        (Some(shape), _) => Ok(options.file_shape(shape)),
    }
}

fn compress(from: &Location, to: &Location, args: &CompressArgs, options: &Options) -> Result<()> {
    let mut input = Input::open(from)?;
    let mut output = Output::create(to, &input, Content::Compressed, args.files.force)?;
    if args.files.shows_progress() {
        input.show_progress();
    }
    let shows_summary = !(args.files.quiet || args.is_filter && *to == Location::Standard);
    let (mut remarks, mut loss) = (Vec::new(), None);
    let summary = if args.kind == InputKind::List {
        let mut numbers = ListReader::new(input.read_ahead());
        let mut encoder = options.list_encoder(&mut output)?;
        for number in &mut numbers {
            encoder.push(number?)?;
        }
        remarks.extend(numbers.notices().iter().map(Notice::to_string));
        loss = (numbers.has_comments() || !remarks.is_empty()).then_some(TEXT_IS_LOST);
        encoder.finish()?.1
    } else {
        let may_hint = args.kind == InputKind::File(View::Auto) && shows_summary;
        let mut head = Vec::new();
        Read::take(&mut input, HEAD_LEN).read_to_end(&mut head)?;
        if may_hint && starts_as_list(&head) {
            remarks.push("this looks like a list of numbers; see --as list".into());
        }
        let mut encoder = options.encoder(&mut output)?;
        input.write_to(&head, &mut encoder)?;
        encoder.finish()?.1
    };
    input.hide_progress();
    let output_name = output.name().to_owned();
    removal::finish(output, &input, &args.files, loss)?;

    for remark in remarks {
        say(format_args!("lowent: {}: {remark}", input.name()));
    }
    if shows_summary {
        let mut sizes = counted(input.bytes_read(), "byte");
        if args.kind == InputKind::List {
            sizes += &format!(" ({})", counted(summary.count, "number"));
        }
        let (size, entropy) = (counted(summary.size, "byte"), against_entropy(&summary));
        say(format_args!("{}: {sizes} -> {size} in {output_name}{entropy}", input.name()));
    }
    Ok(())
}

fn starts_as_list(bytes: &[u8]) -> bool {
    /// Other text may start with a few numbers, but hardly with so many.
    const ENOUGH: usize = 16;
    ListReader::new(bytes).map_while(Result::ok).nth(ENOUGH - 1).is_some()
}

fn against_entropy(summary: &Summary) -> String {
    match summary.entropy_bits {
        None => String::new(),
        Some(0.0) => "; the order-0 entropy is 0".into(),
        Some(bits) => {
            let (times, bytes) =
                (8.0 * summary.size as f64 / bits, counted(bytes_of(bits), "byte"));
            format!(", {times:.3} times the order-0 entropy of {bytes}")
        }
    }
}
