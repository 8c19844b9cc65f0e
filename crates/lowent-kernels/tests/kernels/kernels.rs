//! The shared vector kernels against a lane at a time, on inputs small enough for an emulator.

use lowent_bits::bitvec::prelude::*;
use lowent_bits::{BitReader, BitWriter, Unary};
use lowent_kernels::fearless_simd::{prelude::*, u8x64, u32x16};
use lowent_kernels::{dispatch, *};
use lowent_testkit::{Source, on_every_isa};

fn fields<const N: usize>(source: &mut Source, width: u32) -> [u32; N] {
    [(); N].map(|()| source.below(1 << width) as u32)
}

/// `fields` after `offset` zero bits, filled up with ones.
fn packed<O: lowent_bits::StreamOrder>(fields: &[u32], width: u32, offset: u32) -> [u8; 64] {
    let mut writer = BitWriter::<O>::new();
    writer.write_bits(0, offset);
    fields.iter().for_each(|&field| writer.write_bits(field.into(), width));
    (0..8).for_each(|_| writer.write_bits(u64::MAX, 64));
    *writer.finish().first_chunk().unwrap()
}

#[test]
fn lanes_of_every_width_pack_and_unpack() {
    let source = &mut Source::new(1);
    for width in 0..=MAX_LANE_WIDTH {
        let (fields, offset) = (fields::<16>(source, width), width % 8);
        let (lsb0, msb0) =
            (packed::<Lsb0>(&fields, width, 0), packed::<Msb0>(&fields, width, offset));
        on_every_isa(|| {
            dispatch!(simd => {
                assert_eq!(*Unpacker::new(simd, width).unpack(simd, &lsb0), fields);
                assert_eq!(*Unpacker::at_offset(simd, offset, width).unpack(simd, &msb0), fields);
                let (mut out, len) = ([0; 64], 2 * width as usize);
                pack_lanes(simd, u32x16::load_array(simd, fields), width, &mut out);
                assert_eq!(out[..len], lsb0[..len]);
            })
        });
    }
}

#[test]
fn sixteen_unary_codes_are_joined_or_said_to_be_too_long() {
    let (source, mut joined) = (&mut Source::new(3), 0);
    for round in 0..200 {
        let mut quotients = [(); 64].map(|()| source.run(0.4).min(63) as u8);
        quotients[round % 64] = round as u8 % 64;
        if round % 50 == 0 {
            quotients[..16].fill(63);
        }
        on_every_isa(|| {
            let (codes, widths) =
                dispatch!(simd => unary_sixteens(simd, u8x64::load_array(simd, quotients)));
            for (index, sixteen) in
                quotients.chunks(16).enumerate().filter(|&(at, _)| widths[at] < 64)
            {
                let bytes = codes[index].to_le_bytes();
                let mut reader = BitReader::<Lsb0>::new(&bytes);
                let read = [(); 16].map(|()| reader.read_unary(Unary::Zeros).unwrap() as u8);
                assert_eq!((&read[..], reader.position()), (sixteen, widths[index]));
                assert_eq!(codes[index].count_ones(), 16);
                joined += 1;
            }
        });
    }
    assert!(joined > 600 * Isa::available().len(), "{joined}");
}

#[test]
fn set_bits_are_listed_in_both_orders() {
    let source = &mut Source::new(4);
    for word in [0, u64::MAX].into_iter().chain((0..50).map(|_| source.word() & source.word())) {
        let bytes = word.to_le_bytes();
        let lsb0 = Vec::from_iter(bytes.view_bits::<Lsb0>().iter_ones().map(|at| 128 + at as u8));
        let msb0 = Vec::from_iter(bytes.view_bits::<Msb0>().iter_ones().map(|at| 128 + at as u8));
        on_every_isa(|| {
            let mut out = [0; 72];
            let count = dispatch!(simd => bit_indices(simd, word, 128, &mut out));
            assert_eq!(out[..count], lsb0);
            let count = dispatch!(simd => msb0_bit_indices(simd, bytes, 128, &mut out));
            assert_eq!(out[..count], msb0);
        });
    }
}

#[test]
fn marks_are_found_across_pieces_and_only_scattered_ones_are_listed() {
    for (density, is_scattered) in
        [(0.0, true), (0.002, true), (0.015, true), (0.3, false), (0.999, false)]
    {
        let bits = Source::new(5).bitmap(density, 37_003);
        let places = |test: &dyn Fn(usize) -> bool| {
            Vec::from_iter((0..37_003).filter(|&at| test(at as usize)))
        };
        let ones = places(&|at| bits[at]);
        let edges = places(&|at| bits[at] != (at == 0 || bits[at - 1]));
        let marks =
            [(Mark::Ones, &ones), (Mark::Zeros, &places(&|at| !bits[at])), (Mark::Edges, &edges)];
        on_every_isa(|| {
            let mut found = vec![7; 100];
            for (mark, expected) in marks {
                find_marks(bits.as_raw_slice(), bits.len(), mark, true, &mut found);
                assert!(found == *expected, "{mark:?} at {density}");
            }
            assert!(scattered_ones(bits.as_raw_slice()).as_ref() == is_scattered.then_some(&ones));
        });
    }
}

#[test]
fn running_sums_wrap_in_every_width() {
    fn check<T: Lane>() {
        let source = &mut Source::new(6);
        let steps = Vec::from_iter((0..150).map(|_| T::truncate(source.word())));
        let mut expected = steps.clone();
        (1..steps.len()).for_each(|at| expected[at] = expected[at].plus(expected[at - 1]));
        on_every_isa(|| {
            let mut sums = steps.clone();
            let last = add_up(&mut sums, T::ZERO);
            assert!(sums == expected && last == expected[149]);
        });
    }
    check::<u8>();
    check::<u16>();
    check::<u32>();
    check::<u64>();
}

#[test]
fn groups_split_and_merge_in_every_width() {
    fn check<T: Lane>() {
        let source = &mut Source::new(7);
        let (group, bound) = ([(); GROUP].map(|()| T::truncate(source.word())), T::SIGN);
        let (high, low): (Vec<T>, Vec<T>) = group.iter().partition(|&&value| value >= bound);
        on_every_isa(|| {
            dispatch!(simd => {
                let (mask, [mut zeros, mut ones]) = (at_least(simd, &group, bound), [[T::ZERO; GROUP]; 2]);
                split(simd, &group, mask, Some(&mut zeros), Some(&mut ones));
                assert!(zeros.starts_with(&low) && ones.starts_with(&high));
                let (sides, mut merged) = ([zeros, ones].map(|side| side.repeat(2)), [[T::ZERO; GROUP]]);
                let (zeros, ones) = (Side::Each(&sides[0][..]), Side::Each(&sides[1][..]));
                merge(simd, &mask.to_le_bytes(), zeros, ones, &mut merged, Upcoming::default());
                assert!(merged == [group]);
            })
        });
    }
    check::<u8>();
    check::<u16>();
    check::<u32>();
    check::<u64>();
}
