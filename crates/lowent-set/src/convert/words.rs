//! Plain bitmaps as words.

use crate::algebra::union_into;
use crate::chunk::CHUNK_LEN;
use crate::kernels::bits::{count_ones, positions};
use crate::packer::Packer;
use crate::room::SLACK;
use crate::{Member, SetOf};
use alloc::vec::Vec;
use lowent_kernels::{Error, Result, dispatch};

const CHUNK_WORDS: usize = CHUNK_LEN / 64;

impl<M: Member> SetOf<M, Vec<u8>> {
    /// The places of the ones in a bitmap, in which bit i is `words[i / 64] >> (i % 64) & 1`.
    ///
    /// ```
    /// let set = lowent_set::Set::from_words(&[0b101, 1])?;
    /// assert_eq!(set.to_vec(), [0, 2, 64]);
    ///
    /// let mut words = [0b10, 0];
    /// set.union_into_words(&mut words)?;
    /// assert_eq!(words, [0b111, 1]);
    /// # Ok::<(), lowent_set::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The place of each one must fit `M`. The error's [`offset`](Error::offset) is the first that does not.
    pub fn from_words(words: &[u64]) -> Result<Self> {
        Self::from_word_iter(words.iter().copied())
    }

    pub(super) fn from_word_iter(mut words: impl Iterator<Item = u64>) -> Result<Self> {
        let (mut packer, mut chunk, mut members) = (Packer::default(), Vec::new(), Vec::new());
        for key in 0u64.. {
            chunk.clear();
            chunk.extend(words.by_ref().take(CHUNK_WORDS).map(u64::to_le_bytes));
            if chunk.is_empty() {
                break;
            }
            let len = dispatch!(_ => count_ones(&chunk));
            members.resize(len + SLACK, 0);
            dispatch!(simd => positions(simd, chunk.as_flattened(), 0, len, &mut members));
            let first = key * CHUNK_LEN as u64 + u64::from(members[0]);
            if len > 0 && first > M::GREATEST {
                return Err(Error::invalid_input("a one's place has more than 32 bits").at(first));
            }
            packer.put_members(key, &members[..len]);
        }
        Ok(Self::written(packer.finish()))
    }
}

impl<M: Member, B: AsRef<[u8]>> SetOf<M, B> {
    /// Sets the bit of each member in a bitmap that is laid out as for [`from_words`](SetOf::from_words).
    ///
    /// # Errors
    ///
    /// The bitmap must reach the greatest member. Otherwise it is left as it was, and the error's
    /// [`offset`](Error::offset) is that member.
    pub fn union_into_words(&self, words: &mut [u64]) -> Result<()> {
        self.check_room(64 * words.len() as u64)?;
        union_into(self.form(), words);
        Ok(())
    }

    pub(super) fn check_room(&self, bits: u64) -> Result<()> {
        match self.form().greatest() {
            Some(greatest) if greatest >= bits => {
                Err(Error::invalid_input("the bitmap ends before the greatest member").at(greatest))
            }
            _ => Ok(()),
        }
    }
}
