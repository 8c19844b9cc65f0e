//! Plain bitmaps as bitvec's `BitSlice`.

use crate::{Member, SetOf};
use alloc::vec::Vec;
use bitvec::field::BitField;
use bitvec::index::BitIdx;
use bitvec::order::BitOrder;
use bitvec::slice::BitSlice;
use bitvec::store::BitStore;
use lowent_kernels::Result;

impl<M: Member> SetOf<M, Vec<u8>> {
    /// The places of the ones in `bits`, whose order is `Lsb0` or `Msb0`.
    ///
    /// ```
    /// use bitvec::prelude::*;
    ///
    /// let set = lowent_set::Set::from_bits([0b1010_0000u8, 1].view_bits::<Msb0>())?;
    /// assert_eq!(set.to_vec(), [0, 2, 15]);
    /// # Ok::<(), lowent_set::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`from_words`](Self::from_words).
    pub fn from_bits<T: BitStore, O: BitOrder>(bits: &BitSlice<T, O>) -> Result<Self>
    where
        BitSlice<T, O>: BitField,
    {
        let is_lowest_first = O::at::<u8>(BitIdx::MIN).into_inner() == 0;
        Self::from_word_iter(bits.chunks(64).map(|word| match is_lowest_first {
            true => word.load_le::<u64>(),
            false => word.load_be::<u64>().reverse_bits() >> (64 - word.len()),
        }))
    }
}

impl<M: Member, B: AsRef<[u8]>> SetOf<M, B> {
    /// Sets the bit of each member in `bits`. [`union_into_words`](Self::union_into_words) is faster.
    ///
    /// # Errors
    ///
    /// As for that call.
    pub fn union_into_bits<T: BitStore, O: BitOrder>(
        &self,
        bits: &mut BitSlice<T, O>,
    ) -> Result<()> {
        self.check_room(bits.len() as u64)?;
        let mut done = 0;
        self.form().for_each_range(|range| {
            // Only damaged bytes give ranges that go back or reach too far.
            if *range.start() >= done && *range.end() < bits.len() as u64 {
                bits[*range.start() as usize..=*range.end() as usize].fill(true);
                done = range.end() + 1;
            }
        });
        Ok(())
    }
}
