//! Operations with a flat set, which go by whole members and not by chunks.

use super::Operation;
use crate::Member;
use crate::flat;
use crate::form::Form;
use crate::header::Written;
use crate::member::key_of;
use crate::writer::Writer;
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use lowent_kernels::dispatch;

/// Members are compared this many with this many at once.
const BLOCK_LEN: usize = 8;
/// The members of one set that are sifted at a time. Their marks fill a `u128`.
const BATCH_LEN: usize = 128;
/// Looking one value up takes as long as decoding and comparing so many members.
const MEMBERS_PER_PROBE: u128 = 12;
/// So many members are looked up in the time that a comparison takes to set up.
const PROBES_PER_BATCH: usize = 8;

/// The same members as arrays.
pub(super) fn to_chunks<M: Member>(set: Form) -> Written {
    write_arrays::<M>(&set.to_vec())
}

fn write_arrays<M: Member>(members: &[M]) -> Written {
    let mut writer = Writer::expecting(2 * members.len(), 0);
    let mut lows = Vec::new();
    for chunk in members.chunk_by(|&a, &b| key_of(a) == key_of(b)) {
        lows.clear();
        lows.extend(chunk.iter().map(|&member| member.into() as u16));
        writer.put_list(key_of(chunk[0]), &lows);
    }
    writer.finish()
}

fn write<M: Member>(members: &[M]) -> Written {
    flat::write(members).unwrap_or_else(|| write_arrays(members))
}

/// Gives `visit` the members of `set` in batches, with a bit for each that `other` has, until it returns false.
#[inline(always)]
fn sift<M: Member>(set: Form, other: Form, mut visit: impl FnMut(&[M], u128) -> bool) {
    let mut places = 0..set.len();
    if set.len() <= PROBES_PER_BATCH as u128 {
        let mut batch = [M::default(); PROBES_PER_BATCH];
        let len = set.take(&mut places, &mut batch);
        visit(&batch[..len], probe(&batch[..len], other));
        return;
    }
    let (mut batch, mut others) = ([M::default(); BATCH_LEN], [M::default(); BATCH_LEN]);
    while let len @ 1.. = set.take(&mut places, &mut batch) {
        let mut near = other.places_of(batch[0].into()..=batch[len - 1].into());
        let mut marks = 0;
        if near.end - near.start > MEMBERS_PER_PROBE * len as u128 {
            marks = probe(&batch[..len], other);
        } else {
            while let count @ 1.. = other.take(&mut near, &mut others) {
                marks |= mark_common(blocks(&mut batch, len), blocks(&mut others, count));
            }
        }
        if !visit(&batch[..len], marks & u128::MAX >> (BATCH_LEN - len)) {
            return;
        }
    }
}

fn probe<M: Member>(members: &[M], other: Form) -> u128 {
    members.iter().rfold(0, |marks, &member| marks << 1 | u128::from(other.contains(member.into())))
}

/// The first `len` members, with the last repeated to fill its block.
fn blocks<M: Member>(batch: &mut [M; BATCH_LEN], len: usize) -> &[[M; BLOCK_LEN]] {
    let (last, end) = (batch[len - 1], len.next_multiple_of(BLOCK_LEN));
    batch[len..end].fill(last);
    batch[..end].as_chunks().0
}

/// Compares block with block, and the one that ends lower gives way to its next.
fn mark_common<M: Member>(blocks: &[[M; BLOCK_LEN]], others: &[[M; BLOCK_LEN]]) -> u128 {
    let mut marks = [0; BATCH_LEN / BLOCK_LEN];
    let mut here = blocks.partition_point(|block| block[BLOCK_LEN - 1] < others[0][0]);
    let mut there = 0;
    dispatch!(simd => while let (Some(block), Some(others)) = (blocks.get(here), others.get(there)) {
        marks[here] |= M::among(simd, block, others);
        here += usize::from(block[BLOCK_LEN - 1] <= others[BLOCK_LEN - 1]);
        there += usize::from(others[BLOCK_LEN - 1] <= block[BLOCK_LEN - 1]);
    });
    u128::from_le_bytes(marks)
}

fn shorter_first<'a>(a: Form<'a>, b: Form<'a>) -> (Form<'a>, Form<'a>) {
    // Only a flat set's length is bounded by its bytes, but then so is that of a shorter one.
    if a.len() <= b.len() { (a, b) } else { (b, a) }
}

pub(super) fn count_common<M: Member>(a: Form, b: Form, any_will_do: bool) -> u128 {
    let ((shorter, longer), mut count) = (shorter_first(a, b), 0);
    sift::<M>(shorter, longer, |_, marks| {
        count += u128::from(marks.count_ones());
        count == 0 || !any_will_do
    });
    count
}

/// An intersection, or a difference whose left set is flat.
pub(super) fn filter<M: Member>(operation: Operation, a: Form, b: Form) -> Written {
    let (set, other) = if operation.keeps_shared() { shorter_first(a, b) } else { (a, b) };
    let mut kept = Vec::new();
    sift::<M>(set, other, |members, marks| {
        let marks = if operation.keeps_shared() { marks } else { !marks };
        if marks != 0 {
            let marked = members.iter().enumerate().filter(|(place, _)| marks >> place & 1 == 1);
            kept.extend(marked.map(|(_, &member)| member));
        }
        true
    });
    write::<M>(&kept)
}

/// A union or a symmetric difference of two flat sets.
pub(super) fn merge<M: Member>(operation: Operation, a: Form, b: Form) -> Written {
    let (a, b) = (a.to_vec::<M>(), b.to_vec::<M>());
    let mut merged = alloc::vec![M::default(); a.len() + b.len()];
    let (mut here, mut there, mut len) = (0, 0, 0);
    while let (Some(&left), Some(&right)) = (a.get(here), b.get(there)) {
        merged[len] = select_unpredictable(left < right, left, right);
        len += usize::from((left != right) | operation.keeps_shared());
        here += usize::from(left <= right);
        there += usize::from(right <= left);
    }
    merged.truncate(len);
    merged.extend(a[here..].iter().chain(&b[there..]));
    write(&merged)
}
