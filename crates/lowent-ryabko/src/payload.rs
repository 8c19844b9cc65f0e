//! Bits of any density, with the count from which their code follows.

use crate::probabilities::{CACHE_LEN, Probabilities};
use crate::stage_two::{BlockEncoder, decode_blocks};
use crate::{Error, Parameters, Result};
use alloc::vec::Vec;
use lowent_arith::Decoder;
use lowent_arith::internal::finish_payload;
use lowent_kernels::{Cursor, Mark, put_varint};

fn model_for(rare: u64, len: usize) -> Probabilities {
    Probabilities::new(Parameters::from_ratio(rare, len as u64), CACHE_LEN)
}

/// Appends the payload for the `len` bits of `bytes`, of which exactly `ones` are set.
pub fn encode_bits(bytes: &[u8], len: usize, ones: u64, out: &mut Vec<u8>) {
    assert!(bytes.len() == len.div_ceil(8) && ones <= len as u64);
    let zeros = len as u64 - ones;
    let (rare, inverted) = (ones.min(zeros), zeros < ones);
    put_varint(out, 2 * rare + u64::from(inverted));
    if rare > 0 {
        let model = model_for(rare, len);
        let blocks = BlockEncoder::new(core::mem::take(out), ());
        *out = blocks.push(&model, bytes, len, Mark::bit(!inverted)).close(&model).finish();
    }
}

/// Overwrites `out` with the `len` bits of the whole of `payload`, and zeros after them.
pub fn decode_bits(payload: &[u8], len: usize, out: &mut [u8]) -> Result<()> {
    assert!(out.len() == len.div_ceil(8));
    let mut cursor = Cursor::new(payload);
    let header = cursor.varint()?;
    if header > len as u64 {
        return Err(Error::corrupt("the rare bits are more than half of all"));
    }
    let (rare, inverted) = (header / 2, header % 2 == 1);
    out.fill(if inverted { 0xff } else { 0 });
    if let Some(last) = out.last_mut() {
        *last &= 0xff << (len.wrapping_neg() % 8);
    }
    let mut decoder = Decoder::new(cursor.rest());
    let found = match rare {
        0 => 0,
        _ => decode_blocks(&mut decoder, &model_for(rare, len), 0..len, u64::MAX, out)?.1,
    };
    finish_payload(decoder)?;
    if found != rare {
        return Err(Error::corrupt("the rare bits are not as many as stated"));
    }
    Ok(())
}
