//! The PackBits decoder: a packet at a time, and in batches.

use super::{LITERAL_STRETCH, MAX_PACKET, NO_OP};
use crate::faults::{ENDS_EARLY, OVERSHOOT};
use crate::kernels::{BATCH, LANES, ShortRuns, first_lanes, lane_numbers, load, put_run};
use lowent_bits::{Error, Result};
use lowent_kernels::fearless_simd::{mask8x64, prelude::*, u8x16, u8x64};
use lowent_kernels::{Token, dispatch};

/// The bytes that a batch looks at: its last packet may start at its last byte.
const WINDOW: usize = BATCH + MAX_PACKET + 1;
/// The bytes that one shuffle spans on every instruction set.
const BLOCK: usize = 16;
/// Packets that are longer than this on average are faster copied one by one.
const LONG_PACKET: usize = 8;

/// What becomes of a packet that passes the end of the output.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Overshoot {
    Refused,
    Dropped,
}

/// Fills `out`, and returns the bytes read.
///
/// Short packets are decoded a [`Batch`] at a time. Where a batch declines, or an end is near, a
/// stretch is decoded packet by packet before the next batch is tried.
pub(super) fn decode(bytes: &[u8], out: &mut [u8], overshoot: Overshoot) -> Result<usize> {
    dispatch!(simd => {
        let (mut read, mut written, mut batch) = (0, 0, None);
        while written < out.len() {
            if !simd.is_scalar()
                && out.len() - written > BATCH
                && let Some(window) = bytes[read..].first_chunk()
                && let Some(step) =
                    batch.get_or_insert_with(Batch::new).decode(simd, window, &mut out[written..])
            {
                read += step.read;
                written += step.written;
                continue;
            }
            let stop = read + LITERAL_STRETCH;
            while written < out.len() && read < stop {
                let (data, length) = packet_at(bytes, read)?;
                let length = if overshoot == Overshoot::Dropped { length.min(out.len() - written) } else { length };
                written = match *data {
                    [value] => put_run(simd, value, length, out, written),
                    _ => put_literal(&bytes[read + 1..], length, out, written),
                }
                .ok_or(OVERSHOOT.at(read as u64))?;
                read += 1 + data.len();
            }
        }
        Ok(read)
    })
}

/// The bytes after the header at `at` that belong to it, and how many bytes they stand for.
#[inline(always)]
pub(super) fn packet_at(bytes: &[u8], at: usize) -> Result<(&[u8], usize)> {
    let (&header, rest) = bytes[at..].split_first().ok_or(ENDS_EARLY.at(at as u64))?;
    let (size, length) = match header {
        ..NO_OP => (usize::from(header) + 1, usize::from(header) + 1),
        NO_OP => (0, 0),
        _ => (1, 257 - usize::from(header)),
    };
    let cut_short = Error::truncated("the bytes end inside a packet").at(at as u64);
    Ok((rest.get(..size).ok_or(cut_short)?, length))
}

/// Copies `length` bytes to `at` and returns their end, if they fit. May overwrite what follows.
#[inline(always)]
fn put_literal(bytes: &[u8], length: usize, out: &mut [u8], at: usize) -> Option<usize> {
    match (bytes.first_chunk::<MAX_PACKET>(), out[at..].first_chunk_mut()) {
        (Some(bytes), Some(room)) => *room = *bytes,
        _ => out[at..].get_mut(..length)?.copy_from_slice(&bytes[..length]),
    }
    Some(at + length)
}

/// The bytes that a batch read and wrote.
struct Step {
    read: usize,
    written: usize,
}

/// The buffers of the vector decoder.
///
/// Each header tells where the next is, a chain that costs a load's latency a packet. So the chain
/// is first followed from every byte to the end of its block, all at once, and then the true one
/// is followed a block at a time.
struct Batch {
    /// For each byte, were it a header: the mask of its block's headers from there on, as a low
    /// and a high byte.
    chains: [[u8; BATCH]; 2],
    /// Likewise: how far the first header after its block is from the block's start.
    exits: [u8; BATCH],
    runs: ShortRuns,
}

impl Batch {
    fn new() -> Self {
        Self { chains: [[0; _]; _], exits: [0; _], runs: ShortRuns::new() }
    }

    /// Decodes the packets that start in the first [`BATCH`] bytes, unless they are long or reach
    /// the end of `out`.
    ///
    /// Once the headers are known, repeats and literals need not be told apart: a literal is so many
    /// runs of one byte. So the data bytes are listed as runs, and those are written together.
    #[inline(always)]
    fn decode<S: Token>(&mut self, simd: S, window: &[u8; WINDOW], out: &mut [u8]) -> Option<Step> {
        self.follow_every_chain(simd, window);
        let mut headers = [[0u8; 2]; (BATCH + MAX_PACKET + LANES) / BLOCK];
        let mut read = 0;
        while read < BATCH {
            headers[read / BLOCK] = [self.chains[0][read], self.chains[1][read]];
            read = read / BLOCK * BLOCK + usize::from(self.exits[read]);
        }

        // Every byte but a header is a run: of one, unless a repeat's header is before it.
        let ones = u8x64::splat(simd, 1);
        let (mut count, mut packets) = (0, 0);
        let masks = headers.as_flattened().as_chunks().0.array_windows();
        for (at, &[mask, next_mask]) in (0..read - 1).step_by(LANES).zip(masks) {
            let mask = u64::from_le_bytes(mask);
            let before_header = mask >> 1 | u64::from_le_bytes(next_mask) << 63;
            let here = load(simd, window, at);
            let repeats = mask8x64::from_bitmask(simd, mask) & here.simd_ge(NO_OP);
            let (values, lengths) = (load(simd, window, at + 1), repeats.select(ones - here, ones));
            let before_data = !before_header & first_lanes(read - 1 - at);
            count = self.runs.append(count, values, lengths, before_data);
            packets += mask.count_ones() as usize;
        }
        if packets * LONG_PACKET < read {
            return None;
        }
        Some(Step { read, written: self.runs.write(simd, count, out)? })
    }

    /// Sets `chains` and `exits` by pointer doubling.
    ///
    /// Every byte is taken for a header, and points to where the next header would be. In a step, each
    /// byte fetches by a shuffle what the byte it points to knows: the headers that one has met, and where
    /// it points. That doubles the reach, so four steps cover a block's sixteen bytes.
    #[inline(always)]
    fn follow_every_chain<S: Token>(&mut self, simd: S, window: &[u8; WINDOW]) {
        let places = lane_numbers(simd) & (BLOCK as u8 - 1);
        let own_bits = [
            u8x64::block_splat(u8x16::from_fn(simd, |place| (1u16 << place) as u8)),
            u8x64::block_splat(u8x16::from_fn(simd, |place| (1u16 << place >> 8) as u8)),
        ];
        for at in (0..BATCH).step_by(LANES) {
            let headers = load(simd, window, at);
            let past_repeat = headers.simd_eq(NO_OP).select(places + 1, places + 2);
            let next = headers.simd_lt(NO_OP).select(past_repeat + headers, past_repeat);
            // The last header of a block jumps to itself.
            let mut jumps = next.simd_lt(BLOCK as u8).select(next, places);
            let [mut low, mut high] = own_bits;
            for _ in 0..BLOCK.ilog2() {
                low |= low.swizzle_dyn_within_blocks(jumps);
                high |= high.swizzle_dyn_within_blocks(jumps);
                jumps = jumps.swizzle_dyn_within_blocks(jumps);
            }
            low.store_slice(&mut self.chains[0][at..at + LANES]);
            high.store_slice(&mut self.chains[1][at..at + LANES]);
            next.swizzle_dyn_within_blocks(jumps).store_slice(&mut self.exits[at..at + LANES]);
        }
    }
}
