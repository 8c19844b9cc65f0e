//! Finds the width, byte order and alignment of the numbers in bytes that nothing describes.
//!
//! Read the right way, a number differs from its neighbour in a few adjacent bits. Read any other
//! way, those bits are torn apart or joined to unrelated ones. So a few dozen places are read in
//! every way, and the way with the fewest differing bits wins.

use lowent_kernels::{bit_length, dispatch, sample_windows, word_at};
use lowent_payload::{Codec, Context, Layout, Level, NumberLayout, Version, encode_bytes};

/// Fewer bytes show too little, and have too little to gain.
const MIN_LEN: usize = 1024;
const WIDEST: usize = 8;
/// The first test looks at so many windows of so many bytes.
const WINDOWS: usize = 32;
const WINDOW_LEN: usize = 128;
/// There, a byte's size and its distance from another count up to this, so that noise weighs little.
const MAX_DISTANCE: u8 = 32;
/// Bytes show a width if those that far apart are nearer than neighbours by this share.
const NEARER_SHARE: f32 = 0.08;
/// The places that are read in every way, and the bytes at each.
const PROBES: usize = 48;
const PROBE_LEN: usize = 16;
/// How far from its window a probe looks for a change.
const PROBE_REACH: usize = 4096;
/// Every other probe looks for a byte that wraps round, which jumps by nearly 256.
const MIN_CARRY_JUMP: u8 = 192;
/// About what a code spends on a number beyond its differing bits, and on one that repeats.
const NUMBER_BITS: f32 = 3.5;
const REPEAT_BITS: f32 = 0.5;
/// Zero bytes let several readings tie. The usual one, and one that gives floats, win by this share.
const USUAL_BONUS: f32 = 0.03;
const FLOAT_BONUS: f32 = 0.05;
/// A reading that starts too early ties as well, but has the top of the number before as its lowest
/// byte, which is then stuck at one value. It has lost its own top, so its numbers wrap.
const STUCK_PENALTY: f32 = 0.1;
/// Up to so many readings within this times the fewest bits are too close to call.
const MOST_TRIED: usize = 4;
const CLOSE_RATIO: f32 = 1.1;
/// Doubles differ in so many bits that all readings nearly tie. But an exponent in every eighth
/// byte, and none half way between, is hardly chance.
const DOUBLE_BONUS: f32 = 0.4;
/// Measured floats lie within 2 to this power of 1, either way.
const FLOAT_EXPONENTS: u64 = 40;

/// A way to read bytes as numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Guess {
    /// The bytes of each.
    pub size: usize,
    /// The bytes before the first whole number.
    pub(crate) offset: usize,
    pub(crate) big_endian: bool,
    pub(crate) is_float: bool,
}

/// Whether bytes differ by their place among eight, or resemble those a number before them more
/// than their neighbours. It takes far less time than [`guess`].
pub(crate) fn may_be_wide(bytes: &[u8]) -> bool {
    if bytes.len() < MIN_LEN {
        return false;
    }
    let (mut sizes, mut distances) = ([0u16; WINDOW_LEN], [[0u16; WINDOW_LEN]; 4]);
    let size = |byte: u8| u16::from(byte.cast_signed().unsigned_abs().min(MAX_DISTANCE));
    dispatch!(_ => for window in sample_windows(bytes.len() / WIDEST - 1, WINDOWS, WINDOW_LEN / WIDEST) {
        let start = WIDEST * (window.start + 1);
        let Some(own) = bytes[start..].first_chunk::<WINDOW_LEN>() else { break };
        sizes.iter_mut().zip(own).for_each(|(sum, &byte)| *sum += size(byte));
        for (sums, lag) in distances.iter_mut().zip([1, 2, 4, 8]) {
            for ((sum, byte), &earlier) in sums.iter_mut().zip(own).zip(&bytes[start - lag..]) {
                *sum += size(byte.wrapping_sub(earlier));
            }
        }
    });
    let total = |sums: &[u16], step: usize| {
        sums.iter().step_by(step).map(|&sum| f32::from(sum)).sum::<f32>()
    };
    // About four standard deviations of a sum of so many full distances.
    let chance = |sum: f32| 4.0 * (f32::from(MAX_DISTANCE) * sum).sqrt();
    let [neighbours, apart @ ..] = distances.map(|sums| total(&sums, 1));
    let by_place: [f32; WIDEST] = std::array::from_fn(|place| total(&sizes[place..], WIDEST));
    let (least, most) =
        (by_place.into_iter().fold(f32::MAX, f32::min), by_place.into_iter().fold(0.0, f32::max));
    apart.iter().any(|&sum| neighbours - sum > (NEARER_SHARE * neighbours).max(chance(neighbours)))
        || most - least > chance(most)
}

/// How `bytes`, which [`may_be_wide`], are best read. That may still be as single bytes.
pub(crate) fn guess(bytes: &[u8]) -> Guess {
    let lags = lowent_predict::find_lags(bytes).into_iter().filter(|lag| 32 * lag <= bytes.len());
    let period = lags.min_by_key(|&lag| distance_at(bytes, lag));
    let lag_for = |size: usize| {
        period.map_or(size, |period| period * (size >> period.trailing_zeros().min(size.ilog2())))
    };
    let (start, lag) = (lag_for(WIDEST) + WIDEST, period.unwrap_or(WIDEST));
    let end = bytes.len() - PROBE_LEN - 2 * WIDEST;
    let probe = |(number, window): (usize, std::ops::Range<usize>)| {
        let from = start + window.start;
        let (own, earlier) = (&bytes[from..end], &bytes[from - lag..]);
        let carry =
            (number % 2 == 1).then(|| first_carry(&own[..own.len().min(end / PROBES)], earlier));
        let differs = |(byte, earlier): (&u8, &u8)| byte != earlier;
        let change = carry
            .flatten()
            .or_else(|| own.iter().zip(earlier).take(PROBE_REACH).position(differs))?;
        Some((from + change - WIDEST / 2) / WIDEST * WIDEST)
    };
    let probes: Vec<usize> = sample_windows(end - start, PROBES, 1)
        .enumerate()
        .filter_map(probe)
        .filter(|&at| at >= start)
        .collect();
    let readings = [2, 4, 8].into_iter().flat_map(|size| {
        (0..size).flat_map(move |offset| {
            [false, true].map(|big_endian| Guess { size, offset, big_endian, is_float: false })
        })
    });
    let as_bytes = Guess { size: 1, offset: 0, big_endian: false, is_float: false };
    let weighed = [as_bytes]
        .into_iter()
        .chain(readings)
        .map(|guess| guess.weighed(bytes, &probes, lag_for(guess.size)));
    let mut weighed = Vec::from_iter(weighed);
    weighed.sort_by(|a, b| a.1.total_cmp(&b.1));
    let (best, least_bits) = weighed[0];
    let is_close = |&&(_, bits): &&(Guess, f32)| best.size > 1 && bits < CLOSE_RATIO * least_bits;
    let close =
        Vec::from_iter(weighed.iter().filter(is_close).take(MOST_TRIED).map(|&(guess, _)| guess));
    if close.len() > 1 { smallest_when_coded(bytes, &close) } else { best }
}

/// Differing bits say nothing of a common factor, which only the right reading keeps. So `close`
/// readings, the likeliest first, each code an excerpt.
fn smallest_when_coded(bytes: &[u8], close: &[Guess]) -> Guess {
    const EXCERPT_LEN: usize = 8 << 10;
    /// So short an excerpt tells only a clear difference.
    const CLEAR_SHARE: f32 = 0.85;
    let start = bytes.len().saturating_sub(EXCERPT_LEN) / 2 / WIDEST * WIDEST;
    let len = (bytes.len() - start - WIDEST).min(EXCERPT_LEN) / WIDEST * WIDEST;
    let context = Context::writing(Version::V2, Level::DEFAULT, Codec::Auto);
    let sized = close.iter().map(|&guess| {
        let Guess { size, offset, big_endian, is_float } = guess;
        let layout =
            Layout::Numbers(NumberLayout { size, big_endian, is_float, ..NumberLayout::BYTES });
        (
            encode_bytes(&bytes[start + offset..][..len], &layout, context).payload.len() as f32,
            guess,
        )
    });
    sized
        .reduce(|best, next| if next.0 < CLEAR_SHARE * best.0 { next } else { best })
        .map_or(close[0], |(_, guess)| guess)
}

/// Small steps change one byte, and only a carry shows which other byte belongs to it.
fn first_carry(bytes: &[u8], earlier: &[u8]) -> Option<usize> {
    let jump = |(byte, &earlier): (&u8, &u8)| byte.abs_diff(earlier);
    let mut windows =
        bytes.as_chunks::<WINDOW_LEN>().0.iter().zip(earlier.as_chunks::<WINDOW_LEN>().0);
    let window = dispatch!(_ => windows.position(#[inline(always)] |(own, earlier)| {
        own.iter().zip(earlier).map(jump).fold(0, u8::max) >= MIN_CARRY_JUMP
    }))?;
    (window * WINDOW_LEN..).find(|&at| jump((&bytes[at], &earlier[at])) >= MIN_CARRY_JUMP)
}

/// How much some bytes differ from those `lag` before them.
fn distance_at(bytes: &[u8], lag: usize) -> u32 {
    let distance = |(byte, &earlier): (&u8, &u8)| {
        u32::from(byte.wrapping_sub(earlier).cast_signed().unsigned_abs().min(MAX_DISTANCE))
    };
    let windows = sample_windows(bytes.len() - lag, WINDOWS, WINDOW_LEN);
    windows
        .map(|window| {
            bytes[lag..][window.clone()].iter().zip(&bytes[window]).map(distance).sum::<u32>()
        })
        .sum()
}

impl Guess {
    /// The number that starts `at`, in the top bits of a word, where differences wrap as they should.
    #[inline]
    fn number(self, bytes: &[u8], at: usize) -> u64 {
        let (word, unused) = (word_at(bytes, at), 64 - 8 * self.size);
        if self.big_endian {
            u64::from_be_bytes(word) >> unused << unused
        } else {
            u64::from_le_bytes(word) << unused
        }
    }

    /// This reading, knowing whether it gives floats, and the bits that it spends on the probes.
    fn weighed(self, bytes: &[u8], probes: &[usize], lag: usize) -> (Self, f32) {
        let (mut differing_bits, mut changed, mut nonzero, mut floats) = (0, 0, 0, 0);
        let (mut low_floats, mut stuck) = (0, 0);
        let exponent_bits = if self.size == 4 { 8 } else { 11 };
        for &probe in probes {
            // Every reading must cover the change in the probe's middle, or it would gain by missing it.
            let first = probe + self.offset - if self.offset > WIDEST / 2 { WIDEST } else { 0 };
            for at in (first..).step_by(self.size).take(PROBE_LEN / self.size) {
                let number = self.number(bytes, at);
                let step =
                    number.wrapping_sub(self.number(bytes, at - lag)).cast_signed().unsigned_abs();
                differing_bits += bit_length(step).saturating_sub(step.trailing_zeros());
                changed += u32::from(step != 0);
                let lowest_byte = |word: u64| (word >> (64 - 8 * self.size)) as u8;
                stuck += u32::from(step != 0 && lowest_byte(step) == 0 && lowest_byte(number) != 0);
                let exponent = number << 1 >> (64 - exponent_bits);
                let is_nan = exponent == (1 << exponent_bits) - 1
                    && number << (1 + exponent_bits) == 1 << 63;
                nonzero += u32::from(number != 0 && !is_nan);
                floats += u32::from(exponent.abs_diff(1 << (exponent_bits - 1)) <= FLOAT_EXPONENTS);
                low_floats += u32::from((number << 33 >> 56).abs_diff(128) <= FLOAT_EXPONENTS);
            }
        }
        let is_float = self.size >= 4 && 8 * floats > 7 * nonzero;
        let repeats = (probes.len() * PROBE_LEN / self.size) as f32 - changed as f32;
        let bits = differing_bits as f32 + NUMBER_BITS * changed as f32 + REPEAT_BITS * repeats;
        let is_usual = self.offset == 0 && !self.big_endian;
        let float_bonus = match self.size {
            WIDEST if is_float && 2 * low_floats < nonzero => DOUBLE_BONUS,
            _ if is_float => FLOAT_BONUS,
            _ => 0.0,
        };
        let bonus = float_bonus + if is_usual { USUAL_BONUS } else { 0.0 };

        // A reading of half the width has that byte in every other number.
        let penalty = if 3 * stuck > changed { STUCK_PENALTY } else { 0.0 };
        (Self { is_float, ..self }, bits * (1.0 - bonus + penalty))
    }
}
