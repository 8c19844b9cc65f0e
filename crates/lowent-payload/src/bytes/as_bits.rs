//! Bytes as a bitmap.

use super::{Bytes, Layout};
use crate::bits::{self, Bitmap};
use crate::prelude::*;
use crate::thresholds::{DENSE_RUNS_FLOOR, DENSE_RUNS_SHARE, SPARSE_RUNS_FLOOR};

const BYTE: u8 = 0;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::View("bits"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

pub(super) fn offer<'a>(block: &'a Bytes, context: Context, chooser: &mut Chooser<'a>) {
    if matches!(block.layout, Layout::Numbers(_) | Layout::Pbm(_)) {
        return;
    }
    let write = move |out: &mut Vec<u8>| {
        out.push(BYTE);
        bits::write(block.bitmap(), context, out);
    };
    if matches!(block.layout, Layout::Bits) || context.codec == Codec::Ryabko {
        chooser.conclude(write);
    } else if block.looks_like_bits() {
        chooser.try_now(write);
    } else {
        chooser.offer(likely_floor(block.bitmap()), write);
    }
}

/// Bytes that coding these bits is unlikely to get below.
fn likely_floor(bitmap: &Bitmap) -> usize {
    let is_dense = bitmap.counts.runs as f64 > DENSE_RUNS_SHARE * bitmap.len as f64;
    let is_even = is_dense || bitmap.looks_independent();
    (if is_even { DENSE_RUNS_FLOOR } else { SPARSE_RUNS_FLOOR } * bitmap.markov_bits() / 8.0)
        as usize
}

pub(super) fn read(payload: &mut Payload, context: Context, _: u8, out: &mut [u8]) -> Result<()> {
    bits::read(payload, context, 8 * out.len(), out)
}
