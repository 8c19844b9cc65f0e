//! Reading the split layout.

use super::join::{Offsets, Streams, joined};
use super::moduli::Moduli;
use super::quotients::Stops;
use super::{CHUNK, ESCAPE, GROUP};
use crate::TOO_LARGE;
use lowent_bits::{Error, Result};
use lowent_kernels::{Cursor, Lane, Padded, SliceMut, Token, dispatch, each_width};

/// Decodes the split layout a piece at a time.
#[derive(Debug)]
pub struct SplitReader<'a> {
    moduli: Moduli,
    input: Padded<'a>,
    stops: Stops<'a>,
    at: Offsets,
    escapes: Cursor<'a>,
    /// The index after the last escape that was read.
    after_escape: u64,
    done: usize,
}

impl<'a> SplitReader<'a> {
    /// Finds the streams of `count` values at the start of `bytes`.
    ///
    /// # Errors
    /// If they are not all there.
    #[inline]
    pub fn new(moduli: Moduli, bytes: &'a [u8], count: usize) -> Result<Self> {
        let mut cursor = Cursor::new(bytes);
        let fixed_bits = moduli.fixed_bits(count);
        cursor.take(fixed_bits.div_ceil(8))?;
        let header = cursor.varint()?;
        let stops = Stops::new(cursor.take(header / 2)?)?;
        let escapes = if header % 2 == 1 { cursor.counted()? } else { &[] };
        if header % 2 == 1 && escapes.is_empty() {
            return Err(Error::corrupt("the split layout's list of escapes is empty"));
        }
        let input = Padded::new(bytes);
        if !input.is_padding(fixed_bits) {
            return Err(STRAY_BITS);
        }
        let at =
            Offsets { fixed_byte: 0, extra_bit: (bytes.len() - cursor.rest().len()) as u64 * 8 };
        Ok(Self {
            moduli,
            input,
            stops,
            at,
            escapes: Cursor::new(escapes),
            after_escape: 0,
            done: 0,
        })
    }

    /// Fills `values` with the next ones. Every call but the last must take a multiple of 512.
    ///
    /// # Errors
    /// If the streams break a rule, or a value does not fit `W`.
    pub fn read<W: Lane>(&mut self, values: &mut [W]) -> Result<()> {
        assert!(values.is_empty() || self.done.is_multiple_of(CHUNK));
        self.read_slice(W::slice_mut(values))
    }

    /// After the last value: the number of bytes that the layout takes.
    ///
    /// # Errors
    /// If a stream ended early or has more in it.
    #[inline]
    pub fn finish(&self) -> Result<usize> {
        let end = self.at.extra_bit.div_ceil(8);
        if !self.stops.is_empty() || !self.escapes.rest().is_empty() {
            Err(Error::corrupt("the split layout holds more values than asked for"))
        } else if end > self.input.bytes.len() as u64 {
            Err(Error::truncated("the split layout's extra bits end early"))
        } else if !self.input.is_padding(self.at.extra_bit) {
            Err(STRAY_BITS)
        } else {
            Ok(end as usize)
        }
    }

    /// Not generic, so that the kernels are compiled once, with this crate.
    pub(super) fn read_slice(&mut self, values: SliceMut) -> Result<()> {
        each_width!(SliceMut, values, values => dispatch!(simd => self.read_chunks(simd, values)))
    }

    #[inline(always)]
    fn read_chunks<S: Token, W: Lane>(&mut self, simd: S, values: &mut [W]) -> Result<()> {
        let mut spread = [0; _];
        for chunk in values.chunks_mut(CHUNK) {
            let stops = self.stops.stage(simd, chunk.len())?;
            let mut streams = Streams::new(&self.input, &mut self.at, stops, &mut spread);
            let (mut done, len) = (0, chunk.len());
            while done < len {
                let groups = chunk.as_chunks_mut::<GROUP>().0;
                done = GROUP
                    * streams.join_groups(simd, &self.moduli, self.done, groups, done / GROUP)?;
                if done < len {
                    let end = len.min(done + self.moduli.span(self.done + done));
                    streams.join_each(
                        self.moduli.at(self.done + done),
                        done,
                        &mut chunk[done..end],
                    )?;
                    done = end;
                }
            }

            self.stops.consume(chunk.len());
            if !self.escapes.rest().is_empty() {
                self.add_escapes(chunk)?;
            }
            self.done += chunk.len();
        }
        Ok(())
    }

    #[inline(never)]
    fn add_escapes<W: Lane>(&mut self, chunk: &mut [W]) -> Result<()> {
        while !self.escapes.rest().is_empty() {
            let mut ahead = self.escapes.clone();
            let index = self.after_escape.saturating_add(ahead.varint()?);
            let within = usize::try_from(index - self.done as u64).unwrap_or(usize::MAX);
            let Some(value) = chunk.get_mut(within) else { break };
            let (m, remainder) = (self.moduli.at(index as usize).m, (*value).into());
            if remainder >= m {
                return Err(Error::corrupt("an escaped value has a quotient in the stream too"));
            }
            let quotient = ahead.varint()?.checked_add(ESCAPE).ok_or(TOO_LARGE)?;
            *value = joined(quotient, m, remainder)?;
            (self.escapes, self.after_escape) = (ahead, index + 1);
        }
        Ok(())
    }
}

const STRAY_BITS: Error = Error::corrupt("the padding of a split stream is not zero");
