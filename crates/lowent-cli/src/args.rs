//! The arguments, and their help.

use crate::location::Location;
use crate::suffix::{Suffix, USUAL_SUFFIX};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum, ValueHint};
use lowent::{Codec, FileShape, Kind, Options, View};
use std::str::FromStr;

const USAGE: &str = "\
lowent [OPTIONS] [FILE]...    FILE to FILE.lwt; takes --as, as compress does
       lowent <COMMAND>              `lowent help COMMAND` has its options";

/// With the commands and the options, this must fit a screen of 24 lines.
const HELP: &str = "{about}\n{usage-heading} {usage}\n\n{subcommands}\n\n{options}";

const COMPRESS_EXAMPLES: &str = "\
Examples:
  lowent compress *.pbm
  lowent compress field.npy
  lowent compress --as f32le --shape -1,241,480 wind.raw
  lowent compress --as list ids.txt -o ids.lwt
  sensor-dump | lowent compress --as u16le -T0 > readings.lwt";

const DECOMPRESS_EXAMPLES: &str = "\
Examples:
  lowent decompress mask.pbm.lwt
  lowent decompress ids.lwt --range 1000..1010
  cat a.lwt b.lwt | lowent decompress > both";

const CCSDS_EXAMPLES: &str = "\
Examples:
  lowent ccsds -n 16 -j 32 -r 128 -m field.raw field.aec
  lowent ccsds -d -n 16 -j 32 -r 128 -m --samples 405900 field.aec field.raw";

const KINDS: [&str; 23] = [
    "auto", "bits", "bytes", "pbm", "list", "u8", "i8", "u16le", "u16be", "i16le", "i16be",
    "u32le", "u32be", "i32le", "i32be", "u64le", "u64be", "i64le", "i64be", "f32le", "f32be",
    "f64le", "f64be",
];

/// Compresses low-entropy data: arrays, masks, sparse bitmaps, sorted sets, runs
#[derive(Parser)]
#[command(name = "lowent", version, propagate_version = true, override_usage = USAGE, help_template = HELP)]
#[command(args_conflicts_with_subcommands = true, args_override_self = true)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Option<Command>,
    #[command(flatten)]
    pub(crate) plain: PlainArgs,
}

/// The arguments without a subcommand, which are those of zstd and gzip.
#[derive(Args)]
pub(crate) struct PlainArgs {
    #[arg(short = 'z', long, hide = true, overrides_with_all = ["decompress", "test", "list"])]
    compress: bool,
    /// Decompress
    #[arg(short, long, alias = "uncompress")]
    pub(crate) decompress: bool,
    /// Check compressed files
    #[arg(short, long)]
    pub(crate) test: bool,
    /// List the sizes of compressed files
    #[arg(short, long)]
    pub(crate) list: bool,

    #[arg(long, hide = true)]
    ultra: bool,
    #[arg(short, long, hide = true, overrides_with = "quiet")]
    pub(crate) verbose: bool,
    #[arg(short = 'n', long, hide = true)]
    no_name: bool,
    #[command(flatten)]
    pub(crate) compress_args: CompressArgs,
}

impl Cli {
    /// The parser, with the options that the first page of help has no room for hidden there.
    pub(crate) fn parser() -> clap::Command {
        let hidden = [
            "kind",
            "shape",
            "codec",
            "format_version",
            "level",
            "keep",
            "inputs",
            "recursive",
            "suffix",
            "no_progress",
        ];
        let command = hidden
            .iter()
            .fold(Self::command(), |command, id| command.mut_arg(id, |arg| arg.hide(true)));
        command.mut_arg("best", |best| {
            best.help("Level 9: the smallest. -1 is the fastest, -3 the default")
        })
    }
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Compress each FILE to FILE.lwt
    #[command(after_help = COMPRESS_EXAMPLES)]
    Compress(Box<CompressArgs>),
    /// Decompress each FILE.lwt to FILE
    #[command(after_help = DECOMPRESS_EXAMPLES)]
    Decompress(DecompressArgs),
    /// Say how small a file can get, and with what
    #[command(after_help = "Example:\n  lowent analyze ids.txt --plot ids.svg")]
    Analyze(AnalyzeArgs),
    /// Check compressed files, and list their frames and blocks
    #[command(after_help = "Example:\n  lowent inspect ids.txt.lwt --json")]
    Inspect(InspectArgs),
    /// Write or read a CCSDS 121.0-B-3 stream, as libaec's aec does
    #[command(after_help = CCSDS_EXAMPLES)]
    Ccsds(CcsdsArgs),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(lowent completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// What `compress` and `decompress` share.
#[derive(Args)]
pub(crate) struct Files {
    /// The inputs; - is standard input
    #[arg(value_name = "FILE", default_value = "-", value_hint = ValueHint::FilePath)]
    pub(crate) inputs: Vec<Location>,
    /// Write to this file; - is standard output
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub(crate) output: Option<Location>,
    /// Write to standard output
    #[arg(short = 'c', long, alias = "to-stdout", conflicts_with = "output")]
    pub(crate) stdout: bool,
    /// Threads; 0 is one for each core
    #[arg(short = 'T', long, default_value_t = 1)]
    pub(crate) threads: usize,
    /// Overwrite files that exist
    #[arg(short, long)]
    pub(crate) force: bool,
    /// Remove the input once the output is on disk; -k keeps it
    #[arg(long = "rm")]
    pub(crate) remove: bool,
    /// Keep the inputs, which is the default
    #[arg(short, long, overrides_with = "remove")]
    keep: bool,
    /// Show no progress bar and no summary
    #[arg(short, long)]
    pub(crate) quiet: bool,
    /// Show no progress bar
    #[arg(long)]
    no_progress: bool,
    /// Take the files under each folder too, without following links
    #[arg(short, long)]
    pub(crate) recursive: bool,
    /// What the names of compressed files end in
    #[arg(short = 'S', long, default_value = USUAL_SUFFIX, allow_hyphen_values = true)]
    pub(crate) suffix: Suffix,
}

impl Files {
    pub(crate) fn shows_progress(&self) -> bool {
        !self.quiet && !self.no_progress
    }
}

#[derive(Args)]
pub(crate) struct CompressArgs {
    /// How to read the input. A list comes back as the same numbers, all else as the same bytes
    #[arg(long = "as", default_value = "auto", value_parser = kinds())]
    pub(crate) kind: InputKind,
    /// The lengths of the axes of an input whose type --as names, such as 6,241,480. The first may be -1
    #[arg(long, value_name = "LENGTHS", allow_hyphen_values = true)]
    pub(crate) shape: Option<FileShape>,
    /// Force a codec
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = codecs())]
    pub(crate) codec: Codec,
    /// From 1, the fastest, to 9, the smallest; also written -1 to -9 [default: 3]
    #[arg(long, value_name = "N", overrides_with_all = ["best", "level"])]
    level: Option<u64>,
    /// Level 1
    #[arg(long, hide = true, num_args = 0..=1, require_equals = true, overrides_with_all = ["best", "level", "fast"])]
    fast: Option<Option<u64>>,
    /// Level 9, which is many times slower to write and to read
    #[arg(long)]
    best: bool,
    /// Write this version of the format, and not the newest. lowent 0.2 reads version 2
    #[arg(long, value_name = "N", value_parser = format_versions(), allow_negative_numbers = true)]
    pub(crate) format_version: Option<u8>,
    /// Whether nothing but errors and notices goes with a stream to standard output, as under tar.
    #[arg(skip)]
    pub(crate) is_filter: bool,
    #[command(flatten)]
    pub(crate) files: Files,
}

impl CompressArgs {
    /// The level that was asked for. As in zstd, 0 is the default; and zstd's higher levels are the highest.
    pub(crate) fn level(&self) -> Option<u8> {
        let (fastest, best) = Options::LEVELS.into_inner();
        match self.level {
            _ if self.best => Some(best),
            _ if self.fast.is_some() => Some(fastest),
            None | Some(0) => None,
            Some(level) => Some(level.min(best.into()) as u8),
        }
    }
}

#[derive(Args)]
pub(crate) struct DecompressArgs {
    /// Give only the bytes, or a list's or an array's numbers, from A (counting from 0) to just before
    /// B; to standard output unless -o is given. A or B may be left out
    #[arg(long, value_name = "A..B", conflicts_with = "remove")]
    pub(crate) range: Option<Span>,
    #[command(flatten)]
    pub(crate) files: Files,
}

#[derive(Args)]
pub(crate) struct AnalyzeArgs {
    /// The input; - is standard input
    #[arg(default_value = "-", value_hint = ValueHint::FilePath)]
    pub(crate) file: Location,
    /// How to read the input. Here auto tries a list and the integers too
    #[arg(long = "as", default_value = "auto", value_parser = kinds())]
    pub(crate) kind: InputKind,
    /// Print the report as JSON
    #[arg(long)]
    pub(crate) json: bool,
    /// Draw the run lengths and the sizes
    #[arg(long, value_name = "OUT.svg", value_hint = ValueHint::FilePath)]
    pub(crate) plot: Option<Location>,
    /// Overwrite the plot if it exists
    #[arg(short, long)]
    pub(crate) force: bool,
}

#[derive(Args)]
pub(crate) struct InspectArgs {
    /// The compressed files; - is standard input
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    pub(crate) files: Vec<Location>,
    /// Print the list as JSON
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Args)]
pub(crate) struct CcsdsArgs {
    /// Decode
    #[arg(short)]
    pub(crate) decode: bool,
    /// Bits in a sample, 1 to 32
    #[arg(short = 'n', default_value_t = 8)]
    pub(crate) bits: u32,
    /// Samples in a block: 8, 16, 32 or 64; with -d, any even number
    #[arg(short = 'j', value_name = "J", default_value_t = 8)]
    pub(crate) block: u32,
    /// Blocks from one reference sample to the next: 1 to 4096, or more with -d
    #[arg(short = 'r', value_name = "R", default_value_t = 2)]
    pub(crate) interval: u32,
    /// Samples are signed
    #[arg(short)]
    pub(crate) signed: bool,
    /// Samples are big-endian
    #[arg(short = 'm')]
    pub(crate) big_endian: bool,
    /// A sample of 17 to 24 bits takes three bytes, not four
    #[arg(short = '3')]
    pub(crate) three_bytes: bool,
    /// Code the samples as they are, without prediction
    #[arg(short = 'N')]
    pub(crate) no_preprocessing: bool,
    /// Use the restricted set of code options
    #[arg(short = 't')]
    pub(crate) restricted: bool,
    /// Pad each interval to a whole byte
    #[arg(short)]
    pub(crate) pad: bool,
    /// Decode exactly this many samples, not whole blocks
    #[arg(long, value_name = "N", requires = "decode")]
    pub(crate) samples: Option<u64>,
    /// Which of equally good codes to write [default: libaec, or official with -p]
    #[arg(long, value_name = "RULE")]
    pub(crate) ties: Option<Ties>,
    /// Overwrite OUT if it exists
    #[arg(short, long)]
    pub(crate) force: bool,
    /// The buffer size of aec, which changes no output.
    #[arg(short = 'b', value_name = "SIZE", hide = true)]
    _buffer: Option<u64>,
    /// The input; - is standard input
    #[arg(value_name = "IN", value_hint = ValueHint::FilePath)]
    pub(crate) input: Location,
    /// The output; - is standard output
    #[arg(value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub(crate) output: Location,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Ties {
    Libaec,
    Official,
}

/// The value of `--as`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum InputKind {
    List,
    File(View),
}

fn kinds() -> impl TypedValueParser<Value = InputKind> {
    PossibleValuesParser::new(KINDS).try_map(|name| match name.as_str() {
        "list" => Ok(InputKind::List),
        view => view.parse().map(InputKind::File),
    })
}

fn codecs() -> impl TypedValueParser<Value = Codec> {
    let names = Kind::Bits.codecs().iter().map(Codec::to_string);
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

fn format_versions() -> impl TypedValueParser<Value = u8> {
    let numbers = Options::FORMAT_VERSIONS.map(|version| version.to_string());
    PossibleValuesParser::new(numbers).try_map(|number| number.parse())
}

/// The value of `--range`.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub(crate) start: u64,
    pub(crate) end: Option<u64>,
}

impl FromStr for Span {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORM: &str = "write it as A..B, A.. or ..B, with whole numbers from 0";
        let bound = |text: &str| (!text.is_empty()).then(|| text.parse().or(Err(FORM))).transpose();
        let (start, end) = text.split_once("..").ok_or(FORM)?;
        let (start, end) = (bound(start)?.unwrap_or(0), bound(end)?);
        if end.is_some_and(|end| end < start) {
            return Err("it ends before it starts");
        }
        Ok(Self { start, end })
    }
}
