//! Letter runs, with counts as bytes.

use crate::faults::{ENDS_EARLY, NO_LETTER, OVERSHOOT, TOO_LONG};
use crate::kernels::{BATCH, LANES, Pieces, ShortRuns, compress, first_lanes, load, put_run};
use alloc::vec::Vec;
use lowent_bits::{Error, Result};
use lowent_kernels::fearless_simd::{prelude::*, u8x64};
use lowent_kernels::{Token, dispatch};

/// The bit that tells a count from a letter.
const COUNT: u8 = 0x80;
const MAX_RUN: u8 = 127;

/// The byte form of letter runs, for ASCII: a letter, and after it a count from 2 to 127 with the
/// top bit set. A lone letter has no count, so the output is never longer than the input.
///
/// ```
/// use lowent_rle::LetterBytes;
///
/// let mut coded = Vec::new();
/// LetterBytes.encode(b"aaabbaad", &mut coded)?;
/// assert_eq!(coded, b"a\x83b\x82a\x82d");
///
/// let mut letters = vec![0; LetterBytes.decoded_len(&coded)?];
/// LetterBytes.decode(&coded, &mut letters)?;
/// assert_eq!(letters, b"aaabbaad");
/// # Ok::<(), lowent_rle::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LetterBytes;

impl LetterBytes {
    /// Appends the coded form of `input` to `out`.
    ///
    /// # Errors
    /// If a byte is above 127; the error has its offset. `out` is left as it was.
    pub fn encode(&self, input: &[u8], out: &mut Vec<u8>) -> Result<()> {
        let start = out.len();
        encode(input, &mut |bytes| out.extend_from_slice(bytes))
            .inspect_err(|_| out.truncate(start))
    }

    /// The number of bytes that [`encode`](Self::encode) appends.
    ///
    /// # Errors
    /// As `encode`.
    pub fn encoded_len(&self, input: &[u8]) -> Result<usize> {
        let mut len = 0;
        encode(input, &mut |bytes| len += bytes.len())?;
        Ok(len)
    }

    /// Fills `out` and returns the number of bytes read. What follows them in `bytes`, if
    /// anything, must not look like the count of a last lone letter.
    ///
    /// # Errors
    /// If a count has no letter or is below 2, a run overshoots `out`, or the bytes end early.
    /// The error has the offset in `bytes`, and `out` holds anything.
    pub fn decode(&self, bytes: &[u8], out: &mut [u8]) -> Result<usize> {
        dispatch!(simd => {
            let (mut read, mut written) = decode_batches(simd, bytes, out);
            while written < out.len() {
                let (letter, length) = run_at(bytes, read)?;
                written = put_run(simd, letter, length, out, written)
                    .ok_or(OVERSHOOT.at(read as u64))?;
                read += length.min(2);
            }
            Ok(read)
        })
    }

    /// The number of letters that all of `bytes` stand for.
    ///
    /// # Errors
    /// If a count has no letter or is below 2, or the number does not fit `usize`.
    pub fn decoded_len(&self, bytes: &[u8]) -> Result<usize> {
        let (mut read, mut total) = (0, 0usize);
        while read < bytes.len() {
            let (_, length) = run_at(bytes, read)?;
            total = total.checked_add(length).ok_or(TOO_LONG)?;
            read += length.min(2);
        }
        Ok(total)
    }
}

fn encode(input: &[u8], emit: &mut dyn FnMut(&[u8])) -> Result<()> {
    let mut done = 0;
    if input.len() >= Pieces::MIN_INPUT {
        done = dispatch!(simd => encode_batches(simd, input, emit));
    }
    for run in input[done..].chunk_by(u8::eq).flat_map(|run| run.chunks(MAX_RUN.into())) {
        if run[0] >= COUNT {
            return Err(Error::invalid_input("a byte above 127 is not a letter").at(done as u64));
        }
        emit(&[run[0], COUNT | run.len() as u8][..run.len().min(2)]);
        done += run.len();
    }
    Ok(())
}

/// Encodes until the end is near or a batch has a bad byte. Returns how many letters it took.
///
/// The input is cut into pieces. Their letters and counts are interleaved as if every piece had a
/// count, and the counts of 1 are then squeezed out.
#[inline(always)]
fn encode_batches<S: Token>(simd: S, input: &[u8], emit: &mut dyn FnMut(&[u8])) -> usize {
    let (mut pieces, mut coded) = (Pieces::new(), [0; 2 * BATCH + 4 * LANES]);
    let mut done = 0;
    while input.len() - done >= Pieces::MIN_INPUT {
        let covered = pieces.cut(simd, &input[done..], MAX_RUN.into());
        if !pieces.all_values().is_ascii() {
            break;
        }
        let mut len = 0;
        for first in (0..pieces.count).step_by(LANES) {
            let (letters, counts) =
                (pieces.values(simd, first), pieces.lengths(simd, first) | COUNT);
            let mut left = 2 * (pieces.count - first);
            for pairs in [letters.zip_low(counts), letters.zip_high(counts)] {
                let wanted = pairs.simd_ne(COUNT | 1).to_bitmask() & first_lanes(left);
                len += compress(simd, pairs, wanted, &mut coded[len..]);
                left = left.saturating_sub(LANES);
            }
        }
        emit(&coded[..len]);
        done += covered;
    }
    done
}

/// The letter and length of the run that is coded at `at`.
#[inline(always)]
fn run_at(bytes: &[u8], at: usize) -> Result<(u8, usize)> {
    let letter = *bytes.get(at).ok_or(ENDS_EARLY.at(at as u64))?;
    let next = bytes.get(at + 1).copied().unwrap_or(0);
    if letter >= COUNT {
        return Err(NO_LETTER.at(at as u64));
    }
    if next & !1 == COUNT {
        return Err(Error::corrupt("a count is below 2").at(at as u64 + 1));
    }
    Ok((letter, core::hint::select_unpredictable(next >= COUNT, next & !COUNT, 1).into()))
}

/// Decodes until an end is near or a batch has a fault. Returns the bytes read and written.
///
/// A byte's top bit tells what it is, so all 64 can be read at once. Each takes its length from the
/// byte after it if that is a count, and else has length 1. Those that are letters are listed as runs.
/// A batch with a fault is left to the plain loop, which names it.
#[inline(always)]
fn decode_batches<S: Token>(simd: S, bytes: &[u8], out: &mut [u8]) -> (usize, usize) {
    let (mut read, mut written) = (0, 0);
    if S::IS_SCALAR || bytes.len().min(out.len()) <= BATCH {
        return (read, written);
    }
    let mut runs = ShortRuns::new();
    while let Some(batch) = bytes[read..].first_chunk::<{ BATCH + 1 }>() {
        let (mut count, mut faults) = (0, u64::from(batch[0] & COUNT));
        for at in (0..BATCH).step_by(LANES) {
            let (here, next) = (load(simd, batch, at), load(simd, batch, at + 1));
            let (letters, counted) = (here.simd_lt(COUNT).to_bitmask(), next.simd_ge(COUNT));
            faults |= !letters & counted.to_bitmask() | (next & !1).simd_eq(COUNT).to_bitmask();
            let lengths = counted.select(next & !COUNT, u8x64::splat(simd, 1));
            count = runs.append(count, here, lengths, letters);
        }
        if faults != 0 {
            break;
        }
        let Some(filled) = runs.write(simd, count, &mut out[written..]) else { break };
        read += BATCH + usize::from(batch[BATCH] >= COUNT);
        written += filled;
    }
    (read, written)
}
