//! The file that bytes are written to, with holes where they are zeros.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};

/// Holes are made of such stretches, at multiples of their length. Shorter ones would save little
/// space, for two system calls each.
const HOLE_UNIT: usize = 32 << 10;

pub(super) struct Target {
    file: File,
    /// Only in a new file does a stretch that is passed over read as zeros.
    makes_holes: bool,
    len: u64,
    /// Where the file's cursor is. Zeros lie between it and `len`.
    cursor: u64,
}

impl Target {
    pub(super) fn new(file: File, makes_holes: bool) -> Self {
        Self { file, makes_holes, len: 0, cursor: 0 }
    }

    pub(super) fn try_clone(&self) -> io::Result<Self> {
        Ok(Self { file: self.file.try_clone()?, ..*self })
    }

    pub(super) fn write_all(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        if !self.makes_holes {
            return self.file.write_all(bytes);
        }
        while !bytes.is_empty() {
            let zeros = self.stretch(bytes, true);
            self.len += zeros as u64;
            let data;
            (data, bytes) = bytes[zeros..].split_at(self.stretch(&bytes[zeros..], false));
            if !data.is_empty() {
                if self.cursor != self.len {
                    self.file.seek(SeekFrom::Start(self.len))?;
                }
                self.file.write_all(data)?;
                self.len += data.len() as u64;
                self.cursor = self.len;
            }
        }
        Ok(())
    }

    /// The length of the units at the start of `bytes` that are all zeros, or of those that are not.
    fn stretch(&self, bytes: &[u8], of_zeros: bool) -> usize {
        let to_border = HOLE_UNIT - (self.len % HOLE_UNIT as u64) as usize;
        let (first, rest) = bytes.split_at(to_border.min(bytes.len()));
        let units = std::iter::once(first).chain(rest.chunks(HOLE_UNIT));
        units.take_while(|unit| is_zeros(unit) == of_zeros).map(<[u8]>::len).sum()
    }

    /// Gives a file that ends in a hole its length.
    pub(super) fn finish(&self) -> io::Result<()> {
        if self.cursor == self.len { Ok(()) } else { self.file.set_len(self.len) }
    }
}

fn is_zeros(bytes: &[u8]) -> bool {
    // Comparing the bytes with themselves, one further on, is a single fast `memcmp`.
    bytes.split_first().is_none_or(|(&first, rest)| first == 0 && rest == &bytes[..rest.len()])
}
