//! Operations on two chunks as runs.
//!
//! For a union, the firsts of both are merged, and so are the lasts. Then only neighbours matter: there is a
//! gap just where the next first is beyond a last.

use super::Operation;
use crate::chunk::{RunLists, Stored};
use crate::kernels::marks::{invert, keep, mark_at_most, mark_overlapping, marks_for, trim};
use crate::kernels::merge::merge;
use crate::room::with_lists;
use crate::writer::Writer;
use lowent_kernels::dispatch;

pub(super) fn combine(operation: Operation, key: u64, a: &Stored, b: &Stored, writer: &mut Writer) {
    // A complement has one run more.
    let (left, right) = (a.pieces(), b.pieces() + 1);
    let both = left + right;
    let lens = [left, left, right, right, both, both, marks_for(both)];
    with_lists(lens, |[a_firsts, a_lasts, b_firsts, b_lasts, firsts, lasts, marks]| {
        let mut left = RunLists { firsts: a_firsts, lasts: a_lasts };
        let mut right = RunLists { firsts: b_firsts, lasts: b_lasts };
        let mut result = RunLists { firsts, lasts };
        a.decode_runs(&mut left);
        b.decode_runs(&mut right);
        if operation == Operation::Difference {
            complement(&mut right);
        }
        if let Operation::Intersection | Operation::Difference = operation {
            let mut len = 0;
            for_each_overlap(&mut right, &mut left, marks.room, |first, last| {
                (result.firsts.room[len], result.lasts.room[len]) = (first, last);
                len += 1;
            });
            result.set_len(len);
        } else {
            merge_ends(&mut left, &mut right, &mut result);
            if operation.keeps_shared() {
                close_overlaps(&mut result, marks.room)
            } else {
                cut_overlaps(&mut result)
            }
        }
        writer.put_runs(key, &mut result);
    });
}

pub(super) fn count_common(a: &Stored, b: &Stored) -> usize {
    let (left, right) = (a.pieces(), b.pieces());
    with_lists(
        [left, left, right, right, marks_for(right)],
        |[a_firsts, a_lasts, b_firsts, b_lasts, marks]| {
            let mut left = RunLists { firsts: a_firsts, lasts: a_lasts };
            let mut right = RunLists { firsts: b_firsts, lasts: b_lasts };
            a.decode_runs(&mut left);
            b.decode_runs(&mut right);
            let mut count = 0;
            for_each_overlap(&mut right, &mut left, marks.room, |first, last| {
                count += usize::from(last - first) + 1
            });
            count
        },
    )
}

/// Visits each stretch that both have, and they are fewer than the runs of both. Vectors first find which
/// of `runs` meet anything.
#[inline(always)]
fn for_each_overlap(
    runs: &mut RunLists,
    others: &mut RunLists,
    marks: &mut [u16],
    mut visit: impl FnMut(u16, u16),
) {
    mark_overlapping(runs.blocks(), others.blocks(), marks);
    let (firsts, lasts, mut other) = (&*others.firsts, &*others.lasts, 0);
    for (block, marks) in trim(marks, runs.firsts.len).iter_mut().enumerate() {
        while *marks != 0 {
            let run = 16 * block + marks.trailing_zeros() as usize;
            *marks &= *marks - 1;
            let (first, last) = (runs.firsts[run], runs.lasts[run]);
            while let (Some(&from), Some(&to)) = (firsts.get(other), lasts.get(other)) {
                if first.max(from) <= last.min(to) {
                    visit(first.max(from), last.min(to));
                }
                if to >= last {
                    break;
                }
                other += 1;
            }
        }
    }
}

fn merge_ends<'a>(a: &mut RunLists<'a>, b: &mut RunLists<'a>, out: &mut RunLists) {
    dispatch!(simd => {
        merge(simd, &mut a.firsts, &mut b.firsts, &mut out.firsts);
        merge(simd, &mut a.lasts, &mut b.lasts, &mut out.lasts);
    });
}

/// Makes the union of merged ends, or of any runs whose firsts and lasts are each in order.
pub(super) fn close_overlaps(ends: &mut RunLists, marks: &mut [u16]) {
    let Some(&last) = ends.lasts.last() else { return };
    let pairs = ends.firsts.len - 1;
    let gaps = dispatch!(simd => {
        let marks = &mut marks[..marks_for(pairs)];
        mark_at_most(simd, &ends.firsts.room[1..], ends.lasts.room, 1, marks);
        invert(marks);
        keep(simd, &mut ends.firsts.room[1..], trim(marks, pairs));
        keep(simd, ends.lasts.room, marks)
    });
    ends.lasts.room[gaps] = last;
    ends.set_len(gaps + 1);
}

/// Makes the symmetric difference of merged ends. Membership flips at each first and after each last,
/// so each first pairs off with the last at its place, unless the next first comes sooner.
fn cut_overlaps(ends: &mut RunLists) {
    let (mut len, mut start) = (0, ends.firsts.first().map_or(0, |&first| u32::from(first)));
    for place in 0..ends.firsts.len {
        let end = u32::from(ends.lasts[place]) + 1;
        let next = ends.firsts.get(place + 1).map_or(u32::MAX, |&first| first.into());
        let stop = end.min(next);
        if start < stop {
            if len == 0 || u32::from(ends.lasts[len - 1]) + 1 < start {
                ends.firsts[len] = start as u16;
                len += 1;
            }
            ends.lasts[len - 1] = (stop - 1) as u16;
        }
        start = end.max(next);
    }
    ends.set_len(len);
}

/// Replaces runs by the gaps around them, which may be one more.
pub(super) fn complement(runs: &mut RunLists) {
    let (mut len, mut start) = (0, 0);
    for place in 0..runs.firsts.len {
        let (first, last) = (runs.firsts[place], runs.lasts[place]);
        (runs.firsts[len], runs.lasts[len]) = (start as u16, first.wrapping_sub(1));
        len += usize::from(start < u32::from(first));
        start = u32::from(last) + 1;
    }
    (runs.firsts.room[len], runs.lasts.room[len]) = (start as u16, u16::MAX);
    runs.set_len(len + usize::from(start <= u16::MAX.into()));
}
