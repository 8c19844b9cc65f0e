//! Inputs that are known to break coders of this kind.

use lowent_frame::{Archive, Codec, ErrorKind, IntType, Kind, Options, Profile, inspect};
use lowent_testkit::{FIELD_TOPS, Source, edge_bits, edge_values, forge_frame, take_apart};
use std::io::Cursor;

fn settings(kind: Kind) -> impl Iterator<Item = Options> {
    let both = |&codec: &Codec| {
        [Profile::Fast, Profile::Best].map(|profile| Options::new().codec(codec).profile(profile))
    };
    kind.codecs().iter().flat_map(both)
}

#[test]
fn edge_values_come_back_under_every_codec_and_hardly_grow() {
    for (name, values) in edge_values() {
        for options in settings(Kind::Ints(IntType::U32)) {
            let packed = options.compress_ints(&values).unwrap();
            assert!(options.decompress_ints::<u32>(&packed).unwrap() == values, "{name}");
            assert!(packed.len() <= 4 * values.len() + 16, "{name}, {options:?}");
        }
    }
    for (name, bits) in edge_bits() {
        for options in settings(Kind::Bits) {
            let packed = options.compress_bits(&bits).unwrap();
            assert!(options.decompress_bits(&packed).unwrap() == bits, "{name}");
            assert!(packed.len() <= bits.len().div_ceil(8) + 20, "{name}, {options:?}");
        }
    }
}

#[test]
fn an_outlier_costs_bytes_under_every_codec() {
    let values = [&[0u64; 1000][..], &[1 << 40]].concat();
    for options in settings(Kind::Ints(IntType::U64)) {
        let packed = options.compress_ints(&values).unwrap();
        assert!(packed.len() < 200, "{options:?}");
        assert_eq!(options.decompress_ints::<u64>(&packed).unwrap(), values);
    }
}

#[test]
fn gaps_of_a_set_reach_the_top_of_every_field() {
    let gaps = FIELD_TOPS.map(|top| top as u64).into_iter().chain([(1 << 32) - 1, 1 << 32]);
    let mut members = vec![0];
    gaps.for_each(|gap| members.push(members[members.len() - 1] + gap + 1));
    for options in settings(Kind::Set) {
        assert_eq!(
            options.decompress_set(&options.compress_set(&members).unwrap()).unwrap(),
            members
        );
    }
}

#[test]
fn runs_that_disagree_with_the_count_are_errors() {
    let empty = Options::new().compress_set(&[]).unwrap();
    // The runs method, from 0, with one run of `length` + 1 members.
    let one_run = |length: &[u8]| {
        let payload = [&[1, 0], length, &[0]].concat();
        Options::new().decompress_set(&forge_frame(take_apart(&empty).0, 10, &payload))
    };
    assert_eq!(one_run(&[9]).unwrap(), Vec::from_iter(0..10));
    let (wraps_32, largest) = ([0x89, 0x80, 0x80, 0x80, 0x10], [&[0xff; 9][..], &[1]].concat());
    for length in [&[10][..], &[8], &wraps_32, &largest] {
        assert_eq!(one_run(length).unwrap_err().kind(), ErrorKind::Corrupt, "{length:?}");
    }
}

#[test]
fn every_reader_refuses_a_claim_of_too_much_in_every_kind() {
    for kind in (0..4).chain(8..16) {
        let frame = forge_frame(&[0xb7, 0x4c, 0x57, 1, kind], 1 << 60, &[0]);
        assert_eq!(frame.len(), 20);
        assert!(Options::new().decoder(&frame[..]).next_chunk().is_err());
        assert!(Archive::open(Cursor::new(&frame)).is_err() && inspect(&frame[..]).is_err());
    }
}

#[test]
fn lengths_around_one_and_two_blocks_come_back() {
    let around = |block: usize| [block - 1, block, block + 1, 2 * block, 2 * block + 1];
    let blocks = |packed: &[u8]| inspect(packed).unwrap()[0].blocks.len();
    let options = Options::new();
    for len in around(1 << 16) {
        let members: Vec<u64> = (0..len as u64).map(|index| 3 * index + index % 2).collect();
        let packed = options.compress_set(&members).unwrap();
        assert_eq!(blocks(&packed), len.div_ceil(1 << 16));
        assert!(options.decompress_set(&packed).unwrap() == members, "{len}");
    }
    for len in around(1 << 18) {
        let values: Vec<u16> = (0..len).map(|index| (index % 7) as u16).collect();
        let packed = options.compress_ints(&values).unwrap();
        assert_eq!(blocks(&packed), len.div_ceil(1 << 18));
        assert!(options.decompress_ints::<u16>(&packed).unwrap() == values, "{len}");
    }
    let bytes = Source::new(1).bitmap(0.05, (16 << 20) + 8).into_vec();
    for len in around(1 << 20) {
        let packed = options.compress_bytes(&bytes[..len]).unwrap();
        assert!(options.decompress_bytes(&packed).unwrap() == bytes[..len], "{len}");
    }
}
