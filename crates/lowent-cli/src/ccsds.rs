//! `lowent ccsds`: bare CCSDS 121.0-B-3 streams, with the flags and defaults of libaec's `aec`.

use crate::args::{CcsdsArgs, Ties};
use crate::failure::usage;
use crate::input::Input;
use crate::output::{Content, Output};
use anyhow::{Context, Result, bail};
use lowent::ccsds::{Ccsds, Flags, TieRule};

pub(crate) fn run(args: &CcsdsArgs) -> Result<()> {
    let coder = coder(args)?;
    code(&coder, args).with_context(|| args.input.input_name())
}

fn coder(args: &CcsdsArgs) -> Result<Ccsds> {
    let switches = [
        (args.signed, Flags::SIGNED),
        (args.three_bytes, Flags::THREE_BYTE),
        (args.big_endian, Flags::BIG_ENDIAN),
        (!args.no_preprocessing, Flags::PREPROCESS),
        (args.restricted, Flags::RESTRICTED),
        (args.pad, Flags::PAD_INTERVALS),
    ];
    let flags =
        switches.iter().filter(|(on, _)| *on).fold(Flags::NONE, |all, &(_, flag)| all | flag);
    // The usual builds of libaec write no padding, so the official data is the model for it.
    let tie_rule = match (args.ties, args.pad) {
        (Some(Ties::Official), _) | (None, true) => TieRule::Smallest,
        (Some(Ties::Libaec), _) | (None, false) => TieRule::Nearest,
    };
    let new = if args.decode { Ccsds::for_decoding } else { Ccsds::new };
    let coder = new(args.bits, args.block, args.interval, flags).map_err(usage)?;
    Ok(coder.with_tie_rule(tie_rule))
}

fn code(coder: &Ccsds, args: &CcsdsArgs) -> Result<()> {
    let (mut input, content) = if args.decode {
        (Input::open_compressed(&args.input)?, Content::Plain)
    } else {
        (Input::open(&args.input)?, Content::Compressed)
    };
    let mut output = Output::create(&args.output, &input, content, args.force)?;
    input.show_progress();
    if args.decode {
        let limit = args.samples.unwrap_or(u64::MAX);
        let count = coder.decode_stream(input, limit, &mut output)?;
        if args.samples.is_some() && count < limit {
            bail!("truncated data: the stream ends after {count} of {limit} samples");
        }
    } else {
        coder.encode_stream(input, &mut output)?;
    }
    output.finish()
}
