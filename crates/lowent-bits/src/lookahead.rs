//! The bit reader that all decoders build on. It stays in registers.

use crate::StreamOrder;
use core::marker::PhantomData;
use lowent_kernels::word_at;

/// The bits that a refill guarantees.
pub const REFILLED: u32 = 56;

/// Reads zeros after the end of its bytes; the caller checks [`position`](Self::position).
#[derive(Clone, Debug)]
pub struct Lookahead<'a, O> {
    bytes: &'a [u8],
    /// The window of the next bits. The first `held` of them end where byte `next` starts.
    pub bits: u64,
    held: u32,
    next: usize,
    order: PhantomData<O>,
}

impl<'a, O: StreamOrder> Lookahead<'a, O> {
    /// A reader at bit `position` of `bytes`.
    #[inline(always)]
    pub fn new(bytes: &'a [u8], position: u64) -> Self {
        let (next, held) = (position.div_ceil(8) as usize, (position.wrapping_neg() % 8) as u32);
        let window = O::skip(O::load(word_at(bytes, (position / 8) as usize)), position as u32 % 8);
        Self { bytes, bits: window, held, next, order: PhantomData }
    }

    /// A reader at the start of `bytes`, refilled.
    #[inline(always)]
    pub fn refilled(bytes: &'a [u8]) -> Self {
        let bits = O::load(word_at(bytes, 0));
        Self { bytes, bits, held: REFILLED, next: REFILLED as usize / 8, order: PhantomData }
    }

    /// A reader at another `position` of the same bytes.
    #[inline(always)]
    pub(crate) fn restarted_at(&self, position: u64) -> Self {
        Self::new(self.bytes, position)
    }

    /// Takes the place of `other`, which reads the same bytes.
    #[inline(always)]
    pub(crate) fn go_on_from(&mut self, other: &Self) {
        *self = other.moved_to(self.bytes);
    }

    /// The same place in `bytes`, which must start as the old ones do.
    #[inline(always)]
    pub(crate) fn moved_to<'b>(&self, bytes: &'b [u8]) -> Lookahead<'b, O> {
        Lookahead { bytes, bits: self.bits, held: self.held, next: self.next, order: PhantomData }
    }

    /// The number of bits before the next one.
    #[inline(always)]
    pub fn position(&self) -> u64 {
        self.next as u64 * 8 - u64::from(self.held)
    }

    /// How many of the window's bits are ready.
    #[inline(always)]
    pub fn held(&self) -> u32 {
        self.held
    }

    /// The bytes from the one that holds the next bit.
    #[inline(always)]
    pub fn rest(&self) -> &'a [u8] {
        self.bytes.get((self.position() / 8) as usize..).unwrap_or_default()
    }

    /// Makes [`REFILLED`] bits ready.
    #[inline(always)]
    pub fn refill(&mut self) {
        if !self.refill_before_end() {
            core::hint::cold_path();
            self.append(word_at(self.bytes, self.next));
        }
    }

    /// Whether a refill would take no padding. Then no bit held is padding either.
    #[inline(always)]
    pub(crate) fn is_before_end(&self) -> bool {
        self.bytes.len() >= 8 && self.next <= self.bytes.len() - 8
    }

    /// Refills if that takes no padding, and says whether it did.
    #[inline(always)]
    pub(crate) fn refill_before_end(&mut self) -> bool {
        let is_whole = self.is_before_end();
        if is_whole {
            self.append(self.bytes[self.next..].as_chunks().0[0]);
        }
        is_whole
    }

    /// Puts `word` behind the bits held, and counts as many of its bytes as fit whole. Part of the
    /// next byte may come in too; the next refill puts the same bits there again.
    ///
    /// The address of the next load is known a refill ahead, so only a shift and an or wait for
    /// the codewords in between.
    #[inline(always)]
    fn append(&mut self, word: [u8; 8]) {
        self.bits |= O::delay(O::load(word), self.held);
        self.next += ((self.held ^ 63) / 8) as usize;
        self.held |= REFILLED;
    }

    /// Drops `count` of the bits held, given what `bits` is without them.
    #[inline(always)]
    pub fn advance_to(&mut self, bits: u64, count: u32) {
        self.bits = bits;
        self.held -= count;
    }

    /// Reads a field of at most [`REFILLED`] bits.
    #[inline(always)]
    pub fn take(&mut self, width: u32) -> u64 {
        self.refill();
        self.take_held(width)
    }

    /// The same, but it refills only if it must. That saves the slow loads near the end.
    #[inline(always)]
    pub fn take_lazily(&mut self, width: u32) -> u64 {
        if width > self.held {
            self.refill();
        }
        self.take_held(width)
    }

    /// Reads a field from the bits held, which must be enough.
    #[inline(always)]
    pub(crate) fn take_held(&mut self, width: u32) -> u64 {
        let field = O::first(self.bits, width);
        self.advance_to(O::skip(self.bits, width), width);
        field
    }

    /// Passes over the bits of `count` bytes.
    #[inline(always)]
    pub fn skip_bytes(&mut self, count: usize) {
        *self = Self::new(self.bytes, self.position() + 8 * count as u64);
    }
}
