//! The first stage by itself. The coder never builds this sequence; it only walks through it.

use crate::{Error, Msb0, Parameters, Result, zero_bits};
use lowent_bits::bitvec::{order::BitOrder, slice::BitSlice, store::BitStore, vec::BitVec};

impl Parameters {
    /// The first stage: 0 for each block of zeros, and 1 followed by the block for any other.
    /// A last block that is short stays short.
    ///
    /// ```
    /// use lowent_ryabko::{Parameters, bitvec::prelude::*};
    ///
    /// let parameters = Parameters::new(0.125, 0.01)?;
    /// let coded = parameters.stage_one(bits![0, 0, 1, 0, 0, 0, 1]);
    /// assert_eq!(coded, bits![1, 0, 0, 1, 0, 1, 1]);
    /// assert_eq!(parameters.undo_stage_one(&coded, 7)?, bits![0, 0, 1, 0, 0, 0, 1]);
    /// # Ok::<(), lowent_ryabko::Error>(())
    /// ```
    pub fn stage_one<T: BitStore, O: BitOrder>(&self, bits: &BitSlice<T, O>) -> BitVec<u8, Msb0> {
        let mut coded = BitVec::new();
        for block in bits.chunks(self.block_len() as usize) {
            let any = block.any();
            coded.push(any);
            if any {
                coded.extend_from_bitslice(block);
            }
        }
        coded
    }

    /// The `len` bits whose [`stage_one`](Self::stage_one) is `coded`.
    ///
    /// # Errors
    /// If there are none, or they cannot be allocated.
    pub fn undo_stage_one<T: BitStore, O: BitOrder>(
        &self,
        coded: &BitSlice<T, O>,
        len: usize,
    ) -> Result<BitVec<u8, Msb0>> {
        const ENDS_EARLY: Error = Error::truncated("the first stage ends before its last block");
        let block_len = self.block_len() as usize;
        if len.div_ceil(block_len) > coded.len() {
            return Err(ENDS_EARLY);
        }
        let mut bits = zero_bits(len)?;
        let mut rest = coded;
        for block in bits.chunks_mut(block_len) {
            let (flag, after) = rest.split_first().ok_or(ENDS_EARLY)?;
            rest = after;
            if *flag {
                let stored = rest.get(..block.len()).ok_or(ENDS_EARLY)?;
                if stored.not_any() {
                    return Err(Error::corrupt("a block that is marked with a 1 holds only zeros"));
                }
                block.clone_from_bitslice(stored);
                rest = &rest[stored.len()..];
            }
        }
        if !rest.is_empty() {
            return Err(Error::corrupt("the first stage goes on after its last block"));
        }
        Ok(bits)
    }
}
