//! Positions as runs, with spaces and lengths in turn in one arithmetic stream, for the high levels.

use super::Counts;
use super::runs::read_head;
use super::{Positions, Runs, Target};
use crate::estimate::markov_bits;
use crate::models::{decode_ints, encode_ints};
use crate::prelude::*;
use crate::sequence::ARITHMETIC_NS;
use crate::sequence::{MAX_ARITHMETIC_LEN, Shape};

const BYTE: u8 = 2;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("runs"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

pub(super) fn bid<'a, W: Lane>(
    positions: &Positions<'a, W>,
    context: Context,
) -> Option<Bid<'static, Positions<'a, W>>> {
    /// The model learns how each space and length goes with the one before.
    const OVER_MARKOV: f32 = 0.97;
    let Counts { count, runs, span } = positions.counts;
    let may_gain = positions.counts.are_joined() || context.is_forced();
    if !context.effort().has_models || !may_gain || 2.0 * runs > MAX_ARITHMETIC_LEN as f64 {
        return None;
    }
    let bits = OVER_MARKOV * markov_bits(count, runs, span) as f32 + 48.0;
    Bid::new(
        Cost::new(bits, 2.0 * ARITHMETIC_NS * runs as f32),
        |positions: &Positions<W>, _, out| {
            let runs = (positions.runs)();
            runs.write_head(BYTE, out);
            // The runs are given up here, and the list is made at its final size: it may take 16 MiB.
            let pairs = runs.spaces.into_iter().zip(runs.lengths);
            let pairs = Vec::from_iter(pairs.map(|(space, length)| [space.into(), length.into()]))
                .into_flattened();
            put_counted(out, |out| encode_ints(&pairs, Shape::Pairs, out));
        },
    )
}

pub(super) fn read(payload: &mut Payload, _: Context, first: u64, target: Target) -> Result<()> {
    payload.note(Name::Code("arithmetic"));
    let (first_length, count) = read_head(payload, &target)?;
    if 2 * count > MAX_ARITHMETIC_LEN {
        return Err(UNKNOWN_METHOD);
    }
    let mut pairs = vec![[0; 2]; count];
    decode_ints(payload.counted()?, Shape::Pairs, pairs.as_flattened_mut())?;
    let (spaces, lengths) = pairs.into_iter().map(|[space, length]| (space, length)).unzip();
    Runs::<u64> { first, first_length, spaces, lengths }.fill(target)
}
