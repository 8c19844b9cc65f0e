//! Dense bits, eight at a time as the symbols of a tree of bitmaps.

use super::{Bitmap, check_padding};
use crate::prelude::*;
use crate::thresholds::{CODING_MUST_SAVE, MIN_TREE_BITS, OWN_BYTES_MUST_SAVE, TREE_OVER_ENTROPY};
use lowent_huffman::Huffman;
use std::sync::OnceLock;

const BYTE: u8 = 8;
/// About the bytes of a model that lists no values, and of the padding of its streams.
const OVERHEAD: usize = 32;
/// Densities are rounded to so many steps, which costs under 0.1% where the bits are dense.
const DENSITY_STEPS: usize = 64;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Code("huffman"),
    since: Version::V2,
    may_nest: ANYWHERE,
};

pub(super) fn offer<'a>(bitmap: &'a Bitmap<'a>, context: Context, chooser: &mut Chooser<'a>) {
    let is_forced = context.codec == Codec::Huffman;
    if !(is_forced || bitmap.is_dense() && bitmap.len >= MIN_TREE_BITS) {
        return;
    }
    let size_of = |bits: f32| (TREE_OVER_ENTROPY * bits / 8.0) as usize + OVERHEAD;
    let size = size_of(bitmap.entropy_bits() as f32);
    if (size as f32) < (1.0 - CODING_MUST_SAVE) * bitmap.bytes.len() as f32 || is_forced {
        let density = bitmap.counts.ones as f32 / bitmap.len as f32;
        chooser.offer(size, move |out| write(for_independent_bits(density), bitmap.bytes, out));
    }
    // A fork's bitmap has no bytes of its own, so only its runs can make some bytes likelier.
    if !(context.nesting.in_tree && bitmap.looks_independent()) {
        let [as_symbols, as_bits] = bitmap.byte_entropies();
        if as_symbols < (1.0 - OWN_BYTES_MUST_SAVE) * as_bits {
            let size = size_of(as_symbols * bitmap.bytes.len() as f32) + 256;
            chooser.offer(size, |out| write(&Huffman::fit(bitmap.bytes), bitmap.bytes, out));
        }
    }
}

/// Fitting takes longer than coding a fork's bitmap, so each step's code is kept.
fn for_independent_bits(density: f32) -> &'static Huffman {
    static CODES: [OnceLock<Huffman>; DENSITY_STEPS] = [const { OnceLock::new() }; DENSITY_STEPS];
    let step = ((density * DENSITY_STEPS as f32) as usize).min(DENSITY_STEPS - 1);
    CODES[step].get_or_init(|| Huffman::for_bitmap((step as f32 + 0.5) / DENSITY_STEPS as f32))
}

fn write(code: &Huffman, bytes: &[u8], out: &mut Vec<u8>) {
    out.reserve(bytes.len());
    out.push(BYTE);
    code.write_model(out);
    code.encode(bytes, out).expect("the code has each of these bytes");
}

pub(super) fn read(
    payload: &mut Payload,
    _: Context,
    _: u8,
    len: usize,
    out: &mut [u8],
) -> Result<()> {
    let (code, model_len) = Huffman::read_model(payload.rest())?;
    payload.take(model_len as u64)?;
    let coded_len = code.decode(payload.rest(), out)?;
    payload.take(coded_len as u64)?;
    check_padding(len, out)
}
