//! Bytes as a bitmap whose lowest bits come first, as Arrow's do.

use super::{Bytes, Layout};
use crate::prelude::*;
use crate::{bits, masks};
use lowent_kernels::count_bits;

const BYTE: u8 = 10;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::View("bits-lowest-first"),
    since: Version::V2,
    may_nest: ANYWHERE,
};

/// Read in the wrong order, a run of bits breaks in two at each end that lies inside a byte.
pub(super) fn bid<'a>(block: &Bytes<'a>, context: Context) -> Option<Bid<'static, Bytes<'a>>> {
    /// The order tells if it leaves at most this share of the runs.
    const MAX_RUN_SHARE: f32 = 0.9;
    if !block.may_be_bits(context)
        || matches!(block.layout, Layout::Text)
        || block.bitmap().looks_independent()
    {
        return None;
    }
    let bitmap = block.bitmap();
    let mut sample: Vec<u8> = bits::byte_sample(block.bytes).flatten().copied().collect();
    let highest_first = count_bits(&sample).runs as f32;
    masks::reverse_each_byte(&mut sample);
    let share = Some(count_bits(&sample).runs as f32 / highest_first)
        .filter(|&share| share < MAX_RUN_SHARE)?;
    let cost = bits::price_mask(
        bitmap.len,
        bitmap.counts.ones as f32,
        share * bitmap.counts.runs as f32,
        context.for_positions(),
    );
    Bid::new(cost, |block: &Bytes, context, out| write(block.bytes, context.for_positions(), out))
}

fn write(bytes: &[u8], context: Context, out: &mut Vec<u8>) {
    out.push(BYTE);
    bits::write_mask(&mut bytes.to_vec(), 8 * bytes.len(), context, out);
}

pub(super) fn read(payload: &mut Payload, context: Context, _: u8, out: &mut [u8]) -> Result<()> {
    bits::read(payload, context, 8 * out.len(), out).map(|()| masks::reverse_each_byte(out))
}
