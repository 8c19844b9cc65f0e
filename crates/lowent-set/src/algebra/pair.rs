//! An operation on two chunks: which of the ways to take, and those that work on lists.

use super::{Operation, canvas, intervals};
use crate::chunk::{Bitmap, Kind, RunLists, Stored, Tiny};
use crate::kernels::marks::{
    count_marks, invert, keep, mark_at_most, mark_common, mark_overlapping, marks_for, trim,
};
use crate::kernels::merge::merge;
use crate::room::{List, with_lists};
use crate::writer::Writer;
use core::ops::RangeInclusive;
use lowent_kernels::dispatch;

/// Looking one value up in a chunk takes as long as decoding and passing so many of its pieces.
const PIECES_PER_PROBE: usize = 32;
/// Setting a pass up takes as long as so many probes.
const PROBES_PER_PASS: usize = 2;
/// Beyond so many members in all, a bitmap is smaller than the merged array, and as quick to paint.
const MAX_MERGED_MEMBERS: usize = 4096;
/// The same for runs.
const MAX_MERGED_RUNS: usize = 2048;

/// There are several keys only if both chunks are full.
#[inline(always)]
pub(super) fn combine(
    operation: Operation,
    keys: RangeInclusive<u64>,
    a: &Stored,
    b: &Stored,
    writer: &mut Writer,
) {
    let key = *keys.start();
    match (operation, a.is_full(), b.is_full()) {
        (Operation::Union, true, _)
        | (Operation::Union, _, true)
        | (Operation::Intersection, true, true) => writer.put_full(keys),
        (Operation::Intersection, true, false) => writer.put_copy(key, b),
        (Operation::Intersection, false, true) => writer.put_copy(key, a),
        (Operation::Difference, _, true) | (Operation::SymmetricDifference, true, true) => {}
        (Operation::Intersection, ..) if are_tiny(a, b) && count_tiny(a, b) == 0 => {}
        _ if a.is_plausible() && b.is_plausible() => combine_chunks(operation, key, a, b, writer),
        _ => {}
    }
}

fn combine_chunks(operation: Operation, key: u64, a: &Stored, b: &Stored, writer: &mut Writer) {
    let (a, b) = if operation == Operation::Difference { (a, b) } else { lighter_first(a, b) };
    let has_bitmap = a.kind == Kind::Bitmap || b.kind == Kind::Bitmap;
    let pieces = a.pieces() + b.pieces();
    match operation {
        Operation::Intersection if is_quicker_to_probe(a, b) && count_by_probes(a, b) == 0 => {}
        Operation::Intersection | Operation::Difference if a.is_list() => {
            filter(operation, key, a, b, writer)
        }
        Operation::Intersection if b.is_list() => filter(operation, key, b, a, writer),
        _ if a.is_list() && b.is_list() && pieces <= MAX_MERGED_MEMBERS => {
            merge_lists(operation, key, a, b, writer)
        }
        _ if has_bitmap || pieces > MAX_MERGED_RUNS => {
            canvas::combine(operation, key, a, b, writer)
        }
        _ => intervals::combine(operation, key, a, b, writer),
    }
}

#[inline(always)]
pub(super) fn count_common(a: &Stored, b: &Stored) -> usize {
    if are_tiny(a, b) { count_tiny(a, b) } else { count_larger(a, b) }
}

#[inline(always)]
fn are_tiny(a: &Stored, b: &Stored) -> bool {
    Tiny::holds(a) && Tiny::holds(b)
}

/// Compares each piece with each.
#[inline(always)]
fn count_tiny(a: &Stored, b: &Stored) -> usize {
    let (a, b, mut count) = (Tiny::new(a), Tiny::new(b), 0);
    for (first, last) in a.pieces() {
        for (from, to) in b.pieces() {
            count += (usize::from(last.min(to)) + 1).saturating_sub(first.max(from).into());
        }
    }
    count
}

fn count_larger(a: &Stored, b: &Stored) -> usize {
    if !a.is_plausible() || !b.is_plausible() {
        return 0;
    }
    let count_marked =
        |list, other| with_marks(list, other, |_, marks| dispatch!(_ => count_marks(marks)));
    match lighter_first(a, b) {
        (a, b) if a.is_full() || b.is_full() => a.len.min(b.len),
        (a, b) if is_quicker_to_probe(a, b) => count_by_probes(a, b),
        (a, b) if a.kind == Kind::Bitmap => canvas::count_common(&Bitmap::new(a), &Bitmap::new(b)),
        (list, other) if list.is_list() => count_marked(list, other),
        (runs, list) if list.is_list() => count_marked(list, runs),
        (runs, bitmap) if bitmap.kind == Kind::Bitmap => {
            count_in_bitmap(runs, &Bitmap::new(bitmap))
        }
        (a, b) => intervals::count_common(a, b),
    }
}

/// The chunk with fewer pieces comes first, and a bitmap last.
#[inline(always)]
fn lighter_first<'a, 'b>(a: &'a Stored<'b>, b: &'a Stored<'b>) -> (&'a Stored<'b>, &'a Stored<'b>) {
    let weight =
        |chunk: &Stored| if chunk.kind == Kind::Bitmap { usize::MAX } else { chunk.pieces() };
    if weight(a) <= weight(b) { (a, b) } else { (b, a) }
}

/// Whether it is quicker to look each piece of `chunk` up in `other` than to make a pass over both.
#[inline(always)]
fn is_quicker_to_probe(chunk: &Stored, other: &Stored) -> bool {
    matches!(chunk.kind, Kind::Array | Kind::Runs) && chunk.pieces() <= most_probes(other)
}

#[inline(always)]
fn most_probes(chunk: &Stored) -> usize {
    PROBES_PER_PASS + if chunk.kind == Kind::Bitmap { 0 } else { chunk.pieces() / PIECES_PER_PROBE }
}

fn count_by_probes(chunk: &Stored, other: &Stored) -> usize {
    dispatch!(simd => {
        let mut count = 0;
        for piece in 0..chunk.pieces() {
            let (first, last) = chunk.piece(piece);
            // Most pieces meet nothing, which one query shows.
            if let Some(met) = other.next(simd, first) && met <= last {
                count += 1 + if met < last { count_between(other, met, last) } else { 0 };
            }
        }
        count
    })
}

/// The members above `after`, up to `last`.
#[inline(never)]
fn count_between(chunk: &Stored, after: u16, last: u16) -> usize {
    dispatch!(simd => usize::from(chunk.rank(simd, last).wrapping_sub(chunk.rank(simd, after)) as u16))
}

fn count_in_bitmap(runs: &Stored, bitmap: &Bitmap) -> usize {
    let mut count = 0;
    runs.with_runs(|runs| {
        dispatch!(simd => for (first, last) in runs.iter() {
            let after_first = bitmap.rank(simd, last).wrapping_sub(bitmap.rank(simd, first)) as u16;
            count += usize::from(after_first) + usize::from(bitmap.contains(simd, first));
        })
    });
    count
}

/// Runs `work` on the members of `list`, with a mark on those that `other` has.
#[inline(always)]
fn with_marks<R: Default>(
    list: &Stored,
    other: &Stored,
    mut work: impl FnMut(&mut List, &mut [u16]) -> R,
) -> R {
    let len = list.pieces();
    let probes = other.kind == Kind::Bitmap || len <= most_probes(other);
    let others = if probes { 0 } else { other.pieces() };
    let lasts = if other.is_list() { 0 } else { others };
    with_lists(
        [len, marks_for(len), others, lasts],
        |[mut members, mut marks, mut others, lasts]| {
            list.decode_list(members.room);
            if probes {
                probe(&members, other, &mut marks);
            } else if other.is_list() {
                other.decode_list(others.room);
                mark_common(&mut members, &mut others, &mut marks);
            } else {
                let mut runs = RunLists { firsts: others, lasts };
                other.decode_runs(&mut runs);
                mark_overlapping([members.blocks(); 2], runs.blocks(), &mut marks);
            }
            work(&mut members, trim(&mut marks, len))
        },
    )
}

fn probe(members: &[u16], other: &Stored, marks: &mut [u16]) {
    if other.kind == Kind::Bitmap {
        return Bitmap::new(other).mark_members(members, marks);
    }
    dispatch!(simd => for (place, &value) in members.iter().enumerate() {
        marks[place / 16] |= u16::from(other.contains(simd, value)) << (place % 16);
    });
}

/// The members of `list` that `other` has, or for a difference those that it lacks.
fn filter(operation: Operation, key: u64, list: &Stored, other: &Stored, writer: &mut Writer) {
    with_marks(list, other, |members, marks| {
        if operation == Operation::Difference {
            invert(marks);
            trim(marks, members.len);
        }
        let kept = dispatch!(simd => match count_marks(marks) {
            kept if kept == 0 || kept == members.len => kept,
            _ => keep(simd, members.room, marks),
        });
        if kept == members.len {
            writer.put_copy(key, list)
        } else {
            writer.put_list(key, &members[..kept])
        }
    });
}

/// A union or a symmetric difference. A member of both lists comes out of the merge twice.
fn merge_lists(operation: Operation, key: u64, a: &Stored, b: &Stored, writer: &mut Writer) {
    let len = a.pieces() + b.pieces();
    with_lists(
        [a.pieces(), b.pieces(), len, marks_for(len)],
        |[mut left, mut right, mut merged, mut marks]| {
            a.decode_list(left.room);
            b.decode_list(right.room);
            let kept = dispatch!(simd => {
                merge(simd, &mut left, &mut right, &mut merged);
                mark_at_most(simd, &merged.room[1..], merged.room, 0, &mut marks);
                let repeats = trim(&mut marks, len.saturating_sub(1)).len();
                marks[repeats..].fill(0);
                if count_marks(&marks) == 0 {
                    return len;
                }
                if !operation.keeps_shared() {
                    let mut carry = 0;
                    for marks in marks.iter_mut() {
                        (*marks, carry) = (*marks | *marks << 1 | carry, *marks >> 15);
                    }
                }
                invert(&mut marks);
                keep(simd, merged.room, trim(&mut marks, len))
            });
            writer.put_list(key, &merged[..kept]);
        },
    );
}
