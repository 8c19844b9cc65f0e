//! Coders that are handed their input and their room in pieces of any size, as libaec's are.

mod decoder;
mod encoder;

pub use decoder::Decoder;
pub use encoder::{Encoder, Ending};

use alloc::vec::Vec;

/// Where an [`Encoder`] or a [`Decoder`] writes. A slice shrinks from its start as it is filled, and
/// a `Vec` grows without a limit. Do not implement it, since its methods may change.
pub trait Output {
    /// The bytes that may still be written.
    #[doc(hidden)]
    fn room(&self) -> usize;

    /// The next `len` bytes, which the caller then fills. `len` is at most the [`room`](Self::room).
    #[doc(hidden)]
    fn advance(&mut self, len: usize) -> &mut [u8];
}

impl Output for &mut [u8] {
    fn room(&self) -> usize {
        self.len()
    }

    fn advance(&mut self, len: usize) -> &mut [u8] {
        self.split_off_mut(..len).expect("the length is within the room")
    }
}

impl Output for Vec<u8> {
    fn room(&self) -> usize {
        isize::MAX as usize - self.len()
    }

    fn advance(&mut self, len: usize) -> &mut [u8] {
        let start = self.len();
        self.resize(start + len, 0);
        &mut self[start..]
    }
}
