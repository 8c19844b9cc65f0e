//! The decoder. It reads a segment's coded values, undoes the preprocessor in place, and stores the
//! samples.

mod body;
mod source;
mod unmap;

use crate::Flags;
use crate::params::{MAX_BLOCK, Params, REMAINDER_OF_SEGMENT, SEGMENT_BLOCKS};
use crate::sample::Storage;
use alloc::vec;
use alloc::vec::Vec;
use body::{Bodies, NO_VECTORS, TOO_WIDE};
use lowent_bits::{Error, Result};
use lowent_kernels::dispatch;
use lowent_kernels::fearless_simd::{Fallback, Simd};
use source::{ENDS_EARLY, Source};

pub(crate) struct Decoder<'a> {
    params: Params,
    source: Source<'a>,
    /// The bit at which the next block starts.
    position: u64,
    /// A block that would start here or later is not looked for.
    stop: u64,
    /// The blocks of the current interval that have been read.
    blocks_done: usize,
    /// The sample that predicts the next, counted from the lowest.
    predicted: u32,
    /// A segment's values, and then its samples. Vectors may run over its end.
    lanes: Vec<u32>,
}

impl<'a> Decoder<'a> {
    /// A decoder of at most `count` samples, from the interval that starts at bit `position`.
    pub(crate) fn new(params: &Params, stream: &'a [u8], position: u64, count: usize) -> Self {
        let lanes = vec![0; params.lanes_for(count)];
        let source = Source::new(stream);
        Self {
            params: *params,
            source,
            position,
            stop: u64::MAX,
            blocks_done: 0,
            predicted: 0,
            lanes,
        }
    }

    /// Makes the decoder stop, and not fail, where only zero bits are left. They hold no block.
    pub(crate) fn until_zero_fill(self) -> Self {
        Self { stop: self.source.zero_fill_start(), ..self }
    }

    pub(crate) fn at_end(&self) -> bool {
        self.position >= self.stop
    }

    pub(crate) fn position(&self) -> u64 {
        self.position
    }

    /// Appends samples to `out` up to the stop, but at most `limit`, and returns how many. After an
    /// error `out` is as it was.
    pub(crate) fn append(
        &mut self,
        limit: usize,
        storage: Storage,
        out: &mut Vec<u8>,
    ) -> Result<usize> {
        let (start, mut count) = (out.len(), 0);
        while count < limit && !self.at_end() {
            let len = self.read_segment(limit - count).inspect_err(|_| out.truncate(start))?;
            out.resize(start + (count + len) * storage.size, 0);
            self.store_segment(0, storage, &mut out[start + count * storage.size..]);
            count += len;
        }
        Ok(count)
    }

    /// Reads the next segment, or as much of it as holds `wanted` samples, and returns how many
    /// samples that is.
    pub(crate) fn read_segment(&mut self, wanted: usize) -> Result<usize> {
        if self.position > self.source.bits() {
            return Err(ENDS_EARLY);
        }
        let params = self.params;
        let segment = (params.interval - self.blocks_done).min(SEGMENT_BLOCKS);
        let needed =
            if wanted < segment * params.block { wanted.div_ceil(params.block) } else { segment };
        let blocks = match params.block {
            ..=16 => dispatch!(simd => self.read_blocks::<_, 1>(simd, needed, segment)),
            17..=32 => dispatch!(simd => self.read_blocks::<_, 2>(simd, needed, segment)),
            33..=MAX_BLOCK => dispatch!(simd => self.read_blocks::<_, 4>(simd, needed, segment)),
            _ => self.read_blocks::<_, NO_VECTORS>(Fallback::new(), needed, segment),
        }?;
        let len = blocks * params.block;
        self.lanes[len..][..16].fill(0);
        let vectors = &mut self.lanes.as_chunks_mut().0[..len.div_ceil(16)];
        dispatch!(simd => {
            if vectors.as_flattened().iter().fold(0, |all, value| all | value) > params.max_value() {
                return Err(TOO_WIDE);
            }
            if params.preprocesses() {
                self.predicted = unmap::unmap(simd, vectors, self.predicted, params.max_value());
            }
            Ok(())
        })?;
        self.blocks_done += blocks;
        if self.blocks_done == params.interval {
            self.blocks_done = 0;
            if params.flags.contains(Flags::PAD_INTERVALS) {
                self.position = self.position.next_multiple_of(8);
            }
        }
        Ok(len.min(wanted))
    }

    /// Fills `out` with the samples of the segment just read, from index `first` on.
    pub(crate) fn store_segment(&mut self, first: usize, storage: Storage, out: &mut [u8]) {
        let lanes = &mut self.lanes[first..][..out.len() / storage.size];
        dispatch!(_ => storage.store(&self.params, lanes, out));
    }

    /// Reads the values of the first `needed` blocks of a segment of `segment` blocks, each of
    /// which fits `N` vectors. Returns how many there were before the stop.
    #[inline(always)]
    fn read_blocks<S: Simd, const N: usize>(
        &mut self,
        simd: S,
        needed: usize,
        segment: usize,
    ) -> Result<usize> {
        let (params, source, lanes) = (self.params, &self.source, &mut self.lanes[..]);
        let mut bodies = Bodies::<S, N>::new(simd, source);
        let mut has_reference = params.preprocesses() && self.blocks_done == 0;
        let (mut position, mut index) = (self.position, 0);
        while index < needed && position < self.stop {
            let head = source.peek(position);
            let id = (head >> (64 - params.id_bits)) as u32;
            let start = index * params.block;
            // Most blocks go this short way, where the body is sought without waiting for the identifier.
            if !has_reference && (1..params.uncompressed_id()).contains(&id) {
                let body = (position, params.id_bits);
                position = bodies.split(body, id - 1, params.block, &mut lanes[start..])?;
                if position > source.bits() {
                    return Err(ENDS_EARLY);
                }
                index += 1;
                continue;
            }
            let is_paired = head << params.id_bits >> 63 == 1;
            position += u64::from(params.id_bits);
            if id == 0 {
                position += 1;
            }
            let first = usize::from(has_reference);
            if has_reference {
                self.predicted = source.field(position, params.bits)? ^ params.sign_bit();
                position += u64::from(params.bits);
                (lanes[start], has_reference) = (0, false);
            }
            let coded = params.block - first;
            let mut blocks = 1;
            position = if id == params.uncompressed_id() {
                bodies.uncompressed(position, params.bits, coded, &mut lanes[start + first..])?
            } else if id > 0 {
                bodies.split((position, 0), id - 1, coded, &mut lanes[start + first..])?
            } else if is_paired {
                let end =
                    bodies.second_extension(position, params.block / 2, &mut lanes[start..])?;
                if first == 1 {
                    lanes[start] = 0;
                }
                end
            } else {
                let code = source.fundamental_sequence(position)?;
                blocks = zero_run(code, segment - index)?.min(needed - index);
                lanes[start..][..blocks * params.block].fill(0);
                position + code + 1
            };
            if position > source.bits() {
                return Err(ENDS_EARLY);
            }
            index += blocks;
        }
        self.position = position;
        Ok(index)
    }
}

/// The zero blocks that `code` stands for, where `left` blocks of the segment remain.
#[inline(always)]
fn zero_run(code: u64, left: usize) -> Result<usize> {
    let blocks = match code {
        ..REMAINDER_OF_SEGMENT => code + 1,
        REMAINDER_OF_SEGMENT => left as u64,
        _ => code,
    };
    if blocks > left as u64 {
        return Err(Error::corrupt("a run of zero blocks passes the end of its segment"));
    }
    Ok(blocks as usize)
}
