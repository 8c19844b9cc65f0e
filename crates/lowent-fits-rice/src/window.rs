//! A bit reader that stays in registers.

use core::hint::cold_path;

/// The bits that a refill guarantees.
pub(crate) const REFILLED: u32 = 56;

/// Reads zeros after the end of its bytes; the caller checks [`position`](Self::position).
pub(crate) struct Window<'a> {
    bytes: &'a [u8],
    /// The next bits from the top. The first `held` of them end where byte `next` starts.
    pub(crate) bits: u64,
    held: u32,
    next: usize,
}

impl<'a> Window<'a> {
    /// A window at the start of `bytes`, of which there are at least eight.
    #[inline(always)]
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        assert!(bytes.len() >= 8);
        Self { bytes, bits: 0, held: 0, next: 0 }
    }

    #[inline(always)]
    pub(crate) fn position(&self) -> u64 {
        self.next as u64 * 8 - u64::from(self.held)
    }

    /// The bytes from the one that holds the next bit.
    #[inline(always)]
    pub(crate) fn rest(&self) -> &'a [u8] {
        self.bytes.get((self.position() / 8) as usize..).unwrap_or_default()
    }

    /// The address of the load is known a refill ahead, so only a shift and an or wait for the
    /// codewords in between.
    #[inline(always)]
    pub(crate) fn refill(&mut self) {
        let word = if self.next < self.bytes.len() - 7 {
            u64::from_be_bytes(self.bytes[self.next..].as_chunks().0[0])
        } else {
            cold_path();
            self.last_word()
        };
        self.bits |= word >> self.held;
        self.next += ((self.held ^ 63) / 8) as usize;
        self.held |= REFILLED;
    }

    #[inline(always)]
    fn last_word(&self) -> u64 {
        let last = self.bytes.last_chunk().map_or(0, |&word| u64::from_be_bytes(word));
        last.unbounded_shl(8 * (self.next + 8 - self.bytes.len()).min(8) as u32)
    }

    /// Drops `count` of the bits held, given what `bits` is without them.
    #[inline(always)]
    pub(crate) fn advance_to(&mut self, bits: u64, count: u32) {
        self.bits = bits;
        self.held -= count;
    }

    /// Reads a field of at most [`REFILLED`] bits.
    #[inline(always)]
    pub(crate) fn take(&mut self, width: u32) -> u64 {
        self.refill();
        let field = self.bits >> 1 >> (63 - width);
        self.advance_to(self.bits << width, width);
        field
    }

    /// Passes over the bits of `count` bytes.
    #[inline(always)]
    pub(crate) fn skip_bytes(&mut self, count: usize) {
        let position = self.position();
        (self.bits, self.held, self.next) = (0, 0, (position / 8) as usize + count);
        self.take(position as u32 % 8);
    }
}
