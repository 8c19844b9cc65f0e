//! Bits as the positions of the rarer kind.

use super::{Bitmap, clear_padding};
use crate::masks::places_to_gaps;
use crate::positions::{self, Counts, Positions, Runs, Target};
use crate::prelude::*;
use lowent_kernels::{Mark, find_marks};

const OF_ONES: u8 = 3;
const OF_ZEROS: u8 = 4;
/// What `find_marks` needs beyond the marks themselves.
const SPARE: usize = 128;
/// More rare bits than this are listed only if that promises less than this share of the bitmap. The adaptive
/// model's promise is 3% too good on noise.
const MAX_LISTED_ON_A_CHANCE: u64 = 1 << 19;
const HOPELESS_SHARE: f32 = 0.95;

pub(super) const METHOD: Method = Method {
    bytes: OF_ONES..=OF_ZEROS,
    name: |_| Name::None,
    since: Version::V1,
    may_nest: ANYWHERE,
};

pub(super) fn bid<'a>(bitmap: &Bitmap<'a>, context: Context) -> Option<Bid<'static, Bitmap<'a>>> {
    /// Below this share of rare bits, nothing else comes near gaps, so their drift need not be sampled.
    const DENSE_SHARE: f32 = 1.0 / 64.0;
    let count = Some(bitmap.rare().1).filter(|&count| count > 0)?;
    // Zeros have one run more or less than ones have.
    let counts = Counts {
        count: count as f64,
        runs: bitmap.counts.runs.min(count) as f64,
        span: bitmap.len as f64,
    };
    let mut cost = positions::price(counts, context)?;
    if !context.nesting.in_tree && count as f32 > DENSE_SHARE * bitmap.len as f32 {
        // A gap takes a bit at least.
        cost.bits = (bitmap.local_share() * cost.bits).max(cost.bits.min(count as f32));
    }
    // Listing millions of positions takes many times the block's memory. High levels would try it on noise.
    if count > MAX_LISTED_ON_A_CHANCE
        && cost.bits > HOPELESS_SHARE * bitmap.len as f32
        && !context.is_forced()
    {
        return None;
    }
    Bid::new(cost + Cost::of_pass::<u8>(bitmap.len / 4), write)
}

fn write(bitmap: &Bitmap, context: Context, out: &mut Vec<u8>) {
    let (rare_bit, count) = bitmap.rare();
    let bit = |index: usize| bitmap.bytes[index / 8] & 0x80 >> (index % 8) != 0;
    let zero_ends = u64::from(!bit(0)) + u64::from(!bit(bitmap.len - 1));
    let run_count = if rare_bit { bitmap.counts.runs } else { bitmap.counts.runs + zero_ends - 1 };
    let counts = Counts { count: count as f64, runs: run_count as f64, span: bitmap.len as f64 };
    let context = context.in_rows(None);
    if positions::price(counts, context).is_some() {
        let (gaps, runs) =
            (|| gaps(bitmap, rare_bit, count).into(), || runs(bitmap, rare_bit, run_count));
        out.push(if rare_bit { OF_ONES } else { OF_ZEROS });
        positions::write(
            &Positions { counts, gaps: &gaps, runs: &runs, set_gaps: None },
            context,
            out,
        );
    }
}

/// The gap before each rare bit.
fn gaps(bitmap: &Bitmap, rare_bit: bool, count: u64) -> Vec<u32> {
    let mut places = Vec::with_capacity(count as usize + SPARE);
    match &bitmap.ones {
        Some(ones) if rare_bit => places.extend_from_slice(ones),
        _ => find_marks(bitmap.bytes, bitmap.len, Mark::bit(rare_bit), false, &mut places),
    }
    places_to_gaps(&mut places);
    places
}

fn runs(bitmap: &Bitmap, rare_bit: bool, count: u64) -> Runs<u32> {
    let mut edges = Vec::with_capacity(2 * count as usize + SPARE);
    find_marks(bitmap.bytes, bitmap.len, Mark::Edges, !rare_bit, &mut edges);
    edges.resize(2 * count as usize, bitmap.len as u32);
    let lengths = |from: usize| {
        edges[from..].as_chunks().0.iter().map(|[start, end]| end - start - 1).collect()
    };
    let (first, first_length) = (edges[0].into(), (edges[1] - edges[0] - 1).into());
    Runs { first, first_length, spaces: lengths(1), lengths: lengths(2) }
}

pub(super) fn read(
    payload: &mut Payload,
    context: Context,
    byte: u8,
    len: usize,
    out: &mut [u8],
) -> Result<()> {
    positions::read(payload, context.in_rows(None), Target::Bitmap { len, bytes: out })?;
    if byte == OF_ZEROS {
        dispatch!(_ => out.iter_mut().for_each(|byte| *byte = !*byte));
        clear_padding(len, out);
    }
    Ok(())
}
