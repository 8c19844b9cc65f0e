//! Loads at any offset of a slice, however near its end: it reads as if zeros followed it.

use core::hint::cold_path;

/// The eight bytes at `offset`. It needs no set-up, unlike [`Padded`].
#[inline(always)]
pub fn word_at(bytes: &[u8], offset: usize) -> [u8; 8] {
    let rest = bytes.get(offset..).unwrap_or_default();
    rest.first_chunk().copied().unwrap_or_else(|| last_word(rest))
}

/// Up to seven bytes, from loads that overlap, so that no loop has to count them.
#[cold]
fn last_word(short: &[u8]) -> [u8; 8] {
    let len = short.len();
    let word = match (short.first_chunk(), short.last_chunk()) {
        (Some(&low), Some(&high)) => {
            u64::from(u32::from_le_bytes(low))
                | u64::from(u32::from_le_bytes(high)) << (8 * (len - 4))
        }
        _ if len == 0 => 0,
        _ => [0, len / 2, len - 1]
            .iter()
            .fold(0, |word, &at| word | u64::from(short[at]) << (8 * at)),
    };
    word.to_le_bytes()
}

/// Bytes for loads of up to `REACH` at a time.
#[derive(Clone, Debug)]
pub struct Padded<'a, const REACH: usize = 64> {
    /// The bytes without their padding.
    pub bytes: &'a [u8],
    /// The last bytes, ending at the middle, and then zeros.
    tail: [[u8; REACH]; 2],
}

impl<'a, const REACH: usize> Padded<'a, REACH> {
    /// Copies the end of `bytes`.
    #[inline(always)]
    pub fn new(bytes: &'a [u8]) -> Self {
        let mut tail = [[0; REACH]; 2];
        match bytes.last_chunk() {
            Some(last) => tail[0] = *last,
            None => tail[0][REACH - bytes.len()..].copy_from_slice(bytes),
        }
        Self { bytes, tail }
    }

    /// The `N` bytes at `offset`, for `N` up to `REACH`.
    #[inline(always)]
    pub fn load<const N: usize>(&self, offset: usize) -> &[u8; N] {
        if let Some(whole) = self.bytes.get(offset..offset + N) {
            return whole.try_into().expect("the range is N long");
        }
        cold_path();
        self.last(self.bytes.len().saturating_sub(offset)).first_chunk().expect("the end is padded")
    }

    /// The last `len` bytes, at most `REACH`, and then `REACH` zeros.
    #[inline(always)]
    pub fn last(&self, len: usize) -> &[u8] {
        &self.tail.as_flattened()[REACH - len..]
    }

    /// The `Lsb0` field of `width` bits, up to 64, at bit `position`.
    #[inline(always)]
    pub fn field(&self, position: u64, width: u32) -> u64 {
        let wide = u128::from_le_bytes(*self.load((position / 8) as usize)) >> (position % 8);
        wide as u64 & !u64::MAX.unbounded_shl(width)
    }

    /// Whether the `Lsb0` bits from `position` to the end of its byte are zero.
    pub fn is_padding(&self, position: u64) -> bool {
        self.field(position, (position.wrapping_neg() % 8) as u32) == 0
    }
}
