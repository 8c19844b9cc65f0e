//! The encoder. It takes a segment at a time through three passes that stay in the first-level
//! cache: preprocess the samples, measure the blocks, write them.

mod block;
mod choice;
mod option;
mod short_split;
mod wide;

use crate::Flags;
use crate::params::{MAX_BLOCK, Params, SEGMENT_BLOCKS};
use crate::sample::Storage;
use alloc::vec;
use alloc::vec::Vec;
use block::Block;
use choice::{Chooser, Measure};
use core::mem::{replace, take};
use lowent_bits::{BitWriter, Error, Msb0, Result};
use lowent_kernels::{Token, dispatch};
use option::{put_head, put_zero_run};

/// Appends the stream of the samples in `input` to `out`.
pub(crate) fn encode(
    params: &Params,
    storage: Storage,
    input: &[u8],
    out: &mut Vec<u8>,
) -> Result<()> {
    let (count, start) = (storage.count(input)?, out.len());
    let mut encoder = Encoder::new(params, count)?;
    encoder.writer = BitWriter::appending(take(out));
    let result = encoder.write_segments(storage, input);
    encoder.end_stream();
    *out = encoder.writer.finish();
    result.inspect_err(|_| out.truncate(start))
}

#[derive(Clone)]
pub(crate) struct Encoder {
    params: Params,
    chooser: Chooser,
    /// The sample before the segment, then the segment's.
    samples: Vec<u32>,
    /// The segment's coded values, with 0 in the place of a reference sample.
    values: Vec<u32>,
    measures: [Measure; SEGMENT_BLOCKS],
    writer: BitWriter<Msb0>,
    /// The samples that have been written.
    done: u64,
    /// Those of them that are in the current interval.
    in_interval: usize,
}

impl Encoder {
    /// An encoder of at most `count` samples.
    pub(crate) fn new(params: &Params, count: usize) -> Result<Self> {
        Params::check_writable(params.block as u32, params.interval as u32, params.flags)?;
        let lanes = params.lanes_for(count);
        Ok(Self {
            params: *params,
            chooser: Chooser::new(params),
            samples: vec![0; lanes],
            values: vec![0; lanes],
            measures: [Measure::default(); SEGMENT_BLOCKS],
            writer: BitWriter::new(),
            done: 0,
            in_interval: 0,
        })
    }

    /// The bits that have been written and not taken.
    pub(crate) fn position(&self) -> u64 {
        self.writer.position()
    }

    /// Fills the last byte up. As in libaec, no samples give one zero byte.
    pub(crate) fn end_stream(&mut self) {
        if self.done == 0 {
            self.writer.write_bit(false);
        }
        self.writer.align();
    }

    /// Replaces `bytes` by those written so far, less one that is not full yet.
    pub(crate) fn take_whole_bytes(&mut self, bytes: &mut Vec<u8>) {
        let spare_bits = (self.writer.position() % 8) as u32;
        bytes.clear();
        *bytes = replace(&mut self.writer, BitWriter::appending(take(bytes))).finish();
        if let Some(last) = bytes.pop_if(|_| spare_bits > 0) {
            self.writer.write_bits((last >> (8 - spare_bits)).into(), spare_bits);
        }
    }

    pub(crate) fn starts_interval(&self) -> bool {
        self.in_interval == 0
    }

    /// The samples of the next segment, unless the stream ends in it.
    pub(crate) fn next_segment_len(&self) -> usize {
        self.params.segment_samples().min(self.params.interval_samples() - self.in_interval)
    }

    /// Writes `input`, which ends with a segment or with the stream.
    pub(crate) fn write_segments(&mut self, storage: Storage, mut input: &[u8]) -> Result<()> {
        let params = self.params;
        while !input.is_empty() {
            let segment;
            (segment, input) =
                input.split_at(input.len().min(self.next_segment_len() * storage.size));
            let len = segment.len() / storage.size;
            let blocks = len.div_ceil(params.block);
            let has_reference = params.preprocesses() && self.starts_interval();
            self.preprocess(storage, segment, len, blocks, has_reference).map_err(|index| {
                Error::invalid_input("a sample is wider than its bit count")
                    .at(self.done + index as u64)
            })?;
            let reference = has_reference.then(|| self.samples[1] ^ params.sign_bit());
            match params.block {
                ..=16 => dispatch!(simd => self.write_segment::<_, 1>(simd, blocks, reference)),
                17..=32 => dispatch!(simd => self.write_segment::<_, 2>(simd, blocks, reference)),
                33..=MAX_BLOCK => {
                    dispatch!(simd => self.write_segment::<_, 4>(simd, blocks, reference))
                }
                _ => self.write_wide_segment(blocks, reference),
            }
            self.done += len as u64;
            self.in_interval += len;
            if self.in_interval == params.interval_samples() {
                self.in_interval = 0;
                if params.flags.contains(Flags::PAD_INTERVALS) {
                    self.writer.align();
                }
            }
        }
        Ok(())
    }

    /// Turns `len` samples into the values of `blocks` whole blocks. The error is the index of a
    /// sample that is too wide.
    fn preprocess(
        &mut self,
        storage: Storage,
        segment: &[u8],
        len: usize,
        blocks: usize,
        has_reference: bool,
    ) -> Result<(), usize> {
        let params = self.params;
        let values = &mut self.values[..blocks * params.block];
        let samples = &mut self.samples[..=values.len()];
        dispatch!(_ => {
            let lanes = if params.preprocesses() { &mut samples[1..] } else { &mut *values };
            storage.load(&params, segment, &mut lanes[..len])?;
            let last = lanes[len - 1];
            lanes[len..].fill(last);
            if params.preprocesses() {
                if has_reference {
                    samples[0] = samples[1];
                }
                let pairs = samples.iter().zip(&samples[1..]);
                for (value, (&predicted, &sample)) in values.iter_mut().zip(pairs) {
                    *value = map_error(predicted, sample, params.max_value());
                }
                samples[0] = last;
            }
            Ok(())
        })
    }

    /// Writes the first `blocks` blocks of values, each of which fits `N` vectors.
    #[inline(always)]
    fn write_segment<S: Token, const N: usize>(
        &mut self,
        simd: S,
        blocks: usize,
        reference: Option<u32>,
    ) {
        let (params, values, mut chooser) = (self.params, &self.values[..], self.chooser);
        let measures = &mut self.measures[..blocks];
        for (index, measure) in measures.iter_mut().enumerate() {
            let block = Block::<S, N>::load(simd, &params, values, index, reference);
            *measure = chooser.measure(&block);
        }
        self.writer.with_sink(
            blocks * params.max_block_bits(),
            #[inline(always)]
            |sink| {
                let mut index = 0;
                while let Some(&measure) = measures.get(index) {
                    let reference = reference.filter(|_| index == 0);
                    if measure.is_zero() {
                        let run = measures[index..].iter().take_while(|m| m.is_zero()).count();
                        index += run;
                        put_zero_run(sink, &params, run, index == blocks, reference);
                        continue;
                    }
                    let block = Block::<S, N>::load(simd, &params, values, index, reference);
                    let option = chooser.choose(&block, measure);
                    put_head(sink, &params, option, reference);
                    block.write(sink, option, params.bits);
                    index += 1;
                }
            },
        );
        self.chooser = chooser;
    }

    /// The same for blocks that are too large for the vectors.
    fn write_wide_segment(&mut self, blocks: usize, reference: Option<u32>) {
        let (params, values) = (self.params, &self.values[..blocks * self.params.block]);
        self.writer.with_sink(blocks * params.max_block_bits(), |sink| {
            wide::write_segment(sink, &params, &mut self.chooser, values, reference);
        });
    }
}

/// The prediction error mapper, for samples in `0..=max`. With Δ the error and θ the distance from
/// the prediction to the nearer end of the range, it gives 2Δ for 0 ≤ Δ ≤ θ, 2|Δ| − 1 for
/// −θ ≤ Δ < 0, and θ + |Δ| otherwise, which is always the lesser of the two forms.
#[inline(always)]
fn map_error(predicted: u32, sample: u32, max: u32) -> u32 {
    let (size, theta) = (sample.abs_diff(predicted), predicted.min(max - predicted));
    size + theta.min(size - u32::from(sample < predicted))
}
