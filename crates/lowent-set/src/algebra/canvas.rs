//! Operations that paint chunks onto a bitmap.

use super::Operation;
use super::intervals::complement;
use crate::chunk::{Bitmap, Kind, Line, Stored};
use crate::form::{BATCH_LEN, Form};
use crate::member::base_of;
use crate::room::with_lists;
use crate::writer::Writer;
use core::ops::Range;
use lowent_kernels::dispatch;

const LINE_WORDS: usize = size_of::<Line>() / 8;

/// Evaluates `$work` with `$apply` as the operation on two words, so that its loops are made for each.
macro_rules! with_words {
    ($operation:expr, $apply:ident => $work:expr) => {
        match $operation {
            Operation::Intersection => {
                let $apply = |a: u64, b: u64| a & b;
                $work
            }
            Operation::Union => {
                let $apply = |a: u64, b: u64| a | b;
                $work
            }
            Operation::Difference => {
                let $apply = |a: u64, b: u64| a & !b;
                $work
            }
            Operation::SymmetricDifference => {
                let $apply = |a: u64, b: u64| a ^ b;
                $work
            }
        }
    };
}

/// Some of the little-endian words of a chunk. What falls outside them is ignored.
pub(super) struct Canvas<'a> {
    first_line: usize,
    words: &'a mut [[u8; 8]],
}

impl<'a> Canvas<'a> {
    pub(super) fn new(first_line: usize, lines: &'a mut [Line]) -> Self {
        Self { first_line, words: lines.as_flattened_mut() }
    }

    /// Replaces the canvas by the result of it and `chunk`. An intersection takes runs, or a bitmap
    /// that covers the canvas.
    pub(super) fn paint(&mut self, operation: Operation, chunk: &Stored) {
        match chunk.kind {
            Kind::Bitmap => self.paint_bitmap(operation, &Bitmap::new(chunk)),
            Kind::Runs | Kind::SparseRuns => chunk.with_runs(|runs| match operation {
                Operation::Intersection => {
                    complement(runs);
                    self.paint_runs(Operation::Difference, &runs.firsts, &runs.lasts);
                }
                _ => self.paint_runs(operation, &runs.firsts, &runs.lasts),
            }),
            Kind::Array | Kind::Sparse => with_lists([chunk.pieces()], |[members]| {
                chunk.decode_list(members.room);
                self.paint_members(operation, &members);
            }),
        }
    }

    pub(super) fn is_full(&self) -> bool {
        self.words.iter().all(|&word| word == [0xff; 8])
    }

    /// Both have just the canvas's lines.
    fn paint_both(&mut self, operation: Operation, a: &Bitmap, b: &Bitmap) {
        let pairs = a.lines().as_flattened().iter().zip(b.lines().as_flattened());
        dispatch!(_ => with_words!(operation, apply => for (word, (&a, &b)) in self.words.iter_mut().zip(pairs) {
            *word = apply(u64::from_ne_bytes(a), u64::from_ne_bytes(b)).to_ne_bytes();
        }));
    }

    fn paint_bitmap(&mut self, operation: Operation, bitmap: &Bitmap) {
        let lines = self.first_line..self.first_line + self.words.len().div_ceil(LINE_WORDS);
        let (start, lines) = bitmap.lines_in(lines);
        let Some(words) = self.words.get_mut(LINE_WORDS * (start - self.first_line)..) else {
            return;
        };
        dispatch!(_ => with_words!(operation, apply => for (word, &other) in words.iter_mut().zip(lines.as_flattened()) {
            *word = apply(u64::from_ne_bytes(*word), u64::from_ne_bytes(other)).to_ne_bytes();
        }));
    }

    /// Neighbours may share a byte, and then one waits for the other's store. So far parts of the list take turns.
    fn paint_members(&mut self, operation: Operation, members: &[u16]) {
        let (bytes, offset) = (self.words.as_flattened_mut(), self.first_line * size_of::<Line>());
        let quarter = members.len() / 4;
        let [a, b, c, d] = [0, 1, 2, 3].map(|part| &members[part * quarter..][..quarter]);
        dispatch!(_ => with_words!(operation, apply => {
            let mut paint = |member: u16| {
                if let Some(byte) = bytes.get_mut(usize::from(member / 8).wrapping_sub(offset)) {
                    *byte = apply((*byte).into(), 1 << (member % 8)) as u8;
                }
            };
            for (((&a, &b), &c), &d) in a.iter().zip(b).zip(c).zip(d) {
                paint(a);
                paint(b);
                paint(c);
                paint(d);
            }
            members[4 * quarter..].iter().copied().for_each(paint);
        }));
    }

    fn paint_runs(&mut self, operation: Operation, firsts: &[u16], lasts: &[u16]) {
        let offset = 64 * LINE_WORDS * self.first_line;
        let (mut start, end) = (offset, offset + 64 * self.words.len());
        with_words!(operation, apply => for (&first, &last) in firsts.iter().zip(lasts) {
            // Going on from the last run's end also keeps damaged runs from painting the same words again.
            let bits = start.max(first.into())..end.min(usize::from(last) + 1);
            if !bits.is_empty() {
                start = bits.end;
                paint_range(self.words, bits.start - offset..bits.end - offset, apply);
            }
        });
    }
}

#[inline(always)]
fn paint_range(words: &mut [[u8; 8]], bits: Range<usize>, apply: impl Fn(u64, u64) -> u64) {
    let paint =
        |word: &mut [u8; 8], mask| *word = apply(u64::from_le_bytes(*word), mask).to_le_bytes();
    let (head, tail) = (!0 << (bits.start % 64), !0 >> (bits.end.wrapping_neg() % 64));
    match &mut words[bits.start / 64..=(bits.end - 1) / 64] {
        [first, between @ .., last] => {
            paint(first, head);
            between.iter_mut().for_each(|word| paint(word, !0));
            paint(last, tail);
        }
        only => paint(&mut only[0], head & tail),
    }
}

/// The lines that a chunk has members in.
pub(super) fn lines_of(chunk: &Stored) -> Range<usize> {
    if chunk.kind == Kind::Bitmap {
        return Bitmap::new(chunk).line_range();
    }
    let (first, last) = chunk.ends();
    Bitmap::lines_for(first, last)
}

/// In an intersection, neither chunk is a list.
pub(super) fn combine(operation: Operation, key: u64, a: &Stored, b: &Stored, writer: &mut Writer) {
    let (of_a, of_b) = (lines_of(a), lines_of(b));
    let lines = match operation.keeps_unshared() {
        [false, _] => of_a.start.max(of_b.start)..of_a.end.min(of_b.end),
        [true, false] => of_a.clone(),
        [true, true] => of_a.start.min(of_b.start)..of_a.end.max(of_b.end),
    };
    writer.put_painted(key, lines.clone(), |blank| {
        let mut canvas = Canvas::new(lines.start, blank);
        match (a.kind, b.kind) {
            (Kind::Bitmap, Kind::Bitmap) if of_a == of_b => {
                canvas.paint_both(operation, &Bitmap::new(a), &Bitmap::new(b))
            }
            _ => {
                canvas.paint(Operation::Union, a);
                canvas.paint(operation, b);
            }
        }
    });
}

pub(super) fn count_common(a: &Bitmap, b: &Bitmap) -> usize {
    let (a, b) = (a.lines_in(b.line_range()).1, b.lines_in(a.line_range()).1);
    dispatch!(_ => {
        let mut count = 0;
        for (&a, &b) in a.as_flattened().iter().zip(b.as_flattened()) {
            count += (u64::from_ne_bytes(a) & u64::from_ne_bytes(b)).count_ones() as usize;
        }
        count
    })
}

/// Sets the bit of each member, the lowest of a word first. `words` has room for the greatest.
pub(crate) fn union_into(set: Form, words: &mut [u64]) {
    let Some(chunks) = set.chunked() else {
        let (mut batch, mut places) = ([0u64; BATCH_LEN], 0..set.len());
        while let found @ 1.. = set.take(&mut places, &mut batch) {
            for member in &batch[..found] {
                words
                    .get_mut((member / 64) as usize)
                    .into_iter()
                    .for_each(|word| *word |= 1 << (member % 64));
            }
        }
        return;
    };
    let (len, mut done) = (words.len() as u64, 0);
    for entry in chunks.entries() {
        let start = (base_of(entry.first_key) / 64).clamp(done, len);
        done = (base_of(entry.key) / 64 + base_of(1) / 64).clamp(start, len);
        let words = &mut words[start as usize..done as usize];
        if entry.chunk.is_full() {
            words.fill(!0);
            continue;
        }
        words.iter_mut().for_each(|word| *word = word.to_le());
        Canvas { first_line: 0, words: bytemuck::cast_slice_mut(words) }
            .paint(Operation::Union, &entry.chunk);
        words.iter_mut().for_each(|word| *word = u64::from_le(*word));
    }
}
