//! A block of a set: the form Positions, from and to its members.

use crate::chooser::Chooser;
use crate::coded::Coded;
use crate::context::Context;
use crate::masks::without_zeros;
use crate::payload::{Name, Payload};
use crate::positions::{self, Positions, Runs, Target, worth_trying};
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
    Coded::new(members.len(), context, |context, out| {
        let (try_gaps, try_runs) = worth_trying(members.len() as u64, breaks + 1, span, context);
        let runs = try_runs.then(|| runs_of(gaps[0], &gaps[1..]));
        let positions = Positions { gaps: try_gaps.then_some(&gaps), runs, set_gaps: Some(&gaps) };
        let mut chooser = Chooser::new(context.profile, out);
        chooser.try_now(|out| positions::write(&positions, context, out));
        // A tree's model can outweigh a few wide gaps. A set has no stored form to fall back on, but
        // a Golomb code takes at worst about 8 bytes a member.
        if context.codec == Codec::Huffman && chooser.size_to_beat() > size_of_val(&gaps[..]) {
            let in_golomb = Context { codec: Codec::Golomb, ..context };
            chooser.try_now(|out| positions::write(&positions, in_golomb, out));
        }
        chooser.finish();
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
