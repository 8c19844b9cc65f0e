//! The zeta codes.

use crate::number::{TOO_LARGE, exponent};
use crate::tables::{ByOrder, Codeword, TABLED_VALUES, codewords, look_up};
use core::hint::select_unpredictable;
use lowent_bits::internal::truncated_shape;
use lowent_bits::{BitReader, BitWriter, Error, IntCode, Result, StreamOrder, Unary, code_methods};

/// The ζₖ code of Boldi and Vigna's "Codes for the World Wide Web", for power laws with an exponent
/// near 1 + 1/k. WebGraph's lists use ζ₃.
///
/// With N = value + 1 and h = ⌊log₂ N / k⌋, it is h zeros and a one, and then N − 2ʰᵏ in
/// [truncated binary](BitWriter::write_truncated_binary) below 2⁽ʰ⁺¹⁾ᵏ − 2ʰᵏ.
///
/// The bits are those of dsi-bitstream, in both orders. As there, the last interval ends at 2⁶⁴.
/// `u64::MAX`, which that crate does not code, is the next h in unary and nothing more.
///
/// ```
/// use lowent_elias::{BitReader, BitWriter, IntCode, Zeta};
///
/// let (code, mut writer) = (Zeta::new(3)?, <BitWriter>::new());
/// code.write(&mut writer, 7)?;
/// let bytes = writer.finish();
/// assert_eq!(bytes, [0b01_00000_0]);
/// assert_eq!(code.read(&mut <BitReader>::new(&bytes))?, 7);
/// # Ok::<(), lowent_elias::Error>(())
/// ```
#[doc(alias("WebGraph", "BoldiVigna", "zeta3"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Zeta {
    k: u32,
    /// Just over 2¹⁶ / k, which divides any exponent by a multiplication.
    reciprocal: u32,
}

impl Zeta {
    /// The code with the shrinking factor `k`.
    ///
    /// # Errors
    /// Unless `k` is from 1 to 63.
    pub const fn new(k: u32) -> Result<Self> {
        if k == 0 || k > 63 {
            return Err(Error::invalid_parameter("zeta's k must be from 1 to 63"));
        }
        Ok(Self { k, reciprocal: (1 << 16) / k + 1 })
    }

    /// The shrinking factor k.
    pub const fn k(&self) -> u32 {
        self.k
    }

    /// The h of `u64::MAX`, which has an interval to itself.
    fn last_h(self) -> u32 {
        63 / self.k + 1
    }

    #[inline(always)]
    fn h(self, value: u64) -> u32 {
        if value == u64::MAX { self.last_h() } else { (exponent(value) * self.reciprocal) >> 16 }
    }

    /// The least value with this h, and how many values have it.
    #[inline(always)]
    fn interval(self, h: u32) -> (u64, u64) {
        let start = 1u64.unbounded_shl(h * self.k);
        (start.wrapping_sub(1), (start << self.k).wrapping_sub(start).max(1))
    }

    /// The codeword as a field and its width. Large values are capped to one of more than 56 bits.
    #[inline(always)]
    fn short_codeword<O: StreamOrder>(self, value: u64) -> (u64, u32) {
        let number = value.min(TOO_LONG) + 1;
        let h = (number.ilog2() * self.reciprocal) >> 16;
        // The numbers below twice the interval's start take a bit less than the others.
        let (start, width) = (1 << (h * self.k), h * self.k + self.k - 1);
        let is_long = number >= 2 * start;
        let long = O::join(number >> 1, width % 64, number & 1, 1);
        let tail = select_unpredictable(is_long, long, number - start);
        let tail_width = width + u32::from(is_long);
        (O::join(O::join(0, h, 1, 1), h + 1, tail, tail_width % 64), h + 1 + tail_width)
    }

    /// The value and width of the codeword that `window` starts with, if it has at most 56 bits.
    #[inline(always)]
    fn short_value<O: StreamOrder>(self, window: u64) -> (u64, u32) {
        let h = O::zeros(window);
        let (rest, shift) = (O::skip(O::skip(window, 1), h % 64), h * self.k);
        // A tail is long unless it is below 2ʰᵏ. That shows in its highest k − 1 bits alone.
        let highest = if O::MSB_FIRST { rest } else { rest.wrapping_shr(shift) };
        let is_long = O::first(highest, self.k - 1) != 0;
        let width = (shift + self.k - 1) % 64;
        let fixed = O::first(rest, width);
        let long = fixed << 1 | O::first(O::skip(rest, width), 1);
        let number = select_unpredictable(is_long, long, fixed | 1u64.wrapping_shl(shift));
        (number.wrapping_sub(1), h + shift + self.k + u32::from(is_long))
    }

    /// As [`short_value`](Self::short_value).
    #[inline(always)]
    fn tabled_value<O: StreamOrder>(self, window: u64) -> (u64, u32) {
        if self.k == TABLED_K {
            let start = O::first(window, START_BITS) as usize;
            let entry = u32::from(STARTS[usize::from(O::MSB_FIRST)][start]);
            if entry != 0 {
                return ((entry / 64).into(), entry % 64);
            }
            core::hint::cold_path();
        }
        self.short_value::<O>(window)
    }
}

/// A value whose codeword has more than 56 bits, whatever k is.
const TOO_LONG: u64 = 1 << 56;

/// WebGraph's k, the only one in wide use.
const TABLED_K: u32 = 3;

const fn small_codeword(value: u32, is_msb_first: bool) -> Codeword {
    let (number, h) = (value + 1, (value + 1).ilog2() / TABLED_K);
    let (start, width) = (1 << (h * TABLED_K), h * TABLED_K + TABLED_K - 1);
    let head = Codeword::unary(h, is_msb_first);
    if number < 2 * start {
        return head.then(number - start, width, is_msb_first);
    }
    head.then(number >> 1, width, is_msb_first).then(number, 1, is_msb_first)
}

static CODEWORDS: ByOrder<Codeword, TABLED_VALUES> = codewords!(small_codeword);

/// So many bits at the start of a window hold the codewords of the values below 511.
const START_BITS: u32 = 12;

/// For each start of a window: 64 × the value of its first codeword, plus the width. It is 0 if that
/// codeword is longer than the start.
static STARTS: ByOrder<u16, { 1 << START_BITS }> = [starts(false), starts(true)];

const fn starts(is_msb_first: bool) -> [u16; 1 << START_BITS] {
    let (mut starts, mut value) = ([0; 1 << START_BITS], 0);
    while value < TABLED_VALUES as u32 {
        let (codeword, mut nth) = (small_codeword(value, is_msb_first), 0);
        while let Some(start) = codeword.start(nth, START_BITS, is_msb_first) {
            starts[start] = (64 * value + codeword.parts().1) as u16;
            nth += 1;
        }
        value += 1;
    }
    starts
}

impl Zeta {
    #[inline]
    fn write_long<O: StreamOrder>(self, writer: &mut BitWriter<O>, value: u64) -> Result<()> {
        let h = self.h(value);
        let (least, count) = self.interval(h);
        writer.write_unary(h.into(), Unary::Zeros)?;
        writer.write_truncated_binary(value - least, count)
    }

    #[inline]
    fn read_long<O: StreamOrder>(self, reader: &mut BitReader<'_, O>) -> Result<u64> {
        let h = reader.read_unary(Unary::Zeros)?;
        if h > self.last_h().into() {
            return Err(TOO_LARGE);
        }
        let (least, count) = self.interval(h as u32);
        Ok(least + reader.read_truncated_binary(count)?)
    }
}

impl IntCode for Zeta {
    code_methods! {
        read: |code, window| code.tabled_value::<O>(window),
        read_into: |code, window| code.short_value::<O>(window),
        write_all: |code, value| code.short_codeword::<O>(value),
    }

    #[inline(always)]
    fn codeword_field<O: StreamOrder>(&self, value: u64) -> Option<(u64, u32)> {
        let work_out = |value| self.short_codeword::<O>(value);
        Some(if self.k == TABLED_K {
            look_up::<O>(&CODEWORDS, value, work_out)
        } else {
            work_out(value)
        })
    }

    #[inline]
    fn codeword_len(&self, value: u64) -> Result<u64> {
        let h = self.h(value);
        let (least, count) = self.interval(h);
        let (width, cutoff) = truncated_shape(count);
        Ok(u64::from(h + 1 + width) + u64::from(value - least >= cutoff))
    }
}
