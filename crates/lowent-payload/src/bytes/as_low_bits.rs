//! Bytes as a bitmap whose lowest bits come first, as Arrow's do.

use super::{Bytes, Layout};
use crate::prelude::*;
use crate::thresholds::LOW_BITS_RUN_SHARE;
use crate::{bits, masks};
use lowent_kernels::count_bits;

const BYTE: u8 = 10;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::View("bits-lowest-first"),
    since: Version::V2,
    may_nest: ANYWHERE,
};

pub(super) fn offer(block: &Bytes, context: Context, chooser: &mut Chooser) {
    if matches!(block.layout, Layout::Unknown | Layout::Bits) && is_lowest_first(block) {
        chooser.try_now(|out| write(block.bytes, context, out));
    }
}

fn write(bytes: &[u8], context: Context, out: &mut Vec<u8>) {
    out.push(BYTE);
    bits::write_mask(&mut bytes.to_vec(), 8 * bytes.len(), context, out);
}

/// Read in the wrong order, a run of bits breaks in two at each end that lies inside a byte.
fn is_lowest_first(block: &Bytes) -> bool {
    let bitmap = block.bitmap();
    !bitmap.looks_independent() && {
        let mut sample: Vec<u8> = bitmap.byte_sample().flatten().copied().collect();
        let highest_first = count_bits(&sample).runs;
        masks::reverse_each_byte(&mut sample);
        (count_bits(&sample).runs as f64) < LOW_BITS_RUN_SHARE * highest_first as f64
    }
}

pub(super) fn read(payload: &mut Payload, context: Context, _: u8, out: &mut [u8]) -> Result<()> {
    bits::read(payload, context, 8 * out.len(), out).map(|()| masks::reverse_each_byte(out))
}
