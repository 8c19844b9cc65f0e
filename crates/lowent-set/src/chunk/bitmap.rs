//! A chunk with a bit for each value, in *lines* of 512. It leaves out lines at its ends, and has a
//! sample for each line.

use super::{CHUNK_LEN, Stored};
use crate::Member;
use crate::kernels::bits::{count_ones, select_in_word, set_increasing, wide_positions};
use crate::kernels::load::{Tail, grow};
use crate::kernels::marks::mark_each;
use crate::kernels::sorted::Samples;

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::Range;
use lowent_kernels::{Error, Result, Token, dispatch};

/// Eight little-endian words.
pub(crate) type Line = [[u8; 8]; 8];
pub(crate) const LINE_BITS: usize = 8 * size_of::<Line>();
const MAX_LINES: usize = CHUNK_LEN / LINE_BITS;
/// The first line's number, and the number of lines less one.
const HEAD_SIZE: usize = 2;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bitmap<'a> {
    pub(crate) first_line: usize,
    samples: Samples<'a>,
    bits: Tail<'a>,
    len: usize,
}

impl<'a> Bitmap<'a> {
    /// The lines that hold the values from `first` to `last`.
    pub(crate) fn lines_for(first: u16, last: u16) -> Range<usize> {
        usize::from(first) / LINE_BITS..usize::from(last.max(first)) / LINE_BITS + 1
    }

    pub(crate) fn size(lines: usize) -> usize {
        HEAD_SIZE + Samples::<2>::size(lines) + lines * size_of::<Line>()
    }

    /// Appends a bitmap with these `lines`, of which there is at least one. `paint` sets the members'
    /// bits. Returns their number.
    pub(crate) fn write(
        out: &mut Vec<u8>,
        lines: Range<usize>,
        paint: impl FnOnce(&mut [Line]),
    ) -> usize {
        out.extend([lines.start as u8, (lines.len() - 1) as u8]);
        let room = grow(out, Self::size(lines.len()) - HEAD_SIZE);
        let (samples, bits) = room.split_at_mut(Samples::<2>::size(lines.len()));
        let lines = bits.as_chunks_mut().0.as_chunks_mut().0;
        paint(lines);
        count_lines(lines, samples.as_chunks_mut().0)
    }

    pub(crate) fn write_members(out: &mut Vec<u8>, members: &[u16]) {
        let lines = Self::lines_for(members[0], members[members.len() - 1]);
        let start = (lines.start * LINE_BITS) as u16;
        let positions = members.iter().map(|member| member.wrapping_sub(start).into());
        Self::write(
            out,
            lines,
            |lines| dispatch!(_ => set_increasing(lines.as_flattened_mut(), positions)),
        );
    }

    #[inline(always)]
    pub(crate) fn new(stored: &Stored<'a>) -> Self {
        let [first_line, lines] = stored.bytes.u16(0).to_le_bytes().map(usize::from);
        let samples = Samples { bytes: stored.bytes.skip(HEAD_SIZE), groups: lines + 1 };
        Self { first_line, samples, bits: samples.bytes.skip(2 * lines), len: stored.len }
    }

    /// Whether the lines stay within the chunk and within these bytes.
    #[inline(always)]
    pub(super) fn fits(&self, size: usize) -> bool {
        size == Self::size(self.samples.groups) && self.line_range().end <= MAX_LINES
    }

    #[inline(always)]
    pub(crate) fn lines(&self) -> &'a [Line] {
        self.bits.take(self.samples.groups * size_of::<Line>()).as_chunks().0.as_chunks().0
    }

    #[inline(always)]
    pub(crate) fn line_range(&self) -> Range<usize> {
        self.first_line..self.first_line + self.samples.groups
    }

    /// Those of the lines in `range` that the bitmap has, and the number of the first.
    pub(crate) fn lines_in(&self, range: Range<usize>) -> (usize, &'a [Line]) {
        let start = range.start.max(self.first_line);
        let wanted = start - self.first_line
            ..range.end.min(self.line_range().end).saturating_sub(self.first_line);
        (start, self.lines().get(wanted).unwrap_or_default())
    }

    /// The word that has the bit of `value`.
    #[inline(always)]
    fn word(&self, value: u16) -> u64 {
        let index = usize::from(value / 64).wrapping_sub(8 * self.first_line);
        if index < 8 * self.samples.groups { self.bits.word(8 * index) } else { 0 }
    }

    #[inline(always)]
    pub(crate) fn contains<S: Token>(&self, _: S, value: u16) -> bool {
        self.word(value) >> (value % 64) & 1 == 1
    }

    /// Marks those of `values` that are members.
    pub(crate) fn mark_members(&self, values: &[u16], marks: &mut [u16]) {
        let (words, offset) = (
            self.lines().as_flattened().as_flattened().as_chunks().0,
            self.first_line * LINE_BITS / 32,
        );
        let has = |word: &[u8; 4], value: u16| u32::from_le_bytes(*word) >> (value % 32) & 1 == 1;
        dispatch!(_ => match words.first_chunk::<{ CHUNK_LEN / 32 }>() {
            // A whole chunk needs no check of the index.
            Some(words) => mark_each(values, marks, |value| has(&words[usize::from(value / 32)], value)),
            None => mark_each(values, marks, |value| {
                words.get(usize::from(value / 32).wrapping_sub(offset)).is_some_and(|word| has(word, value))
            }),
        });
    }

    #[inline(always)]
    pub(crate) fn rank<S: Token>(&self, _: S, value: u16) -> usize {
        let Some(index) = (usize::from(value) / LINE_BITS).checked_sub(self.first_line) else {
            return 0;
        };
        let Some(line) = self.lines().get(index) else { return self.len };
        let word = usize::from(value / 64 % 8);
        let within = (u64::from_le_bytes(line[word]) << (63 - value % 64)).count_ones();
        let mut ones = within as usize;
        // The whole words before it are four, two and one, each or not.
        for half in [4, 2, 1] {
            let words = &line[word & !(2 * half - 1)..][..half];
            ones += select_unpredictable(word & half != 0, count_ones(words), 0);
        }
        self.samples.before(index) + ones
    }

    #[inline(always)]
    pub(super) fn select<S: Token>(&self, simd: S, place: usize) -> u16 {
        let index = self.samples.group_of(simd, place);
        let Some(line) = self.lines().get(index) else { return 0 };
        let (mut word, mut skip) = (0, place.wrapping_sub(self.samples.before(index)) as u32);
        for half in [4, 2, 1] {
            let ones = count_ones(&line[word..][..half]) as u32;
            (word, skip) = select_unpredictable(
                skip >= ones,
                (word + half, skip.wrapping_sub(ones)),
                (word, skip),
            );
        }
        let bit = select_in_word(u64::from_le_bytes(line[word]), skip) as usize;
        ((self.first_line + index) * LINE_BITS + 64 * word + bit) as u16
    }

    #[inline(always)]
    pub(super) fn next<S: Token>(&self, simd: S, value: u16) -> Option<u16> {
        let ahead = self.word(value) >> (value % 64);
        if ahead != 0 {
            return Some(value + ahead.trailing_zeros() as u16);
        }
        // Most gaps end within the next word.
        let next_word = (value | 63).wrapping_add(1);
        if next_word != 0 && self.word(next_word) != 0 {
            return Some(next_word + self.word(next_word).trailing_zeros() as u16);
        }
        let place = self.rank(simd, value);
        if place < self.len { Some(self.select(simd, place)) } else { None }
    }

    pub(super) fn fill<M: Member>(
        &self,
        place: usize,
        count: usize,
        base: M,
        out: &mut [M],
    ) -> usize {
        let (words, offset) = (self.lines().as_flattened(), self.first_line * LINE_BITS);
        dispatch!(simd => {
            let start = if place == 0 { 0 } else { usize::from(self.select(simd, place)).saturating_sub(offset) };
            let (mut index, mut wanted, mut filled) = (start / 64, !0 << (start % 64), 0);
            let base_at = |index: usize| base.plus((offset + 64 * index) as u32);
            // The first word may be cut, and the last few lack the room that vectors need.
            while filled < count && let Some(&word) = words.get(index) {
                let mut ones = u64::from_le_bytes(word) & wanted;
                while ones != 0 && filled < count {
                    out[filled] = base_at(index).plus(ones.trailing_zeros());
                    (ones, filled) = (ones & (ones - 1), filled + 1);
                }
                let (taken, found) = wide_positions(simd, &words[index + 1..], base_at(index + 1), &mut out[filled..]);
                (index, wanted, filled) = (index + 1 + taken, !0, filled + found);
            }
            filled.min(count)
        })
    }

    pub(super) fn check(&self, stored: &Stored) -> Result<()> {
        let lines = self.samples.groups;
        stored.check_size(Self::size(lines))?;
        if !self.fits(stored.size) {
            return Err(Error::corrupt("a bitmap's lines leave their chunk"));
        }
        let mut samples = [[0; 2]; MAX_LINES];
        let samples = &mut samples[..lines - 1];
        let len = count_lines(self.lines(), samples);
        if self.samples.bytes.take(size_of_val(samples)) != samples.as_flattened() {
            return Err(Error::corrupt("a sample disagrees with the bitmap's lines before it"));
        }
        stored.check_len(len)
    }
}

/// Writes the ones up to the end of each line but the last, and returns those of all.
fn count_lines(lines: &[Line], samples: &mut [[u8; 2]]) -> usize {
    dispatch!(_ => {
        let mut ones = 0;
        for (line, sample) in lines.iter().zip(samples) {
            ones += count_ones(line);
            *sample = (ones as u16).to_le_bytes();
        }
        ones + lines.last().map_or(0, |line| count_ones(line))
    })
}
