//! A leaf's values to and from their packed fields, a group at a time.
//!
//! A group's fields fill whole bytes, whatever their width.

use crate::byte_fields::{pack_bytes, unpack_bytes};
use alloc::vec::Vec;
use lowent_bits::Lsb0;
use lowent_bits::internal::Sink;
use lowent_kernels::fearless_simd::{prelude::*, u8x64, u32x16};
use lowent_kernels::{
    GROUP, Lane, MAX_LANE_WIDTH, Padded, Token, Unpacker, Upcoming, look_up_lanes, pack_lanes,
};

/// The bytes that a vector kernel may write from where its fields start.
const REACH: usize = 64;

/// Appends each value less `first` in `width` bits, and returns the greatest of those fields. If
/// that does not fit the width, what was appended means nothing.
///
/// The fields are narrowed to the least lanes that hold them, since those pack the most at a time:
/// 64 in bytes, or 16 in lanes of 32 bits. Wider fields are written one by one.
#[inline(always)]
pub(crate) fn pack<S: Token, L: Lane>(
    simd: S,
    groups: &[[L; GROUP]],
    first: L,
    width: u32,
    out: &mut Vec<u8>,
) -> L {
    let greatest =
        groups.as_flattened().iter().fold(L::ZERO, |most, value| most.max(value.minus(first)));
    if width == 0 || greatest.into().unbounded_shr(width) != 0 {
        return greatest;
    }
    let (start, group_bytes) = (out.len(), 8 * width as usize);
    let end = start + groups.len() * group_bytes;
    out.resize(end + REACH, 0);
    let room = &mut out[start..];
    if const { L::BITS == 8 } || width <= 8 {
        for (number, group) in groups.iter().enumerate() {
            let mut fields = [0; GROUP];
            fields
                .iter_mut()
                .zip(group)
                .for_each(|(field, value)| *field = value.minus(first).cast());
            let room = room[number * group_bytes..].first_chunk_mut().expect("room was made");
            pack_bytes(simd, u8x64::load_array(simd, fields), width, room);
        }
    } else if const { L::BITS == 16 } || width <= MAX_LANE_WIDTH {
        for (number, values) in groups.as_flattened().as_chunks::<16>().0.iter().enumerate() {
            let fields = u32x16::from_fn(
                simd,
                #[inline(always)]
                |lane| values[lane].minus(first).cast(),
            );
            let room = room[number * group_bytes / 4..].first_chunk_mut().expect("room was made");
            pack_lanes(simd, fields, width, room);
        }
    } else {
        let mut sink = Sink::<Lsb0>::new(room);
        for value in groups.as_flattened() {
            sink.put_wide(value.minus(first).into(), width);
        }
    }
    out.truncate(end);
    greatest
}

/// What a field stands for.
#[derive(Clone, Copy)]
pub(crate) enum Meaning<'a, L> {
    /// Itself plus this.
    Offset(L),
    /// Its entry here. It has at most eight bits.
    Entry(&'a [u8; 256]),
}

/// Fills `groups` from the fields of `width` bits from byte `start` on, and returns the greatest
/// of those fields.
///
/// As in [`pack`], they pass through the least lanes that hold them. The greatest is kept lane by
/// lane, so that the caller checks the leaf's range once and not for each field.
#[inline(always)]
pub(crate) fn unpack<S: Token, L: Lane>(
    simd: S,
    packed: &Padded,
    start: usize,
    meaning: Meaning<L>,
    width: u32,
    groups: &mut [[L; GROUP]],
) -> u64 {
    let group_bytes = 8 * width as usize;
    let first = if let Meaning::Offset(first) = meaning { first } else { L::ZERO };
    if const { L::BITS == 8 } || width <= 8 {
        let mut greatest = u8x64::splat(simd, 0);
        // A tree has more streams than the processor follows by itself.
        let ahead =
            Upcoming(packed.bytes.get(start + groups.len() * group_bytes..).unwrap_or_default());
        for (number, group) in groups.iter_mut().enumerate() {
            let mut fields = unpack_bytes(simd, packed.load(start + number * group_bytes), width);
            greatest = greatest.max(fields);
            if const { L::BITS == 8 }
                && let Meaning::Entry(table) = meaning
            {
                fields = look_up_lanes(simd, table, 1 << width, fields);
            }
            ahead.prefetch(simd, number);
            for (value, field) in group.iter_mut().zip(fields.to_array()) {
                *value = first.plus(field.into());
            }
        }
        greatest.reduce_max().into()
    } else if const { L::BITS == 16 } || width <= MAX_LANE_WIDTH {
        let (unpacker, mut greatest) = (Unpacker::new(simd, width), u32x16::splat(simd, 0));
        for (number, values) in
            groups.as_flattened_mut().as_chunks_mut::<16>().0.iter_mut().enumerate()
        {
            let fields = unpacker.unpack(simd, packed.load(start + number * group_bytes / 4));
            greatest = greatest.max(fields);
            for (value, field) in values.iter_mut().zip(fields.to_array()) {
                *value = first.plus(field.cast());
            }
        }
        greatest.reduce_max().into()
    } else {
        let (mut position, mut greatest) = (8 * start as u64, 0);
        for value in groups.as_flattened_mut() {
            let field = packed.field(position, width);
            *value = first.plus(L::truncate(field));
            greatest = greatest.max(field);
            position += u64::from(width);
        }
        greatest
    }
}
