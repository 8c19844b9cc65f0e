//! Adaptive Golomb as a run code for bits, as T. Nguyen's "Lecture 7: Run-Length, Golomb, and
//! Tunstall Codes" suggests.

use crate::AdaptiveGolomb;
use alloc::vec::Vec;
use lowent_bits::bitvec::{order::BitOrder, slice::BitSlice, store::BitStore, vec::BitVec};
use lowent_bits::internal::end_of_padding;
use lowent_bits::{BitReader, Error, Msb0, Result, from_gaps, to_gaps};

impl AdaptiveGolomb {
    /// Appends `bits` as the runs before each `rare` bit. It needs no p, and follows one that drifts.
    ///
    /// The stream is that of [`encode`](Self::encode) for those runs, and then for the run at the
    /// end if that is not empty. It holds neither the length nor `rare`.
    ///
    /// ```
    /// use lowent_golomb::{AdaptiveGolomb, bitvec::prelude::*};
    ///
    /// let bits: BitVec = (0..10_000).map(|at| at % 97 == 0).collect();
    /// let mut bytes = Vec::new();
    /// AdaptiveGolomb::encode_bits(&bits, true, &mut bytes);
    /// assert!(bytes.len() < 120);
    /// assert_eq!(AdaptiveGolomb::decode_bits(&bytes, true, bits.len())?.0, bits);
    /// # Ok::<(), lowent_golomb::Error>(())
    /// ```
    pub fn encode_bits<T: BitStore, O: BitOrder>(
        bits: &BitSlice<T, O>,
        rare: bool,
        out: &mut Vec<u8>,
    ) {
        let mut runs = to_gaps(bits, rare);
        let last = bits.len() as u64 - runs.iter().map(|run| run + 1).sum::<u64>();
        runs.extend((last > 0).then_some(last));
        Self::encode(&runs, out);
    }

    /// Decodes `len` bits, and returns them with the number of bytes read.
    ///
    /// # Errors
    /// As [`decode`](Self::decode), or if a run overshoots `len` or the bits cannot be allocated.
    pub fn decode_bits(bytes: &[u8], rare: bool, len: usize) -> Result<(BitVec<u8, Msb0>, usize)> {
        let (mut state, mut reader) = (Self::new(), BitReader::<Msb0>::new(bytes));
        let (mut gaps, mut left) = (Vec::new(), len as u64);
        while left > 0 {
            let run = state.read(&mut reader)?;
            left = left.checked_sub(run).ok_or(Error::corrupt("a run overshoots the length"))?;
            if left > 0 {
                gaps.push(run);
                left -= 1;
            }
        }
        let read = end_of_padding(reader)?;
        Ok((from_gaps(&gaps, rare, len)?, read))
    }
}
