//! Decoded chunks as the bytes of a file: numbers one a line, bits packed highest first, and an
//! array as a `.npy` file.

use crate::output::Output;
use lowent::bitvec::{order::Msb0, vec::BitVec};
use lowent::{ArrayInfo, ByteOrder, Chunk};
use std::io::{self, BufWriter, Write};
use std::ops::Range;

const BUFFER_LEN: usize = 128 << 10;

pub(crate) struct ChunkWriter<'a> {
    writer: BufWriter<&'a mut Output>,
    /// The bits that do not fill a byte yet.
    bits: BitVec<u8, Msb0>,
    /// The byte order of the array that has been begun.
    array_order: Option<ByteOrder>,
    has_written_bits: bool,
}

/// The elements in `chunk`.
pub(crate) fn len(chunk: &Chunk<'_>) -> usize {
    match chunk {
        Chunk::Bytes(bytes) => bytes.len(),
        Chunk::Bits(bits) => bits.len(),
        Chunk::Numbers(numbers) => numbers.len(),
        Chunk::Elements(elements) => elements.len(),
        _ => 0,
    }
}

impl<'a> ChunkWriter<'a> {
    pub(crate) fn new(writer: &'a mut Output) -> Self {
        let writer = BufWriter::with_capacity(BUFFER_LEN, writer);
        Self { writer, bits: BitVec::new(), array_order: None, has_written_bits: false }
    }

    pub(crate) fn has_written_bits(&self) -> bool {
        self.has_written_bits
    }

    /// Writes the header that the elements of `array` follow.
    pub(crate) fn begin_array(&mut self, array: &ArrayInfo) -> io::Result<()> {
        let (header, order) = array.npy_header();
        self.array_order = Some(order);
        self.writer.write_all(&header)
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
                self.has_written_bits = true;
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
            Chunk::Elements(elements) => {
                let order = self.array_order.expect("an array is begun before its elements");
                let size = elements.element().size();
                self.writer.write_all(&elements.to_bytes(order)[size * part.start..size * part.end])
            }
            _ => Err(io::Error::other("this version cannot write out that kind of frame")),
        }
    }

    /// Writes `bytes` without copying them, and gives back a buffer to use next.
    pub(crate) fn write_owned(&mut self, bytes: Vec<u8>) -> io::Result<Vec<u8>> {
        self.pad_bits()?;
        self.pass_on()?;
        self.writer.get_mut().write_owned(bytes)
    }

    /// Hands what is buffered to the output, before a wait for more input.
    pub(crate) fn pass_on(&mut self) -> io::Result<()> {
        self.writer.flush()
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
