//! The gaps of a set as integers, with every transform of those: for clocks and grids.

use super::gaps::to_members;
use super::{Positions, Target};
use crate::ints;
use crate::lags::Lags;
use crate::prelude::*;
use crate::sequence::READ_LEN;
use lowent_kernels::sample_windows;

const BYTE: u8 = 6;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("gaps"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

/// The gaps that are looked at. Of as many geometric ones, about five are below half their median.
const SAMPLED_GAPS: usize = 15;

pub(super) fn bid<'a, W: Lane>(
    positions: &Positions<'a, W>,
    context: Context,
) -> Option<Bid<'static, Positions<'a, W>>> {
    let context = context.of_array(Some(Lags::default()), false);
    let gaps =
        positions.set_gaps.map(|gaps| &gaps[1..]).filter(|gaps| are_regular(gaps, context))?;
    Bid::new(ints::price_values(gaps, context), |positions: &Positions<W>, context, out| {
        let gaps = (positions.gaps)();
        out.push(BYTE);
        put_varint(out, gaps[0].into());
        ints::write(&gaps[1..], context, out);
    })
}

/// Whether gaps look like those of a clock, a grid or packed ids, and not like chance, which makes many short.
fn are_regular<W: Lane>(gaps: &[W], context: Context) -> bool {
    /// Shorter gaps have no room for idle bits between two fields.
    const MIN_PACKED_GAP: u64 = 1 << 8;
    if gaps.len() < SAMPLED_GAPS {
        return false;
    }
    let mut sample = [0u64; SAMPLED_GAPS];
    for (slot, window) in sample.iter_mut().zip(sample_windows(gaps.len(), SAMPLED_GAPS, 1)) {
        *slot = gaps[window.start].into();
    }
    sample.sort_unstable();
    let median = sample[SAMPLED_GAPS / 2];
    let are_alike = median > 0 && sample[1] >= median.div_ceil(2);
    are_alike
        || ints::common_factor(sample.iter().map(|gap| gap - sample[0])) > 1
        || median >= MIN_PACKED_GAP && ints::have_fields(gaps, context)
}

pub(super) fn read(
    payload: &mut Payload,
    context: Context,
    first: u64,
    target: Target,
) -> Result<()> {
    let Target::Members([slot, later @ ..]) = target else { return Err(UNKNOWN_METHOD) };
    if later.is_empty() {
        return Err(UNKNOWN_METHOD);
    }
    *slot = first;
    ints::read(payload, context, later)?;
    later.chunks_mut(READ_LEN).try_fold(first, |last, gaps| to_members(gaps, last)).map(drop)
}
