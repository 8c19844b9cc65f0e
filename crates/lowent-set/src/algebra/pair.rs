//! An operation on two chunks: which of the ways to take, and those that work on lists.

use super::walk::Part;
use super::{Operation, canvas, intervals};
use crate::chunk::{Bitmap, Kind, RunLists, Runs, Stored};
use crate::kernels::marks::{
    count_marks, invert, keep, mark_at_most, mark_common, mark_each, mark_in_runs, marks_for, trim,
};
use crate::kernels::merge::merge;
use crate::room::{List, with_lists};
use crate::writer::Writer;
use lowent_kernels::dispatch;

/// Looking one value up in a chunk takes as long as decoding and passing so many of its pieces.
const PIECES_PER_PROBE: usize = 32;
/// Setting a pass up takes as long as so many probes.
const PROBES_PER_PASS: usize = 2;
/// Beyond so many members in all, a bitmap is smaller than the merged array, and as quick to paint.
const MAX_MERGED_MEMBERS: usize = 4096;
/// The same for runs.
const MAX_MERGED_RUNS: usize = 2048;

/// At least one of the parts is not full.
pub(super) fn combine(operation: Operation, key: u64, a: Part, b: Part, writer: &mut Writer) {
    match (operation, a, b) {
        (Operation::Intersection, Some(chunk), None)
        | (Operation::Intersection, None, Some(chunk)) => {
            writer.put_copy(key, &chunk);
        }
        (Operation::Union, None, _) | (Operation::Union, _, None) => writer.put_full(key..=key),
        (Operation::Difference, _, None) => {}
        _ => combine_chunks(
            operation,
            key,
            &a.unwrap_or(Stored::FULL),
            &b.unwrap_or(Stored::FULL),
            writer,
        ),
    }
}

fn combine_chunks(operation: Operation, key: u64, a: &Stored, b: &Stored, writer: &mut Writer) {
    let (a, b) = if operation == Operation::Difference { (a, b) } else { lighter_first(a, b) };
    let has_bitmap = a.kind == Kind::Bitmap || b.kind == Kind::Bitmap;
    let pieces = a.pieces() + b.pieces();
    match operation {
        Operation::Intersection | Operation::Difference if a.is_list() => {
            filter(operation, key, a, b, writer)
        }
        Operation::Intersection if !has_bitmap && probes_runs(a, b) && count_in_runs(a, b) == 0 => {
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

pub(super) fn count_common(a: &Stored, b: &Stored) -> usize {
    match lighter_first(a, b) {
        (a, b) if a.kind == Kind::Bitmap => canvas::count_common(&Bitmap::new(a), &Bitmap::new(b)),
        (list, other) if list.is_list() => {
            with_marks(list, other, |_, marks| dispatch!(_ => count_marks(marks)))
        }
        (runs, other) if other.kind == Kind::Bitmap || probes_runs(runs, other) => {
            count_in_runs(runs, other)
        }
        (runs, list) if list.is_list() => {
            with_marks(list, runs, |_, marks| dispatch!(_ => count_marks(marks)))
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

#[inline(always)]
fn is_quicker_to_probe(probes: usize, other: &Stored) -> bool {
    probes <= PROBES_PER_PASS + other.pieces() / PIECES_PER_PROBE
}

/// Whether it is quicker to look both ends of each run up.
#[inline(always)]
fn probes_runs(runs: &Stored, other: &Stored) -> bool {
    is_quicker_to_probe(2 * runs.pieces(), other)
}

fn count_in_runs(runs: &Stored, other: &Stored) -> usize {
    let runs = Runs::new(runs);
    dispatch!(simd => {
        let mut count = 0;
        for run in 0..runs.count() {
            let (first, last) = runs.run(run);
            let before = if first == 0 { 0 } else { other.rank(simd, first - 1) };
            count += usize::from(other.rank(simd, last).wrapping_sub(before) as u16);
        }
        count
    })
}

/// Runs `work` on the members of `list`, with a mark on those that `other` has.
#[inline(always)]
fn with_marks<R: Default>(
    list: &Stored,
    other: &Stored,
    mut work: impl FnMut(&mut List, &mut [u16]) -> R,
) -> R {
    let len = list.pieces();
    let probes = other.kind == Kind::Bitmap || is_quicker_to_probe(len, other);
    let others = if probes { 0 } else { other.pieces() };
    let lasts = if other.kind == Kind::Runs { others } else { 0 };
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
                mark_in_runs(&mut members, &mut runs.firsts, &mut runs.lasts, &mut marks);
            }
            work(&mut members, trim(&mut marks, len))
        },
    )
}

fn probe(members: &[u16], other: &Stored, marks: &mut [u16]) {
    if other.kind == Kind::Bitmap {
        let bitmap = Bitmap::new(other);
        return dispatch!(simd => mark_each(members, marks, #[inline(always)] |value| bitmap.contains(simd, value)));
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
