//! The split layout: the bits of Golomb codewords as three streams that decode in parallel.

mod decode;
mod encode;
mod join;
mod masked;
mod moduli;
mod quotients;
mod shorts;

pub use decode::SplitReader;
pub use encode::encode_split;
pub use moduli::{Moduli, RUNGS, rung_modulus};

use crate::Golomb;
use alloc::vec::Vec;
use lowent_bits::{Result, Word};
use lowent_kernels::{Slice, SliceMut};

/// Quotients from here on go to the side list.
pub(crate) const ESCAPE: u64 = 64;
/// Values in one vector step. Their fixed parts fill whole bytes.
const GROUP: usize = 16;
/// Values whose quotients are staged together, in the first-level cache.
const CHUNK: usize = 512;

impl Golomb {
    /// Appends `values` in the [split layout](crate#the-split-layout).
    ///
    /// The bytes hold neither m nor the number of values: the caller keeps both.
    pub fn encode_split<W: Word>(&self, values: &[W], bytes: &mut Vec<u8>) {
        encode_split(
            &Moduli::single(*self),
            W::slice(values).map_or_else(Slice::U64, Slice::U32),
            bytes,
        );
    }

    /// Fills `values` from what [`encode_split`](Self::encode_split) wrote for as many values, and
    /// returns the number of bytes read. Other data may follow them.
    ///
    /// # Errors
    /// If the bytes end early, break a rule of the layout or hold another number of values, or if a
    /// value does not fit `W`. `values` then holds anything.
    pub fn decode_split<W: Word>(&self, bytes: &[u8], values: &mut [W]) -> Result<usize> {
        let mut reader = SplitReader::new(Moduli::single(*self), bytes, values.len())?;
        reader.read_slice(W::slice_mut(values).map_or_else(SliceMut::U64, SliceMut::U32))?;
        reader.finish()
    }
}
