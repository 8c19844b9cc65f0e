//! Decoding a segment at a time: its coded values are read, the preprocessor is undone in place,
//! and the samples are stored.

use super::body::{Bodies, NO_VECTORS, TOO_WIDE};
use super::source::{ENDS_EARLY, Source};
use super::unmap::unmap;
use crate::Flags;
use crate::params::{MAX_BLOCK, Params, REMAINDER_OF_SEGMENT, SEGMENT_BLOCKS};
use crate::sample::Storage;
use alloc::vec;
use alloc::vec::Vec;
use lowent_bits::{Error, Result};
use lowent_kernels::fearless_simd::Fallback;
use lowent_kernels::{Token, dispatch};

#[derive(Clone)]
pub(crate) struct Segments {
    pub(crate) params: Params,
    /// The bit at which the next block starts.
    pub(crate) position: u64,
    /// A block that would start here or later is not looked for.
    pub(super) stop: u64,
    /// The blocks of the current interval that have been decoded.
    pub(crate) blocks_done: usize,
    /// The blocks whose values were last put in `lanes`.
    blocks_read: usize,
    /// The blocks that `lanes` has room for.
    most_blocks: usize,
    /// The sample that predicts the next, counted from the lowest.
    pub(super) predicted: u32,
    /// A segment's values, and then its samples. Vectors may run over its end.
    pub(super) lanes: Vec<u32>,
}

impl Segments {
    /// A decoder of at most `count` samples.
    pub(crate) fn new(params: &Params, count: usize) -> Self {
        Self {
            params: *params,
            position: 0,
            stop: u64::MAX,
            blocks_done: 0,
            blocks_read: 0,
            most_blocks: count.div_ceil(params.block),
            predicted: 0,
            lanes: vec![0; params.lanes_for(count)],
        }
    }

    /// Decodes the rest of the segment, or the blocks that hold `wanted` samples. Returns how many
    /// samples that is.
    pub(super) fn read(&mut self, source: &Source, wanted: usize) -> Result<usize> {
        if self.position > source.bits() {
            return Err(ENDS_EARLY);
        }
        self.read_values(source, wanted)?;
        self.restore_blocks()
    }

    /// The same, but it stops before a block that is cut short or corrupt, or earlier.
    pub(crate) fn read_while_sound(&mut self, source: &Source, wanted: usize) -> usize {
        let start = self.position;
        // The block that failed is met again by the caller, which tells why.
        let _ = self.read_values(source, wanted);
        self.restore_blocks().unwrap_or_else(|_| {
            self.position = start;
            0
        })
    }

    /// Fills `out` with the samples just decoded, from index `first` on.
    pub(crate) fn store(&mut self, first: usize, storage: Storage, out: &mut [u8]) {
        let lanes = &mut self.lanes[first..][..out.len() / storage.size];
        dispatch!(_ => storage.store(&self.params, lanes, out));
    }

    pub(super) fn left_in_segment(&self) -> usize {
        let in_interval = self.params.interval - self.blocks_done;
        in_interval.min(SEGMENT_BLOCKS - self.blocks_done % SEGMENT_BLOCKS)
    }

    /// Counts `blocks` more as done. Returns whether padding follows them.
    pub(super) fn pass_blocks(&mut self, blocks: usize) -> bool {
        self.blocks_done += blocks;
        if self.blocks_done < self.params.interval {
            return false;
        }
        self.blocks_done = 0;
        self.params.flags.contains(Flags::PAD_INTERVALS)
    }

    /// Turns the first `len` values into samples.
    pub(super) fn restore(&mut self, len: usize) -> Result<()> {
        let params = self.params;
        self.lanes[len..][..16].fill(0);
        let vectors = &mut self.lanes.as_chunks_mut().0[..len.div_ceil(16)];
        dispatch!(simd => {
            if vectors.as_flattened().iter().fold(0, |all, value| all | value) > params.max_value() {
                return Err(TOO_WIDE);
            }
            if params.preprocesses() {
                self.predicted = unmap(simd, vectors, self.predicted, params.max_value());
            }
            Ok(())
        })
    }

    fn restore_blocks(&mut self) -> Result<usize> {
        let len = self.blocks_read * self.params.block;
        self.restore(len)?;
        if self.pass_blocks(self.blocks_read) {
            self.position = self.position.next_multiple_of(8);
        }
        Ok(len)
    }

    fn read_values(&mut self, source: &Source, wanted: usize) -> Result<()> {
        let (block, segment) = (self.params.block, self.left_in_segment());
        let needed = if wanted < segment * block { wanted.div_ceil(block) } else { segment };
        match block {
            ..=16 => dispatch!(simd => self.read_blocks::<_, 1>(simd, source, needed, segment)),
            17..=32 => dispatch!(simd => self.read_blocks::<_, 2>(simd, source, needed, segment)),
            33..=MAX_BLOCK => {
                dispatch!(simd => self.read_blocks::<_, 4>(simd, source, needed, segment))
            }
            _ => self.read_blocks::<_, NO_VECTORS>(Fallback::new(), source, needed, segment),
        }
    }

    /// Reads the values of the first `needed` blocks of a segment of `segment` blocks, each of
    /// which fits `N` vectors. Also after an error, `position` and `blocks_read` tell how far it came.
    #[inline(always)]
    fn read_blocks<S: Token, const N: usize>(
        &mut self,
        simd: S,
        source: &Source,
        needed: usize,
        segment: usize,
    ) -> Result<()> {
        let (params, lanes) = (self.params, &mut self.lanes[..]);
        let mut bodies = Bodies::<S, N>::new(simd, source);
        let mut has_reference = params.preprocesses() && self.blocks_done == 0;
        let (mut position, mut index) = (self.position, 0);
        loop {
            (self.position, self.blocks_read) = (position, index);
            if index >= needed || position >= self.stop {
                return Ok(());
            }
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
                blocks = zero_run(code, segment - index)?.min(self.most_blocks - index);
                lanes[start..][..blocks * params.block].fill(0);
                position + code + 1
            };
            if position > source.bits() {
                return Err(ENDS_EARLY);
            }
            index += blocks;
        }
    }
}

/// The zero blocks that `code` stands for, where `left` blocks of the segment remain.
#[inline(always)]
pub(super) fn zero_run(code: u64, left: usize) -> Result<usize> {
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
