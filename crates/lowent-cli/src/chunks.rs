//! Decoded chunks as the bytes of a file: numbers one a line, and bits packed highest first.

use lowent::Chunk;
use lowent::bitvec::{order::Msb0, vec::BitVec};
use std::io::{self, BufWriter, Write};
use std::ops::Range;

const BUFFER_LEN: usize = 128 << 10;

pub(crate) struct ChunkWriter<W: Write> {
    writer: BufWriter<W>,
    /// The bits that do not fill a byte yet.
    bits: BitVec<u8, Msb0>,
}

/// The elements in `chunk`.
pub(crate) fn len(chunk: &Chunk<'_>) -> usize {
    match chunk {
        Chunk::Bytes(bytes) => bytes.len(),
        Chunk::Bits(bits) => bits.len(),
        Chunk::Numbers(numbers) => numbers.len(),
        _ => 0,
    }
}

impl<W: Write> ChunkWriter<W> {
    pub(crate) fn new(writer: W) -> Self {
        Self { writer: BufWriter::with_capacity(BUFFER_LEN, writer), bits: BitVec::new() }
    }

    pub(crate) fn write(&mut self, chunk: Chunk<'_>) -> io::Result<()> {
        let len = len(&chunk);
        self.write_part(chunk, 0..len)
    }

    pub(crate) fn write_part(&mut self, chunk: Chunk<'_>, part: Range<usize>) -> io::Result<()> {
        if !matches!(chunk, Chunk::Bits(_)) {
            self.pad_bits()?;
        }
        match chunk {
            Chunk::Bytes(bytes) => self.writer.write_all(&bytes[part]),
            Chunk::Bits(bits) => {
                self.bits.extend_from_bitslice(&bits[part]);
                let whole = self.bits.len() / 8;
                self.writer.write_all(&self.bits.as_raw_slice()[..whole])?;
                self.bits = self.bits.split_off(8 * whole);
                Ok(())
            }
            Chunk::Numbers(numbers) => {
                let mut digits = itoa::Buffer::new();
                numbers.skip(part.start).take(part.len()).try_for_each(|number| {
                    // Formatting 128 bits is several times slower.
                    let text = match u64::try_from(number) {
                        Ok(number) => digits.format(number),
                        Err(_) => digits.format(number as i64),
                    };
                    self.writer.write_all(text.as_bytes())?;
                    self.writer.write_all(b"\n")
                })
            }
            _ => Err(io::Error::other("this version cannot write out that kind of frame")),
        }
    }

    fn pad_bits(&mut self) -> io::Result<()> {
        self.bits.set_uninitialized(false);
        self.writer.write_all(self.bits.as_raw_slice())?;
        self.bits.clear();
        Ok(())
    }

    pub(crate) fn finish(mut self) -> io::Result<()> {
        self.pad_bits()?;
        self.writer.flush()
    }
}
