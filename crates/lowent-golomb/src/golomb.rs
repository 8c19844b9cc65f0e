//! Golomb's code for any m.

use crate::{Rice, TOO_LARGE};
use core::hint::select_unpredictable;
use lowent_bits::internal::{
    REFILLED, checked_codeword_len, read_dispatched, truncated_shape, write_dispatched,
};
use lowent_bits::{
    BitReader, BitWriter, Error, IntCode, Result, StreamOrder, Unary, Word, code_methods,
};

/// The code of Golomb's *Run-Length Encodings*: ⌊n / m⌋ in unary, then n mod m in truncated binary.
///
/// With the right m it is the optimal prefix code for the geometric law p (1 − p)ⁿ.
///
/// ```
/// use lowent_golomb::{BitWriter, Golomb, IntCode};
///
/// let mut writer: BitWriter = BitWriter::new();
/// Golomb::new(3)?.write(&mut writer, 10)?;
/// assert_eq!(writer.position(), 6);
/// assert_eq!(writer.finish(), [0b1110_10_00]);
/// # Ok::<(), lowent_golomb::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Golomb {
    m: u64,
    unary: Unary,
}

impl Golomb {
    pub(crate) const WIDEST: Self = Self { m: u64::MAX, unary: Unary::Ones };

    /// The code with parameter `m`, with the paper's codewords.
    ///
    /// # Errors
    /// If `m` is 0.
    pub const fn new(m: u64) -> Result<Self> {
        if m == 0 {
            return Err(Error::invalid_parameter("Golomb's m must be at least 1"));
        }
        Ok(Self { m, unary: Unary::Ones })
    }

    /// The same code with its quotients in this polarity. The split layout does not depend on it.
    #[must_use]
    pub const fn with_unary(self, unary: Unary) -> Self {
        Self { unary, ..self }
    }

    /// The parameter m.
    pub const fn m(&self) -> u64 {
        self.m
    }

    /// The polarity of the quotients.
    pub const fn unary(&self) -> Unary {
        self.unary
    }

    /// b = ⌊log₂ m⌋, the bits that every remainder takes.
    #[inline(always)]
    pub(crate) const fn fixed_width(&self) -> u32 {
        self.m.ilog2()
    }

    /// c = 2ᵇ⁺¹ − m: remainders from here on take one bit more.
    #[inline(always)]
    pub(crate) const fn cutoff(&self) -> u64 {
        truncated_shape(self.m).1
    }

    fn as_rice(&self) -> Option<Rice> {
        let rice = Rice::new(self.fixed_width()).ok()?;
        self.m.is_power_of_two().then_some(rice.with_unary(self.unary))
    }
}

impl From<Rice> for Golomb {
    fn from(rice: Rice) -> Self {
        Self { m: 1 << rice.k(), unary: rice.unary() }
    }
}

impl Golomb {
    /// The codeword of these parts as a field and its width. A `quotient` of [`REFILLED`] stands for
    /// any that makes the codeword longer than that.
    #[inline(always)]
    pub(crate) fn short_codeword<O: StreamOrder>(
        self,
        quotient: u32,
        remainder: u64,
    ) -> (u64, u32) {
        let (width, cutoff) = (self.fixed_width(), self.cutoff());
        let (has_extra, long) = (remainder >= cutoff, remainder.wrapping_add(cutoff));
        let tail =
            select_unpredictable(has_extra, O::join(long >> 1, width, long & 1, 1), remainder);
        let tail_width = width + u32::from(has_extra);
        let field = O::join(self.unary.field::<O>(quotient), quotient + 1, tail, tail_width % 64);
        (field, quotient + 1 + tail_width)
    }

    /// Gives the value and width of the codeword that a window starts with, if it has at most 56 bits.
    #[inline(always)]
    pub(crate) fn short_value<O: StreamOrder>(self) -> impl Fn(u64) -> (u64, u32) + Copy {
        let (m, cutoff, fill) = (self.m, self.cutoff(), self.unary.fill());
        let width = self.fixed_width();
        // Worked out here, the widths stay one addition in the chain of codewords.
        let (short_width, long_width) = (width + 1, width + 2);
        #[inline(always)]
        move |window| {
            let quotient = O::zeros(window ^ fill);
            let rest = O::skip(O::skip(window, 1), quotient % 64);
            let fixed = O::first(rest, width);
            let long = (fixed << 1 | O::first(O::skip(rest, width), 1)).wrapping_sub(cutoff);
            let (remainder, total) = select_unpredictable(
                fixed >= cutoff,
                (long, quotient + long_width),
                (fixed, quotient + short_width),
            );
            (u64::from(quotient).wrapping_mul(m).wrapping_add(remainder), total)
        }
    }
}

impl Golomb {
    #[inline]
    fn write_long<O: StreamOrder>(self, writer: &mut BitWriter<O>, value: u64) -> Result<()> {
        self.codeword_len(value)?;
        writer.write_unary(value / self.m, self.unary)?;
        writer.write_truncated_binary(value % self.m, self.m)
    }

    #[inline]
    fn read_long<O: StreamOrder>(self, reader: &mut BitReader<'_, O>) -> Result<u64> {
        let quotient = reader.read_unary(self.unary)?;
        let remainder = reader.read_truncated_binary(self.m)?;
        quotient.checked_mul(self.m).and_then(|base| base.checked_add(remainder)).ok_or(TOO_LARGE)
    }
}

impl IntCode for Golomb {
    code_methods! {
        read: |code, window| code.short_value::<O>()(window),
    }

    #[inline(always)]
    fn codeword_field<O: StreamOrder>(&self, value: u64) -> Option<(u64, u32)> {
        let (quotient, remainder) = (value / self.m, value % self.m);
        (quotient < REFILLED.into()).then(|| self.short_codeword::<O>(quotient as u32, remainder))
    }

    #[inline]
    fn codeword_len(&self, value: u64) -> Result<u64> {
        let extra = u32::from(value % self.m >= self.cutoff());
        checked_codeword_len(value / self.m, 1 + self.fixed_width() + extra)
    }

    fn write_all<O: StreamOrder, W: Word>(
        &self,
        writer: &mut BitWriter<O>,
        values: &[W],
    ) -> Result<()> {
        if let Some(rice) = self.as_rice() {
            return rice.write_all(writer, values);
        }
        let Ok(m) = u32::try_from(self.m) else {
            return values.iter().try_for_each(|&value| self.write(writer, value.into()));
        };
        let (code, reciprocal) = (*self, ((1 << 32) / self.m) as u32);
        write_dispatched(
            self,
            writer,
            values,
            #[inline(always)]
            move |value| {
                // Vectors cannot divide, so 32-bit lanes multiply by 2³² / m. That gives the quotient or
                // one less, and a remainder of m or more shows which. Wider values count as too long.
                let narrow = value as u32;
                let estimate = ((u64::from(narrow) * u64::from(reciprocal)) >> 32) as u32;
                let remainder = narrow - estimate * m;
                let (quotient, remainder) = (
                    estimate + u32::from(remainder >= m),
                    remainder.min(remainder.wrapping_sub(m)),
                );
                code.short_codeword::<O>(
                    if value >> 32 == 0 { quotient.min(REFILLED) } else { REFILLED },
                    remainder.into(),
                )
            },
        )
    }

    fn read_into<O: StreamOrder, W: Word>(
        &self,
        reader: &mut BitReader<'_, O>,
        values: &mut [W],
    ) -> Result<()> {
        if let Some(rice) = self.as_rice() {
            return rice.read_into(reader, values);
        }
        let short = self.short_value::<O>();
        read_dispatched(self, reader, values, short)
    }
}
