//! `struct aec_stream`, and the caller's buffers as safe types.

use crate::{Failure, Outcome, guarded};
use lowent_ccsds::{Ccsds, Decoder, Encoder, Flags, Output};
use std::ffi::{c_int, c_uint, c_void};
use std::{ptr, slice};

/// `struct aec_stream`.
#[repr(C)]
#[derive(Debug)]
#[allow(missing_docs, reason = "libaec.h describes the fields")]
pub struct Stream {
    pub next_in: *const u8,
    pub avail_in: usize,
    pub total_in: usize,
    pub next_out: *mut u8,
    pub avail_out: usize,
    pub total_out: usize,
    pub bits_per_sample: c_uint,
    pub block_size: c_uint,
    pub rsi: c_uint,
    pub flags: c_uint,
    pub state: *mut c_void,
}

/// What `Stream::state` points to.
pub(crate) struct State {
    pub(crate) coder: Ccsds,
    pub(crate) direction: Direction,
}

pub(crate) enum Direction {
    Encoding {
        encoder: Box<Encoder>,
        /// The last call was to end the stream, and ran out of room.
        is_cut_short: bool,
    },
    Decoding(Box<Decoder>),
}

/// Runs the body of a C function that takes a stream.
pub(crate) fn with_stream(
    stream: Option<&mut Stream>,
    body: impl FnOnce(&mut Stream) -> Outcome,
) -> c_int {
    guarded(|| body(stream.ok_or(Failure::Stream)?))
}

impl Stream {
    /// The coder for its parameters, less the flags `ignored`. As in libaec, unknown flags mean nothing.
    pub(crate) fn coder(&self, ignored: Flags) -> Outcome<Ccsds> {
        let known = 2 * Flags::ANY_EVEN_BLOCK.bits() - 1;
        Flags::from_bits(self.flags & known & !ignored.bits())
            .and_then(|flags| {
                Ccsds::for_decoding(self.bits_per_sample, self.block_size, self.rsi, flags)
            })
            .or(Err(Failure::Configuration))
    }

    /// Callers leave the totals and the state uninitialised, so they are not read here.
    pub(crate) fn begin(&mut self, make: impl FnOnce(&Self) -> Outcome<State>) -> Outcome {
        self.state = ptr::null_mut();
        self.state = Box::into_raw(Box::new(make(self)?)).cast();
        (self.total_in, self.total_out) = (0, 0);
        Ok(())
    }

    /// # Safety
    /// `state` is null or from [`begin`](Self::begin), and the result does not outlive the C call.
    pub(crate) unsafe fn state<'a>(&mut self) -> Outcome<&'a mut State> {
        // SAFETY: by the above it is a live box, and one thread uses a stream at a time.
        unsafe { self.state.cast::<State>().as_mut() }.ok_or(Failure::Stream)
    }

    /// # Safety
    /// `state` is null or from [`begin`](Self::begin).
    pub(crate) unsafe fn end(&mut self) -> Outcome<Box<State>> {
        let state = ptr::NonNull::new(std::mem::take(&mut self.state)).ok_or(Failure::Stream)?;
        // SAFETY: `begin` made it of a box, and the stream has just forgotten it.
        Ok(unsafe { Box::from_raw(state.cast().as_ptr()) })
    }

    /// Lends the buffers to `work`, and then counts what it read and wrote.
    ///
    /// # Safety
    /// The buffers are as the crate's terms say.
    pub(crate) unsafe fn transfer<T>(
        &mut self,
        work: impl FnOnce(&mut &[u8], &mut Room) -> Outcome<T>,
    ) -> Outcome<T> {
        // SAFETY: the caller vouches for both.
        let (mut input, mut room) = unsafe {
            (input(self.next_in, self.avail_in)?, Room::new(self.next_out, self.avail_out)?)
        };
        let outcome = work(&mut input, &mut room);
        let (read, written) = (self.avail_in - input.len(), self.avail_out - room.left);
        self.skip_input(read);
        (self.next_out, self.avail_out) = (room.next, room.left);
        self.total_in = self.total_in.wrapping_add(read);
        self.total_out = self.total_out.wrapping_add(written);
        outcome
    }

    pub(crate) fn skip_input(&mut self, len: usize) {
        (self.next_in, self.avail_in) = (self.next_in.wrapping_add(len), self.avail_in - len);
    }
}

/// # Safety
/// `start` is null, or has `len` items that do not change during the C call.
pub(crate) unsafe fn input<'a, T>(start: *const T, len: usize) -> Outcome<&'a [T]> {
    match len {
        0 => Ok(&[]),
        _ if start.is_null() || len > isize::MAX as usize / size_of::<T>() => Err(Failure::Stream),
        // SAFETY: it is not null, and the caller vouches for the rest.
        _ => Ok(unsafe { slice::from_raw_parts(start, len) }),
    }
}

/// The room for output. Slices are made only of what is written, since g2c gives an address as the length.
pub(crate) struct Room {
    next: *mut u8,
    left: usize,
}

impl Room {
    /// # Safety
    /// `next` is null, or whatever is written from there on fits, and is in no other use during the C call.
    pub(crate) unsafe fn new(next: *mut u8, left: usize) -> Outcome<Self> {
        if next.is_null() && left > 0 { Err(Failure::Stream) } else { Ok(Self { next, left }) }
    }
}

impl Output for Room {
    fn room(&self) -> usize {
        self.left
    }

    fn advance(&mut self, len: usize) -> &mut [u8] {
        if len == 0 {
            return &mut [];
        }
        self.left = self.left.checked_sub(len).expect("the length is within the room");
        let start = self.next;
        self.next = start.wrapping_add(len);
        // SAFETY: these bytes are about to be written, so by the terms of `new` they are there and ours.
        unsafe { slice::from_raw_parts_mut(start, len) }
    }
}
