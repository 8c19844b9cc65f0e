//! Choosing m.

use crate::Golomb;
use crate::split::ESCAPE;
use alloc::vec::Vec;
use lowent_bits::{Error, Result, Word};
use lowent_kernels::{bit_length, varint_len};
use lowent_math::{Probability, optimal_m};

impl Golomb {
    /// The optimal code for runs that end with probability `p` at each step, by the rule of
    /// Gallager and Van Voorhis.
    ///
    /// # Errors
    /// If `p` is not in (0, 1], or so small that m would pass 64 bits.
    pub fn optimal(p: f64) -> Result<Self> {
        let p = Probability::new(p).ok().filter(|p| p.get() > 0.0);
        let p = p.ok_or(Error::invalid_parameter("p must be above 0 and at most 1"))?;
        Self::new(optimal_m(p).or(Err(Error::invalid_parameter("p is too small for a 64-bit m")))?)
    }

    /// A code for `values` in the split layout: the optimal one for a geometric law of their mean.
    ///
    /// Outliers are left out of that mean where the split layout is smaller with them in its side
    /// list. Plain codewords have no such list, and need [`fit_plain`](Self::fit_plain).
    pub fn fit<W: Word>(values: &[W]) -> Self {
        let mut by_length = [(0u64, 0u128); 65];
        for &value in values {
            let (count, sum) = &mut by_length[bit_length(value.into()) as usize];
            *count += 1;
            *sum += u128::from(value.into());
        }
        // Going up through the bit lengths, the code for the values so far is a candidate wherever
        // the largest values of the next length would be escapes under it.
        let mut candidates = Vec::new();
        let (mut count, mut sum) = (0, 0);
        for (length, &(more, their_sum)) in
            by_length.iter().enumerate().filter(|(_, (n, _))| *n > 0)
        {
            let so_far = Self::for_mean(sum, count);
            if count > 0 && (1u128 << length) > u128::from(so_far.m()) * u128::from(ESCAPE) {
                candidates.push(so_far);
            }
            (count, sum) = (count + more, sum + their_sum);
        }
        let all = Self::for_mean(sum, count);
        if candidates.is_empty() {
            return all;
        }
        candidates.push(all);
        candidates.into_iter().min_by_key(|code| code.split_bits(values)).unwrap_or(all)
    }

    /// A code for `values` as plain codewords: the optimal one for a geometric law of their mean,
    /// outliers included. No outlier can then make them much longer than the mean's bits. Heavy
    /// tails still take less with [`ExpGolomb`](crate::ExpGolomb).
    ///
    /// ```
    /// use lowent_golomb::{BitWriter, Golomb, IntCode};
    ///
    /// let mut values = vec![0u32; 1000];
    /// values.push(1 << 31);
    /// let mut writer: BitWriter = BitWriter::new();
    /// Golomb::fit_plain(&values).write_all(&mut writer, &values)?;
    /// assert!(writer.finish().len() < 3000);
    /// # Ok::<(), lowent_golomb::Error>(())
    /// ```
    pub fn fit_plain<W: Word>(values: &[W]) -> Self {
        Self::for_mean(
            values.iter().map(|&value| u128::from(value.into())).sum(),
            values.len() as u64,
        )
    }

    /// Internal: the optimal code for a geometric law whose mean is `sum / count`.
    #[doc(hidden)]
    pub fn for_mean(sum: u128, count: u64) -> Self {
        let p = count.max(1) as f64 / (sum + u128::from(count.max(1))) as f64;
        Self::optimal(p).unwrap_or(Self::WIDEST)
    }

    /// The bits of `values` in the split layout, without its header and padding.
    fn split_bits<W: Copy + Into<u64>>(&self, values: &[W]) -> u64 {
        let m = self.m();
        if m.is_power_of_two() {
            self.split_bits_by(values, |value| value >> m.trailing_zeros())
        } else {
            self.split_bits_by(values, |value| value / m)
        }
    }

    fn split_bits_by<W: Copy + Into<u64>>(&self, values: &[W], divide: impl Fn(u64) -> u64) -> u64 {
        let mut bits = values.len() as u64 * u64::from(1 + self.fixed_width());
        let mut since_escape = 0;
        for &value in values {
            let quotient = divide(value.into());
            bits += u64::from(value.into() - quotient * self.m() >= self.cutoff());
            if quotient < ESCAPE {
                bits += quotient;
                since_escape += 1;
            } else {
                let gap = core::mem::take(&mut since_escape);
                bits += 8 * (varint_len(gap) + varint_len(quotient - ESCAPE)) as u64;
            }
        }
        bits
    }
}
