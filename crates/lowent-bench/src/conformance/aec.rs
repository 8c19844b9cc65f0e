//! lowent-aec against libaec, through their C functions.

use super::ccsds::{any_coder, patterns};
use super::same;
use crate::peers::libaec::{
    LARGEST_BLOCK_LIBAEC_READS, Library, Parameters, libaec, lowent, parameters,
};
use anyhow::{Context, Result, ensure};
use lowent_ccsds::{Ccsds, Flags};
use lowent_testkit::Source;

/// Near the end of its room libaec writes to a buffer of its own, which larger blocks overflow.
const LARGEST_BLOCK_LIBAEC_BUFFERS: u32 = 64;

pub(super) fn against_libaec() -> Result<String> {
    const CASES: usize = 3000;
    let mut source = Source::new(28);
    for case in 0..CASES {
        let coder = any_coder(&mut source);
        let len = source.any_magnitude(13) as usize;
        let samples = patterns(&coder, &source.signal(coder.bits(), len));
        let context = || format!("case {case}, {coder:?}");
        encoding(&mut source, &coder, &samples).with_context(context)?;
        if coder.block_size() <= LARGEST_BLOCK_LIBAEC_READS {
            decoding(&mut source, &coder, &samples).with_context(context)?;
        }
    }
    let refused = refusals(&mut source)?;
    Ok(format!(
        "{CASES} cases, at once and in pieces, whole and cut; {refused} parameters refused alike"
    ))
}

/// Lengths of input and of room, in whole units of these sizes.
fn any_lens(source: &mut Source, units: (usize, usize)) -> impl FnMut() -> (usize, usize) {
    let bits = [1, 4, 12].map(|most| 1 + source.below(most) as u32)[source.below(3) as usize];
    move || {
        let mut len = |unit| unit * (1 + source.any_magnitude(bits) as usize);
        (len(units.0), len(units.1))
    }
}

fn encoding(source: &mut Source, coder: &Ccsds, samples: &[u8]) -> Result<()> {
    let (parameters, mut stream) = (parameters(coder), vec![0; 2 * samples.len() + 4000]);
    let theirs = libaec().encode.at_once(parameters, samples, &mut stream);
    let mut ours = vec![0; stream.len()];
    stream.truncate(theirs.written()?);
    let lens = any_lens(source, (coder.bytes_per_sample(), 1));
    let outcome = lowent().encode.in_pieces(parameters, samples, &mut ours, lens);
    ensure!(outcome == theirs, "in pieces: {outcome:?}, not {theirs:?}");
    same("encoding in pieces", &ours[..outcome.written], &stream)?;

    if coder.block_size() > LARGEST_BLOCK_LIBAEC_BUFFERS {
        return Ok(());
    }
    for room in [stream.len(), stream.len() - 1, source.below(stream.len() as u64) as usize] {
        let [ours, theirs] = [lowent(), libaec()].map(|library| {
            let mut out = vec![0; room];
            let outcome = library.encode.at_once(parameters, samples, &mut out);
            (outcome.status, outcome.written, out)
        });
        ensure!(ours == theirs, "in a room of {room}: status {}, not {}", ours.0, theirs.0);
    }
    Ok(())
}

fn decoding(source: &mut Source, coder: &Ccsds, samples: &[u8]) -> Result<()> {
    let (parameters, size, mut stream) = (parameters(coder), coder.bytes_per_sample(), Vec::new());
    coder.encode_bytes(samples, &mut stream)?;
    let cut = &stream[..source.below(stream.len() as u64) as usize];
    let fewer = source.below(1 + (samples.len() / size) as u64) as usize * size;
    let more = samples.len() + 70 * coder.block_size() as usize * size;
    for (input, room) in
        [(&stream[..], samples.len()), (&stream, fewer), (&stream, more), (cut, more)]
    {
        let [mut theirs, mut at_once, mut in_pieces] = [(); 3].map(|()| vec![0; room]);
        let expected = libaec().decode.at_once(parameters, input, &mut theirs);
        let outcomes = [
            lowent().decode.at_once(parameters, input, &mut at_once),
            lowent().decode.in_pieces(
                parameters,
                input,
                &mut in_pieces,
                any_lens(source, (1, size)),
            ),
        ];
        for (outcome, ours) in outcomes.into_iter().zip([at_once, in_pieces]) {
            // Where the room runs out first, each reads ahead in its own way.
            let reads_alike = outcome.read == expected.read || room < more;
            ensure!(
                reads_alike && outcome.written()? == expected.written()?,
                "{outcome:?}, not {expected:?}"
            );
            same("decoding", &ours, &theirs)?;
        }
    }
    // libaec's offsets lie before the padding, and are no use there.
    if !coder.flags().contains(Flags::PAD_INTERVALS) {
        let out = &mut vec![0; samples.len()];
        let offsets = libaec().decode.offsets(parameters, &stream, out);
        same(
            "the decoder's offsets",
            &lowent().decode.offsets(parameters, &stream, out),
            &offsets,
        )?;
        same(
            "the encoder's offsets",
            &lowent().encode.offsets(parameters, samples, &mut stream),
            &offsets,
        )?;
    }
    Ok(())
}

/// Returns how many of the parameters both encoders refused.
fn refusals(source: &mut Source) -> Result<usize> {
    let mut refused = 0;
    for _ in 0..2000 {
        let block = [8, 16, 32, 64, 1 + source.below(130)][source.below(5) as usize];
        let parameters: Parameters =
            [source.below(35), block, 1 + source.below(4500), source.below(256)]
                .map(|number| number as u32);
        let status =
            |library: Library| library.encode.at_once(parameters, &[0; 12], &mut [0; 4000]).status;
        let (ours, theirs) = (status(lowent()), status(libaec()));
        ensure!(ours == theirs, "{parameters:?} give {ours}, not {theirs}");
        refused += usize::from(ours != 0);
    }
    ensure!(refused > 0, "no parameters were refused");
    Ok(refused)
}
