//! Where a frame is read from: a slice, which lends its bytes, or a stream.

use crate::{Error, Result};
use lowent_kernels::Cursor;

pub(crate) trait Input {
    type Bytes: AsRef<[u8]>;

    fn take(&mut self, len: usize) -> Result<Self::Bytes>;

    /// The next byte, or none at the end.
    fn next_byte(&mut self) -> Result<Option<u8>>;

    /// Says that the bytes so far will not be read again.
    fn mark(&mut self) {}

    /// Only a stream can fail in passing, and so only it goes back.
    fn return_to_mark(&mut self) {}

    fn byte(&mut self) -> Result<u8> {
        self.next_byte()?.ok_or_else(Error::truncated)
    }

    fn varint(&mut self) -> Result<u64> {
        let mut bytes = [0; 10];
        for byte in &mut bytes {
            *byte = self.byte()?;
            if *byte < 0x80 {
                break;
            }
        }
        Cursor::new(&bytes).varint().map_err(|_| Error::corrupt("a varint is malformed"))
    }
}

impl<'a> Input for &'a [u8] {
    type Bytes = &'a [u8];

    fn take(&mut self, len: usize) -> Result<&'a [u8]> {
        self.split_off(..len).ok_or_else(Error::truncated)
    }

    fn next_byte(&mut self) -> Result<Option<u8>> {
        Ok(self.split_off_first().copied())
    }
}
