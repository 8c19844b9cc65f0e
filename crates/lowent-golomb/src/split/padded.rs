//! Wide loads at any offset of a slice, however near its end.

/// Bytes that read as if zeros followed them.
#[derive(Debug)]
pub(super) struct Padded<'a> {
    pub(super) bytes: &'a [u8],
    /// The last 64 bytes, or all if they are fewer, ending at the middle.
    tail: [u8; 128],
}

impl<'a> Padded<'a> {
    #[inline(always)]
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        let mut tail = [0; 128];
        match bytes.last_chunk::<64>() {
            Some(last) => tail[..64].copy_from_slice(last),
            None => tail[64 - bytes.len()..64].copy_from_slice(bytes),
        }
        Self { bytes, tail }
    }

    /// The `N` bytes at `offset`, for `N` up to 64.
    #[inline(always)]
    pub(super) fn load<const N: usize>(&self, offset: usize) -> &[u8; N] {
        if let Some(whole) = self.bytes.get(offset..offset + N) {
            return whole.try_into().expect("the range is N long");
        }
        core::hint::cold_path();
        let start = (offset + 64 - self.bytes.len()).min(64);
        self.tail[start..].first_chunk().expect("the tail has 64 bytes of padding")
    }

    /// The last `len` bytes, fewer than 64, and then 64 zeros.
    #[inline(always)]
    pub(super) fn last(&self, len: usize) -> &[u8] {
        &self.tail[64 - len..]
    }

    /// The field of `width` bits, up to 63, at bit `position`.
    #[inline(always)]
    pub(super) fn field(&self, position: u64, width: u32) -> u64 {
        let wide = u128::from_le_bytes(*self.load((position / 8) as usize)) >> (position % 8);
        wide as u64 & ((1 << width) - 1)
    }

    /// Whether the bits from `position` to the end of its byte are zero.
    pub(super) fn is_padding(&self, position: u64) -> bool {
        self.field(position, (position.wrapping_neg() % 8) as u32) == 0
    }
}
