//! The PackBits encoder: a packet at a time, and the same packets in batches.

use super::{LITERAL_STRETCH, MAX_PACKET};
use crate::kernels::{BATCH, LANES, Pieces, compress, first_lanes, load, run_ends};
use lowent_kernels::fearless_simd::{mask8x64, prelude::*, u8x64};
use lowent_kernels::{Token, dispatch};

/// Gives `emit` the packets of `input`.
///
/// Short packets are made a [`Batch`] at a time. Where a batch declines, or the end is near, a
/// stretch is coded packet by packet before the next batch is tried. Both give the same packets.
pub(super) fn encode(mut input: &[u8], emit: &mut dyn FnMut(&[u8])) {
    dispatch!(simd => {
        let mut batch = None;
        while !input.is_empty() {
            if input.len() >= Pieces::MIN_INPUT
                && let Some(done) = batch.get_or_insert_with(Batch::new).encode(simd, input, emit)
            {
                input = &input[done..];
                continue;
            }
            let left = input.len().saturating_sub(LITERAL_STRETCH);
            while input.len() > left {
                input = &input[encode_packet(simd, input, emit)..];
            }
        }
    });
}

/// Emits the first packet of `input`, and returns how many bytes it stands for.
///
/// One mask of 128 bits marks the bytes that equal the next. If it starts with ones, they measure a
/// repeat. Otherwise a literal goes up to the first two ones in a row, which are three equal bytes.
#[inline(always)]
fn encode_packet<S: Token>(simd: S, input: &[u8], emit: &mut dyn FnMut(&[u8])) -> usize {
    let mut padded = [0; MAX_PACKET + 1];
    let window = input.first_chunk().unwrap_or_else(|| {
        padded[..input.len()].copy_from_slice(input);
        &padded
    });
    // Which bytes equal the one after them.
    let mut same = 0;
    for (half, block) in window.array_windows().step_by(LANES).enumerate() {
        let inside = first_lanes((input.len() - 1).saturating_sub(half * LANES));
        same |= u128::from(!run_ends(simd, block) & inside) << (half * LANES);
    }
    if same & 1 == 1 {
        let length = MAX_PACKET.min(same.trailing_ones() as usize + 1);
        emit(&[1u8.wrapping_sub(length as u8), input[0]]);
        return length;
    }
    let same_beyond = input.get(MAX_PACKET + 1) == Some(&window[MAX_PACKET]);
    let triples = same & (same >> 1 | u128::from(same_beyond) << 127);
    let length = input.len().min(triples.trailing_zeros() as usize);
    emit(&[length as u8 - 1]);
    emit(&input[..length]);
    length
}

/// The buffers of the vector encoder. It works on pieces, 64 to a group: each is a repeat packet,
/// or one or two bytes of a literal.
struct Batch {
    pieces: Pieces,
    groups: [Group; BATCH / LANES + 1],
    /// Where each literal ends in the input, modulo 256.
    literal_ends: [u8; BATCH / 2 + 2 * LANES],
    coded: [u8; 2 * BATCH + 4 * LANES],
}

/// Masks of a group's pieces.
#[derive(Clone, Copy, Default)]
struct Group {
    literal: u64,
    /// The first piece of each literal, which is always one byte.
    opening: u64,
    /// The other pieces of one byte.
    inner_singles: u64,
}

impl Batch {
    fn new() -> Self {
        let groups = [Group::default(); _];
        Self { pieces: Pieces::new(), groups, literal_ends: [0; _], coded: [0; _] }
    }

    /// Emits the first packets of `input` and returns how many bytes they stand for, unless a
    /// literal among them is long.
    #[inline(always)]
    fn encode<S: Token>(
        &mut self,
        simd: S,
        input: &[u8],
        emit: &mut dyn FnMut(&[u8]),
    ) -> Option<usize> {
        let mut covered = self.pieces.cut(simd, input, MAX_PACKET as u32);
        self.find_literals(simd)?;
        // A literal at the end may go on, so it is left to the next batch.
        let mut last = self.pieces.count.checked_sub(1)?;
        while self.groups[last / LANES].literal >> (last % LANES) & 1 == 1 {
            covered -= self.pieces.length(last);
            last = last.checked_sub(1)?;
        }
        let len = self.write_packets(simd, last + 1);
        emit(&self.coded[..len]);
        Some(covered)
    }

    /// Sets `groups` and `literal_ends`, unless a literal might pass 128 bytes.
    ///
    /// A piece of one byte is always part of a literal. A piece of two is if the piece before it is, and
    /// a longer one never. That rule is worked out on masks, for 64 pieces at once.
    #[inline(always)]
    fn find_literals<S: Token>(&mut self, simd: S) -> Option<()> {
        let (mut literals, mut carry) = (0, 0);
        for (first, group) in (0..self.pieces.count).step_by(LANES).zip(&mut self.groups) {
            let lengths = self.pieces.lengths(simd, first);
            let present = first_lanes(self.pieces.count - first);
            let singles = lengths.simd_eq(1).to_bitmask() & present;
            let pairs = lengths.simd_eq(2).to_bitmask() & present;
            // The carry of an addition runs through the pairs that follow a literal piece.
            let literal = singles | pairs & !pairs.wrapping_add((singles << 1 | carry) & pairs);
            // A literal that fills neither half of any group has at most 62 pieces.
            if literal as u32 == u32::MAX || (literal >> 32) as u32 == u32::MAX {
                return None;
            }
            let follows = literal << 1 | carry;
            carry = literal >> 63;
            *group =
                Group { literal, opening: literal & !follows, inner_singles: singles & follows };
            let starts = self.pieces.starts(simd, first);
            literals +=
                compress(simd, starts, follows & !literal, &mut self.literal_ends[literals..]);
        }
        Some(())
    }

    /// Codes the first `count` pieces, and returns the length.
    ///
    /// Each piece gives two bytes: a head, and its value. The head of a repeat, or of a literal's first
    /// piece, is the packet's header. That of a pair inside a literal is its value again. A single byte
    /// inside a literal needs no head, so after heads and values are interleaved, those are squeezed out.
    #[inline(always)]
    fn write_packets<S: Token>(&mut self, simd: S, count: usize) -> usize {
        let (zeros, ones) = (u8x64::splat(simd, 0), u8x64::splat(simd, 1));
        let (mut literals, mut len) = (0, 0);
        for (first, group) in (0..count).step_by(LANES).zip(&self.groups) {
            let opening = mask8x64::from_bitmask(simd, group.opening);
            let ends = load(simd, &self.literal_ends, literals).expand(opening);
            literals += group.opening.count_ones() as usize;

            let values = self.pieces.values(simd, first);
            let literal_heads = opening.select(ends - self.pieces.starts(simd, first + 1), values);
            let repeat_heads = ones - self.pieces.lengths(simd, first);
            let heads =
                mask8x64::from_bitmask(simd, group.literal).select(literal_heads, repeat_heads);
            let dropped = mask8x64::from_bitmask(simd, group.inner_singles).select(ones, zeros);

            let mut left = 2 * (count - first);
            for (pairs, dropped) in [
                (heads.zip_low(values), dropped.zip_low(zeros)),
                (heads.zip_high(values), dropped.zip_high(zeros)),
            ] {
                let wanted = dropped.simd_eq(zeros).to_bitmask() & first_lanes(left);
                len += compress(simd, pairs, wanted, &mut self.coded[len..]);
                left = left.saturating_sub(LANES);
            }
        }
        len
    }
}
