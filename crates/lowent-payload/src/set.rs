//! A block of a set: the form Positions, from and to its members.

use crate::coded::Coded;
use crate::context::Context;
use crate::masks::without_zeros;
use crate::payload::{Name, Payload};
use crate::positions::{self, Counts, Positions, Runs, Target};
use crate::settings::Codec;
use lowent_bits::Result;
use lowent_kernels::{Lane, dispatch};

/// The index of the first value that is not above the one before.
pub fn first_disorder<T: Lane>(values: &[T]) -> Option<usize> {
    let pairs = || values.iter().zip(values.get(1..).unwrap_or_default());
    let any = dispatch!(_ => pairs().fold(false, |any, (before, value)| any | (before >= value)));
    any.then(|| pairs().position(|(before, value)| before >= value).map(|index| index + 1))?
}

/// Codes one or more members, which strictly increase.
pub fn encode_set<T: Lane>(members: &[T], context: Context) -> Coded {
    let mut gaps: Vec<u64> = vec![members[0].into(); members.len()];
    let breaks = dispatch!(_ => {
        let mut breaks = 0;
        for ((gap, before), member) in gaps[1..].iter_mut().zip(members).zip(&members[1..]) {
            *gap = member.minus(*before).minus(1.into()).into();
            breaks += u64::from(*gap != 0);
        }
        breaks
    });
    let span = members[members.len() - 1].minus(members[0]).into() as f64 + 1.0;
    let counts = Counts { count: members.len() as f64, runs: breaks as f64 + 1.0, span };
    let (all_gaps, runs) = (|| gaps.as_slice().into(), || runs_of(gaps[0], &gaps[1..]));
    let positions = Positions { counts, gaps: &all_gaps, runs: &runs, set_gaps: Some(&gaps) };
    Coded::new(members.len(), context, |context, out| {
        positions::write(&positions, context.for_positions(), out);
        // A tree's model can outweigh a few wide gaps. A set has no stored form to fall back on, but
        // a Golomb code takes at worst about 8 bytes a member.
        if context.codec == Codec::Huffman && out.len() > size_of_val(&gaps[..]) {
            let mut in_golomb = Vec::new();
            positions::write(&positions, context.forced(Codec::Golomb), &mut in_golomb);
            if in_golomb.len() < out.len() {
                *out = in_golomb;
            }
        }
    })
}

fn runs_of(first: u64, gaps: &[u64]) -> Runs<u64> {
    let (mut lengths, spaces) = without_zeros(gaps);
    let joined: usize = lengths.iter().map(|&length| length as usize).sum();
    lengths.push((gaps.len() - spaces.len() - joined) as u32);
    let later = lengths[1..].iter().map(|&length| length.into()).collect();
    Runs { first, first_length: lengths[0].into(), spaces, lengths: later }
}

/// Reads exactly as many members as `out` holds.
pub fn read_set(payload: &mut Payload, context: Context, out: &mut [u64]) -> Result<()> {
    payload.note(Name::View("set"));
    positions::read(payload, context, Target::Members(out))
}
