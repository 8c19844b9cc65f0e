//! Shannon's marker scheme.

use crate::bit_runs::{Collector, for_each_runs};
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use lowent_bits::bitvec::order::BitOrder;
use lowent_bits::bitvec::slice::BitSlice;
use lowent_bits::bitvec::store::BitStore;
use lowent_bits::bitvec::vec::BitVec;
use lowent_bits::internal::PackedBits;
use lowent_bits::{BitWriter, Error, Msb0, Result};
use lowent_kernels::bit_length;

const TOO_LARGE: Error = Error::corrupt("a numeral stands for a run of more than 64 bits");

/// Shannon's scheme, as Ryabko and Sharova describe it in "Fast Coding of Low-Entropy Sources".
///
/// A one is a marker of k zeros. The zeros between two ones are their number as a binary numeral,
/// counting only the numerals that do not contain the marker; no zeros have no numeral.
///
/// The code is decodable but not prefix-free, since a numeral may end in zeros. The decoder needs
/// the exact end of the coded form, which is therefore a bit sequence too.
///
/// ```
/// use lowent_rle::{Shannon, bitvec::prelude::*};
///
/// let mut bits = bitvec![0; 16];
/// bits.extend([true, false, false]);
/// let code = Shannon::new(4)?;
/// let coded = code.encode(&bits);
/// // 10000 contains the marker, so 16 is 10001.
/// assert_eq!(coded, bits![1, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0]);
/// assert_eq!(code.decode(&coded, 1000)?, bits);
/// # Ok::<(), lowent_rle::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Shannon {
    k: u32,
    /// `totals[d]` numerals have from 1 to d digits. The last is the first to pass every `u64`.
    totals: Vec<u128>,
}

impl Shannon {
    /// The scheme whose marker is `k` zeros.
    ///
    /// # Errors
    /// Unless `k` is from 2 to 32.
    pub fn new(k: u32) -> Result<Self> {
        if !(2..=32).contains(&k) {
            return Err(Error::invalid_parameter("the marker has from 2 to 32 bits"));
        }
        let mut totals = vec![0u128];
        while let Some(&total) = totals.last().filter(|&&total| total <= u64::MAX.into()) {
            // A numeral is a one, fewer than k zeros, and then a shorter numeral or nothing.
            let longer = match totals.len().checked_sub(k as usize + 1) {
                Some(too_short) => total - totals[too_short],
                None => total + 1,
            };
            totals.push(total + longer);
        }
        Ok(Self { k, totals })
    }

    /// The length of the marker.
    pub const fn k(&self) -> u32 {
        self.k
    }

    /// The coded form of `bits`.
    ///
    /// # Panics
    /// If it is more than a `BitVec` holds: 2²⁹ bits where addresses have 32.
    pub fn encode<T: BitStore, O: BitOrder>(&self, bits: &BitSlice<T, O>) -> BitVec<u8, Msb0> {
        let mut writer = BitWriter::new();
        self.for_each_word(&PackedBits::new(bits), |run, marker_len| {
            let word = self.numeral(run) << marker_len;
            let width = self.digits(run) + marker_len;
            if width > 64 {
                writer.write_bits((word >> 64) as u64, width - 64);
            }
            writer.write_bits(word as u64, width.min(64));
        });
        writer.finish_bits()
    }

    /// The length of the coded form.
    pub fn encoded_bits<T: BitStore, O: BitOrder>(&self, bits: &BitSlice<T, O>) -> u64 {
        let mut total = 0;
        self.for_each_word(&PackedBits::new(bits), |run, marker_len| {
            total += u64::from(self.digits(run) + marker_len);
        });
        total
    }

    /// Decodes all of `coded` into at most `max_len` bits. The limit bounds the memory that a few
    /// bad bits can claim.
    ///
    /// # Errors
    /// If `coded` starts with zeros that are not whole markers, or the runs overshoot `max_len`.
    pub fn decode<T: BitStore, O: BitOrder>(
        &self,
        coded: &BitSlice<T, O>,
        max_len: usize,
    ) -> Result<BitVec<u8, Msb0>> {
        let (mut bits, mut numeral) = (Collector::new(max_len), 0);
        let last_zeros = for_each_runs(&PackedBits::new(coded), &mut |stretches| {
            for &zeros in stretches {
                numeral = self.take_zeros(numeral, zeros, &mut bits)? << 1 | 1;
            }
            Ok(())
        })?;
        let numeral = self.take_zeros(numeral, last_zeros, &mut bits)?;
        bits.push(&[self.run(numeral)?])?;
        let len = bits.len() - 1;
        Ok(bits.finish(len))
    }

    /// Takes all the zeros between two ones of the coded form: as many markers as fit come last,
    /// and the others are digits. Returns the numeral so far, which has room for another digit.
    fn take_zeros(&self, numeral: u128, zeros: u64, bits: &mut Collector) -> Result<u128> {
        let k = u64::from(self.k);
        let (markers, digits) = if zeros < k { (0, zeros) } else { (zeros / k, zeros % k) };
        if numeral == 0 && digits > 0 {
            return Err(Error::corrupt("the first zeros are not whole markers"));
        }
        if u64::from(numeral.leading_zeros()) <= digits {
            return Err(TOO_LARGE);
        }
        let mut numeral = numeral << digits;
        for _ in 0..markers {
            bits.push(&[self.run(core::mem::take(&mut numeral))?])?;
        }
        Ok(numeral)
    }

    /// Calls `each` with every run and the length of the marker after it: 0 for the last.
    fn for_each_word(&self, bits: &PackedBits, mut each: impl FnMut(u64, u32)) {
        let last = for_each_runs(bits, &mut |runs| {
            runs.iter().for_each(|&run| each(run, self.k));
            Ok(())
        });
        each(last.expect("listing runs fails only if its callback does"), 0);
    }

    /// How many digits the numeral of `run` has.
    fn digits(&self, run: u64) -> u32 {
        let binary = bit_length(run);
        let more = self.totals[binary as usize..].iter().take_while(|&&total| total < run.into());
        binary + more.count() as u32
    }

    /// How many numerals of its length a zero at `place` puts a numeral behind: those that have
    /// the same digits before it and a one there.
    fn weight(&self, place: u32) -> u128 {
        self.totals[place as usize + 1] - self.totals[place as usize]
    }

    fn numeral(&self, run: u64) -> u128 {
        if run >> self.k == 0 {
            return run.into();
        }
        let digits = self.digits(run);
        let mut behind = self.totals[digits as usize] - u128::from(run);
        (0..digits - 1).rev().fold(1, |numeral, place| {
            let rest = behind.checked_sub(self.weight(place));
            behind = rest.unwrap_or(behind);
            numeral << 1 | u128::from(rest.is_none())
        })
    }

    /// The inverse of `numeral`.
    fn run(&self, numeral: u128) -> Result<u64> {
        if numeral >> self.k == 0 {
            return Ok(numeral as u64);
        }
        let digits = numeral.ilog2() + 1;
        let last = self.totals.get(digits as usize).ok_or(TOO_LARGE)?;
        let zeros = (0..digits).filter(|place| numeral >> place & 1 == 0);
        let behind: u128 = zeros.map(|place| self.weight(place)).sum();
        (last - behind).try_into().map_err(|_| TOO_LARGE)
    }
}

impl fmt::Debug for Shannon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Shannon").field("k", &self.k).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_too_long_to_allocate_have_numerals() {
        for k in 2..=32 {
            let code = Shannon::new(k).unwrap();
            for run in (0..64).flat_map(|shift| [1 << shift, u64::MAX >> shift]) {
                let numeral = code.numeral(run);
                assert_eq!(code.run(numeral), Ok(run));
                assert_eq!(numeral.ilog2() + 1, code.digits(run));
                assert!(code.digits(run) + k <= u128::BITS);
                assert!(!alloc::format!("{numeral:b}").contains(&"0".repeat(k as usize)));
            }
            assert_eq!(code.run(u128::MAX), Err(TOO_LARGE));
        }
    }
}
