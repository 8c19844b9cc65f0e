//! Bits as the positions of the rarer kind.

use super::{Bitmap, clear_padding};
use crate::masks::places_to_gaps;
use crate::positions::{self, Positions, Runs, Target, worth_trying};
use crate::prelude::*;
use crate::thresholds::{FORK_RUNS_MUST_SAVE, MIN_TREE_BITS};
use lowent_kernels::{Mark, find_marks};

const OF_ONES: u8 = 3;
const OF_ZEROS: u8 = 4;
/// What `find_marks` needs beyond the marks themselves.
const SPARE: usize = 128;

pub(super) const METHOD: Method = Method {
    bytes: OF_ONES..=OF_ZEROS,
    name: |_| Name::None,
    since: Version::V1,
    may_nest: ANYWHERE,
};

pub(super) fn offer(bitmap: &Bitmap, context: Context, chooser: &mut Chooser) {
    // Dense bits without structure: gaps would be slow to find, and gain nothing over a tree. A few
    // are tried all the same, unless they are one of a tree's many bitmaps.
    let is_quicker_as_it_is = || {
        context.nesting.in_tree
            && !context.is_best()
            && bitmap.markov_bits() > (1.0 - FORK_RUNS_MUST_SAVE) * bitmap.entropy_bits()
    };
    let is_noise = bitmap.is_dense() && (bitmap.looks_independent() || is_quicker_as_it_is());
    if is_noise
        && context.codec == Codec::Auto
        && (context.nesting.in_tree || bitmap.len >= MIN_TREE_BITS && !bitmap.density_drifts())
    {
        return;
    }
    let (rare_bit, count) = bitmap.rare();
    let bit = |index: usize| bitmap.bytes[index / 8] & 0x80 >> (index % 8) != 0;
    let zero_ends = u64::from(!bit(0)) + u64::from(!bit(bitmap.len - 1));
    let run_count = if rare_bit { bitmap.counts.runs } else { bitmap.counts.runs + zero_ends - 1 };
    let (try_gaps, try_runs) = worth_trying(count, run_count, bitmap.len as f64, context);
    if try_gaps || try_runs {
        let gaps = try_gaps.then(|| gaps(bitmap, rare_bit, count));
        let runs = try_runs.then(|| runs(bitmap, rare_bit, run_count));
        let positions = Positions { gaps: gaps.as_deref(), runs, set_gaps: None };
        chooser.try_now(|out| {
            out.push(if rare_bit { OF_ONES } else { OF_ZEROS });
            positions::write(&positions, context.in_rows(None), out);
        });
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
