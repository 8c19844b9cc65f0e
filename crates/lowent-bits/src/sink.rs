//! The branch-free bit writer of the bulk encoders.

use crate::StreamOrder;
use crate::order::halves;
use core::marker::PhantomData;

/// Writes fields into room that was set aside beforehand. It stays in registers, and every
/// [`put`](Self::put) is one eight-byte store. [`crate::BitWriter::with_sink`] makes one.
#[derive(Debug)]
pub struct Sink<'a, O> {
    /// The room after the whole bytes written, and its length at the start.
    room: &'a mut [u8],
    capacity: usize,
    /// The window of the bits after those bytes.
    pub(crate) pending: u64,
    /// How many bits are pending: at most 7 between calls.
    pub(crate) pending_bits: u32,
    order: PhantomData<O>,
}

impl<'a, O: StreamOrder> Sink<'a, O> {
    /// The widest field of one [`put`](Self::put).
    pub const MAX_WIDTH: u32 = 56;

    /// A sink at the start of `room`, which needs eight bytes more than will be written.
    #[inline(always)]
    pub fn new(room: &'a mut [u8]) -> Self {
        Self { capacity: room.len(), room, pending: 0, pending_bits: 0, order: PhantomData }
    }

    /// Writes a field of at most 56 bits. `value` must have no higher bits set.
    #[inline(always)]
    pub fn put(&mut self, value: u64, width: u32) {
        debug_assert!(width <= Self::MAX_WIDTH && value >> width == 0);
        self.pending |= O::delay(O::window(value, width), self.pending_bits);
        let room = core::mem::take(&mut self.room);
        *room.first_chunk_mut().expect("the room was set aside") = O::store(self.pending);
        let bits = self.pending_bits + width;
        // The mask changes nothing, but shows the compiler that the step lies within those bytes.
        self.room = &mut room[((bits / 8) & 7) as usize..];
        self.pending = O::skip(self.pending, bits & !7);
        self.pending_bits = bits % 8;
    }

    /// Writes a field of at most 64 bits. `value` must have no higher bits set.
    #[inline(always)]
    pub fn put_wide(&mut self, value: u64, width: u32) {
        if width <= Self::MAX_WIDTH {
            return self.put(value, width);
        }
        for (half, width) in halves::<O>(value, width) {
            self.put(half, width);
        }
    }

    /// Writes fields of `len` whole bytes each, at most seven. That is quicker than a `put` for
    /// each, since the count of pending bits stays as it is.
    #[inline(always)]
    pub fn put_whole_bytes(&mut self, fields: &[u64], len: u32) {
        debug_assert!(len < 8 && fields.iter().all(|field| field >> (8 * len) == 0));
        let (len, room) = (len % 8, core::mem::take(&mut self.room));
        for (number, &field) in fields.iter().enumerate() {
            self.pending |= O::delay(O::window(field, 8 * len), self.pending_bits);
            room[number * len as usize..][..8].copy_from_slice(&O::store(self.pending));
            self.pending = O::skip(self.pending, 8 * len);
        }
        self.room = &mut room[fields.len() * len as usize..];
    }

    /// Writes `zeros` zeros and then a one.
    #[inline(always)]
    pub fn put_unary(&mut self, mut zeros: u64) {
        while zeros >= u64::from(Self::MAX_WIDTH) {
            self.put(0, Self::MAX_WIDTH);
            zeros -= u64::from(Self::MAX_WIDTH);
        }
        self.put(O::join(0, zeros as u32, 1, 1), zeros as u32 + 1);
    }

    #[inline(always)]
    pub(crate) fn written(&self) -> usize {
        self.capacity - self.room.len()
    }

    /// Bits in the room so far.
    #[inline(always)]
    pub fn position(&self) -> u64 {
        self.written() as u64 * 8 + u64::from(self.pending_bits)
    }
}
