//! Dense bits, eight at a time as the symbols of a tree of bitmaps.

use super::{Bitmap, check_padding};
use crate::prelude::*;
use lowent_huffman::Huffman;
use std::sync::OnceLock;

const BYTE: u8 = 8;
/// A model that lists no values, and the padding and set-up of its streams.
const OVERHEAD: Cost = Cost::new(256.0, 3000.0);
const BYTE_NS: f32 = 1.3;
/// What the code for independent bits wastes on a byte.
const EXCESS_BITS: f32 = 0.075;
/// A code that is fitted to the bytes comes to about this times their entropy.
const OVER_ENTROPY: f32 = 1.012;
/// Densities are rounded to so many steps, which costs under 0.1% where the bits are dense.
const DENSITY_STEPS: usize = 64;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Code("huffman"),
    since: Version::V2,
    may_nest: ANYWHERE,
};

/// With a code for independent bits, which is ready.
pub(super) fn bid<'a>(bitmap: &Bitmap<'a>, _: Context) -> Option<Bid<'static, Bitmap<'a>>> {
    let (density, bytes) = (bitmap.counts.ones as f32 / bitmap.len as f32, bitmap.len as f32 / 8.0);
    // A byte takes a bit at least, which tells on sparse bits.
    let bits =
        (bitmap.entropy_bits() + EXCESS_BITS * bytes).max(bytes + 0.8 * bitmap.entropy_bits());
    Bid::new(Cost::new(bits, BYTE_NS * bytes) + OVERHEAD, move |bitmap: &Bitmap, _, out| {
        write(for_independent_bits(density), bitmap.bytes, out);
    })
}

/// With a code that is fitted to the bytes.
pub(super) fn bid_own_bytes<'a>(
    bitmap: &Bitmap<'a>,
    context: Context,
) -> Option<Bid<'static, Bitmap<'a>>> {
    /// Its list of up to 256 bytes, and the fitting.
    const MODEL: Cost = Cost::new(2048.0, 100_000.0);
    let bytes = bitmap.bytes.len();
    // A fork's bitmap has no bytes of its own, so only its runs can make some bytes likelier.
    let is_hopeless = context.nesting.in_tree && bitmap.looks_independent()
        || context.score(MODEL, bitmap.len) > bitmap.entropy_bits() / 8.0 && !context.is_forced();
    if bytes == 0 || is_hopeless {
        return None;
    }
    // Both entropies come from one sample, whose noise then cancels.
    let [as_symbols, as_bits] = bitmap.byte_entropies();
    let bits =
        OVER_ENTROPY * (as_bits > 0.0).then(|| as_symbols / as_bits)? * bitmap.entropy_bits();
    let cost = Cost::new(bits.max(bytes as f32), BYTE_NS * bytes as f32) + MODEL + OVERHEAD;
    Bid::new(cost, |bitmap: &Bitmap, _, out| write(&Huffman::fit(bitmap.bytes), bitmap.bytes, out))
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
