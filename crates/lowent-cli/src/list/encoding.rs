//! Gives UTF-8 for text that may start with the byte-order mark of UTF-8 or UTF-16.

use std::io::{self, Cursor, Read};

const CHUNK_LEN: u64 = 16 << 10;

pub(super) struct Utf8Reader<R> {
    reader: R,
    encoding: Encoding,
    /// UTF-16 that has been read and not yet decoded.
    undecoded: Vec<u8>,
    ready: Cursor<Vec<u8>>,
}

#[derive(Clone, Copy)]
enum Encoding {
    Unknown,
    /// Passed on unchecked, so that a title may be in any code page.
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
}

impl<R: Read> Utf8Reader<R> {
    pub(super) fn new(reader: R) -> Self {
        let (undecoded, ready) = Default::default();
        Self { reader, encoding: Encoding::Unknown, undecoded, ready }
    }

    fn detect(&mut self) -> io::Result<()> {
        let mut start = Vec::new();
        self.reader.by_ref().take(3).read_to_end(&mut start)?;
        let (encoding, rest) = match &start[..] {
            [0xff, 0xfe, rest @ ..] => (Encoding::Utf16(u16::from_le_bytes), rest),
            [0xfe, 0xff, rest @ ..] => (Encoding::Utf16(u16::from_be_bytes), rest),
            [0xef, 0xbb, 0xbf, rest @ ..] | rest => (Encoding::Utf8, rest),
        };
        self.encoding = encoding;
        match encoding {
            Encoding::Utf16(_) => self.undecoded = rest.into(),
            _ => self.ready = Cursor::new(rest.into()),
        }
        Ok(())
    }

    /// Makes the next chunk ready. Half a character becomes U+FFFD, which no number has. So do the
    /// halves of a surrogate pair that a chunk's end parts: no such character has a meaning here.
    fn decode_chunk(&mut self, unit_of: fn([u8; 2]) -> u16) -> io::Result<()> {
        let wanted = CHUNK_LEN - self.undecoded.len() as u64;
        self.reader.by_ref().take(wanted).read_to_end(&mut self.undecoded)?;
        let (units, half) = self.undecoded.as_chunks();
        let text: String = char::decode_utf16(units.iter().copied().map(unit_of))
            .map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER))
            .chain(half.iter().map(|_| char::REPLACEMENT_CHARACTER))
            .collect();
        self.undecoded.clear();
        self.ready = Cursor::new(text.into());
        Ok(())
    }
}

impl<R: Read> Read for Utf8Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Encoding::Unknown = self.encoding {
            self.detect()?;
        }
        match (self.ready.read(buffer)?, self.encoding) {
            (0, Encoding::Utf16(unit_of)) => {
                self.decode_chunk(unit_of)?;
                self.ready.read(buffer)
            }
            (0, _) => self.reader.read(buffer),
            (len, _) => Ok(len),
        }
    }
}
