//! Where a frame is read from: a slice, which lends its bytes, or a stream.

use crate::{Error, Result};
use lowent_bits::internal::Cursor;
use std::io::{self, BufRead, BufReader, Read};

pub(crate) trait Input {
    type Bytes: AsRef<[u8]>;

    fn take(&mut self, len: usize) -> Result<Self::Bytes>;

    /// The next byte, or none at the end.
    fn next_byte(&mut self) -> Result<Option<u8>>;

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

#[derive(Debug)]
pub(crate) struct Stream<R>(BufReader<R>);

impl<R: Read> Stream<R> {
    pub(crate) fn new(reader: R) -> Self {
        Self(BufReader::new(reader))
    }
}

impl<R: Read> Input for Stream<R> {
    type Bytes = Vec<u8>;

    fn take(&mut self, len: usize) -> Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(len);
        self.0.by_ref().take(len as u64).read_to_end(&mut bytes)?;
        if bytes.len() < len { Err(Error::truncated()) } else { Ok(bytes) }
    }

    fn next_byte(&mut self) -> Result<Option<u8>> {
        loop {
            match self.0.fill_buf().map(|bytes| bytes.first().copied()) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                byte => return Ok(byte?.inspect(|_| self.0.consume(1))),
            }
        }
    }
}
