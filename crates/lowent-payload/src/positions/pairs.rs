//! Positions as runs, with spaces and lengths in turn in one arithmetic stream: for the best profile.

use super::runs::read_head;
use super::{Positions, Runs, Target};
use crate::models::{decode_ints, encode_ints};
use crate::prelude::*;
use crate::sequence::{MAX_ARITHMETIC_LEN, Shape};

const BYTE: u8 = 2;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("runs"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

pub(super) fn offer<W: Lane>(positions: &Positions<W>, context: Context, chooser: &mut Chooser) {
    if let Some(runs) = &positions.runs
        && context.is_best()
        && 2 * runs.spaces.len() <= MAX_ARITHMETIC_LEN
    {
        let pairs = runs.spaces.iter().zip(&runs.lengths);
        let pairs: Vec<u64> =
            pairs.flat_map(|(&space, &length)| [space.into(), length.into()]).collect();
        chooser.try_now(|out| {
            runs.write_head(BYTE, out);
            put_counted(out, |out| encode_ints(&pairs, Shape::Pairs, out));
        });
    }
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
