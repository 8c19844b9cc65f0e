//! The caller's pointers, checked and made into slices.

use super::status::{Failure, LOWENT_ERROR_ARGUMENT, LOWENT_ERROR_CAPACITY, Outcome};
use std::ffi::c_void;
use std::slice;

pub(super) fn refuse<T>(message: String) -> Outcome<T> {
    Err(Failure(LOWENT_ERROR_ARGUMENT, message))
}

/// An empty buffer may lie anywhere.
pub(super) fn check_alignment(name: &str, start: *const u8, len: usize, size: usize) -> Outcome {
    if len > 0 && !start.addr().is_multiple_of(size) {
        return refuse(format!("{name} is not aligned to {size} bytes"));
    }
    Ok(())
}

/// Fails unless `len` items at `start` could be a slice.
pub(super) fn check<T>(name: &str, start: *const T, len: usize) -> Outcome {
    let bytes = len.checked_mul(size_of::<T>()).filter(|&bytes| bytes <= isize::MAX as usize);
    if len > 0 && start.is_null() {
        refuse(format!("{name} is null"))
    } else if bytes.and_then(|bytes| start.addr().checked_add(bytes)).is_none() {
        refuse(format!("the length {len} of {name} overflows"))
    } else {
        check_alignment(name, start.cast(), len, align_of::<T>())
    }
}

/// # Safety
/// `start` is null, or has `len` items that do not change during the C call.
pub(super) unsafe fn input<'a, T>(name: &str, start: *const T, len: usize) -> Outcome<&'a [T]> {
    check(name, start, len)?;
    // SAFETY: it is aligned, not null and not too long, and the caller vouches for the rest.
    Ok(if len == 0 { &[] } else { unsafe { slice::from_raw_parts(start, len) } })
}

/// The buffer to write to, and the place for the length.
pub(super) struct Output {
    start: *mut u8,
    capacity: usize,
    written: *mut usize,
}

impl Output {
    /// # Safety
    /// Each pointer is null or has its length, and is in no other use during the C call.
    pub(super) unsafe fn new(
        start: *mut c_void,
        capacity: usize,
        written: *mut usize,
    ) -> Outcome<Self> {
        check("written", written, 1)?;
        let out = Self { start: start.cast(), capacity, written };
        out.report(0);
        check("out", out.start, capacity).map(|()| out)
    }

    /// `input`, unless it overlaps this buffer.
    pub(super) fn apart_from<'a>(&self, input: &'a [u8]) -> Outcome<&'a [u8]> {
        let (own, other) = (self.start.addr(), input.as_ptr().addr());
        if own.max(other) < (own + self.capacity).min(other + input.len()) {
            return refuse("the input and out overlap".into());
        }
        Ok(input)
    }

    /// Lends `write` the first `len` bytes. It returns how many it wrote.
    pub(super) fn fill(
        &self,
        len: usize,
        write: impl FnOnce(&mut [u8]) -> Outcome<usize>,
    ) -> Outcome {
        if len > self.capacity {
            return Err(self.too_small(len));
        }
        let start = if len == 0 { std::ptr::dangling_mut() } else { self.start };
        // SAFETY: `new` has checked the buffer, and `apart_from` that no input lies in it.
        let room = unsafe { slice::from_raw_parts_mut(start, len) };
        write(room).map(|written| self.report(written))
    }

    pub(super) fn copy(self, bytes: &[u8]) -> Outcome {
        self.fill(bytes.len(), |room| {
            room.copy_from_slice(bytes);
            Ok(bytes.len())
        })
    }

    pub(super) fn too_small(&self, needed: usize) -> Failure {
        self.report(needed);
        let message = format!("{needed} bytes are needed, but the capacity is {}", self.capacity);
        Failure(LOWENT_ERROR_CAPACITY, message)
    }

    fn report(&self, len: usize) {
        // SAFETY: `new` has checked that it is aligned and not null.
        unsafe { self.written.write(len) };
    }
}
