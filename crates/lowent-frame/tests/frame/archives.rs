//! Arrays inside tar and zip files, and after each other.

use crate::samples::MIB;
use lowent_frame::{Archive, ArrayInfo, Element, Options, View, describe, inspect};
use lowent_testkit::{Source, tar, zip};
use std::io::{Cursor, Write};

fn npy<T: Element + bytemuck::Pod>(values: &[T], shape: &[usize]) -> Vec<u8> {
    let mut bytes = bytemuck::cast_slice::<T, u8>(values).to_vec();
    if cfg!(target_endian = "big") {
        bytes.chunks_mut(size_of::<T>()).for_each(<[u8]>::reverse);
    }
    [ArrayInfo::new::<T>(shape).npy_header().0, bytes].concat()
}

/// Floats with two decimals, an image of odd size, and counts.
fn unlike_arrays(len: usize) -> Vec<Vec<u8>> {
    let walk = Source::new(1).signal(16, len);
    let image = Vec::from_iter((0..333 * 101).map(|at| (at % 101 * 5 + at / 101 * 3) as u8));
    vec![
        npy(&Vec::from_iter(walk.iter().map(|&step| f64::from(step) / 100.0)), &[len]),
        npy(&image, &[333, 101]),
        npy(
            &Vec::from_iter(Source::new(2).geometric(0.3, len).iter().map(|&count| count as u16)),
            &[len],
        ),
    ]
}

fn containers(members: &[Vec<u8>]) -> [Vec<u8>; 5] {
    let with_text = [&[b"a note ".repeat(3_000)], members].concat();
    [
        [&members.concat()[..], b"\n"].concat(),
        zip(members, false),
        zip(members, true),
        tar(&with_text),
        tar(&[zip(members, false)]),
    ]
}

fn packed(file: &[u8]) -> Vec<u8> {
    let packed = Options::new().compress_bytes(file).unwrap();
    assert!(Options::new().decompress_bytes(&packed).unwrap() == file);
    packed
}

fn size_apart(members: &[Vec<u8>]) -> usize {
    members.iter().map(|member| packed(member).len()).sum()
}

#[test]
fn arrays_in_one_file_take_what_they_take_apart_however_it_arrives() {
    for len in [20_000, 700_000] {
        let members = unlike_arrays(len);
        let apart = size_apart(&members);
        for file in containers(&members) {
            let whole = packed(&file);
            assert!(whole.len() < apart + 600, "{} and {apart}", whole.len());
            assert!(describe(&whole).unwrap().array.is_none());
            let mut encoder = Options::new().threads(2).encoder(Vec::new()).unwrap();
            file.chunks(70_001).for_each(|piece| encoder.write_all(piece).unwrap());
            assert!(encoder.finish().unwrap().0 == whole);
        }
    }
}

#[test]
fn blocks_end_where_arrays_do() {
    let members = unlike_arrays(5_000);
    let blocks = inspect(&packed(&members.concat())[..]).unwrap().remove(0).blocks;
    assert!(
        blocks.iter().map(|block| block.count).eq(members.iter().map(|member| member.len() as u64))
    );
}

#[test]
fn a_header_is_found_wherever_a_window_ends() {
    let members = unlike_arrays(3_000);
    for len in [4 * MIB - 1_100, 4 * MIB - 600, 4 * MIB - (256 << 10) - 512, 9 * MIB] {
        assert!(
            packed(&tar(&[&[vec![0; len]], &members[..]].concat())).len()
                < size_apart(&members) + 600,
            "{len}"
        );
    }
}

#[test]
fn like_slices_are_chained_in_an_archive_too() {
    let stack = |seed| npy(&Source::new(seed).signal(20, MIB / 4).repeat(4), &[4, 512, 512]);
    let members = [
        unlike_arrays(900).remove(0),
        stack(1),
        unlike_arrays(900).remove(1),
        stack(2),
        npy(&vec![7u8; 3 * MIB], &[3 * MIB]),
    ];
    for file in [zip(&members, false), members.concat()] {
        assert!(packed(&file).len() < size_apart(&members) * 21 / 20);
    }
}

#[test]
fn from_a_header_that_lies_the_rest_is_plain_bytes() {
    let mut members = unlike_arrays(20_000);
    members.swap(0, 1);
    let is_found = |file: &[u8]| {
        let views = inspect(&packed(file)[..]).unwrap().remove(0).blocks;
        views.iter().any(|block| block.view == "16-bit" && block.count < 42_000)
    };
    assert!(is_found(&tar(&members)));
    // A checksum that fails, an array that is longer than its member, and one that claims exabytes.
    let mut damaged = tar(&members);
    damaged[512 + members[0].len().next_multiple_of(512)] ^= 1;
    assert!(!is_found(&damaged));
    members[1].pop();
    assert!(!is_found(&tar(&members)) && !is_found(&zip(&members, false)));
    members[1] = [ArrayInfo::new::<u8>(&[usize::MAX / 4]).npy_header().0, vec![1; 9_000]].concat();
    assert!(!is_found(&tar(&members)) && !is_found(&members.concat()));
}

#[test]
fn arrays_are_found_after_what_is_sound_but_has_no_known_length() {
    let members = unlike_arrays(20_000);
    let other = |descr: &str| {
        let text = format!("{{'descr': {descr}, 'fortran_order': False, 'shape': (50000,), }}\n");
        [
            &b"\x93NUMPY\x01\0"[..],
            &(text.len() as u16).to_le_bytes(),
            text.as_bytes(),
            &[0x93; 600_000],
        ]
        .concat()
    };
    let after = |first: Vec<u8>| [&[first], &members[..]].concat();
    let (first, rest) = members.split_at(1);
    for file in [
        after(other("'<U3'")).concat(),
        after(other("[('a', '<i4'), ('b', '<f8')]")).concat(),
        zip(&after(b"a note".to_vec()), true),
        [tar(first), tar(rest)].concat(),
        [zip(first, false), zip(rest, false)].concat(),
    ] {
        assert!(packed(&file).len() < size_apart(&members) + 600);
    }
}

#[test]
fn small_arrays_that_repeat_each_other_are_coded_together() {
    let members = vec![npy(&Source::new(5).signal(30, 1_000), &[1_000]); 300];
    for file in containers(&members) {
        let as_bytes = Options::new().view(View::Bytes).compress_bytes(&file).unwrap();
        assert!(packed(&file).len() < as_bytes.len() + 2 * members[0].len());
    }
}

#[test]
fn any_cut_flush_or_damage_still_round_trips() {
    let members = [npy(&[1u16; 300], &[300]), npy::<u8>(&[], &[0]), npy(&[0.5f32; 150], &[10, 15])];
    let mut source = Source::new(3);
    for mut file in containers(&members).into_iter().cycle().take(400) {
        let at = file.len() - 1 - source.below(file.len().min(4_500) as u64) as usize;
        packed(&file[..at]);
        let mut encoder = Options::new().encoder(Vec::new()).unwrap();
        encoder
            .write_all(&file[..at])
            .and_then(|()| encoder.flush())
            .and_then(|()| encoder.write_all(&file[at..]))
            .unwrap();
        assert!(Options::new().decompress_bytes(&encoder.finish().unwrap().0).unwrap() == file);
        file[at] = [0, 0xff, b'9'][at % 3];
        packed(&file);
    }
}

#[test]
fn a_type_is_read_in_each_spelling_that_numpy_reads() {
    let spellings = [
        ("=f8", "<f8"),
        ("f8", "<f8"),
        ("<d", "<f8"),
        (">d", ">f8"),
        ("|f4", "<f4"),
        ("uint16", "<u2"),
        ("=B", "|u1"),
        ("?", "|b1"),
        ("float", "<f8"),
        ("F", "<c8"),
        ("datetime64[ns]", "<M8[ns]"),
        ("=m8[s]", "<m8[s]"),
    ];
    let descr_of = |spelling: &str| {
        let text = format!("{{'descr': '{spelling}', 'fortran_order': False, 'shape': (3,), }}\n");
        let file =
            [&b"\x93NUMPY\x01\0"[..], &(text.len() as u16).to_le_bytes(), text.as_bytes()].concat();
        ArrayInfo::from_npy(&file).and_then(|(array, ..)| array.descr)
    };
    spellings
        .iter()
        .for_each(|&(spelling, usual)| assert_eq!(descr_of(spelling).as_deref(), Some(usual)));
    assert_eq!(["", "=", "S4", "O", "g", "f8[s]", "bfloat16"].map(descr_of), [const { None }; 7]);
}

#[test]
fn elements_are_read_as_bytes_from_arrays_and_from_files_of_either_order() {
    let values = Source::new(4).signal(20, 300_000);
    let info = ArrayInfo::new::<u32>(&[values.len()]).with_descr(">u4");
    let big = Vec::from_iter(
        info.npy_header().0.into_iter().chain(values.iter().flat_map(|value| value.to_be_bytes())),
    );
    for frame in [
        packed(&npy(&values, &[300_000])),
        packed(&big),
        Options::new().compress_array_as(&values, &info).unwrap(),
    ] {
        let (mut archive, mut part) =
            (Archive::open(Cursor::new(frame)).unwrap(), vec![0u32; 200_000]);
        archive.read_array_bytes(99_999, bytemuck::cast_slice_mut(&mut part)).unwrap();
        assert!(part == values[99_999..299_999]);
        assert!(
            archive.read_array_bytes(299_999, &mut [0; 8]).is_err()
                && archive.read_array_bytes(u64::MAX, &mut [0; 4]).is_err()
        );
        assert!(
            archive
                .read_array_bytes(0, &mut [0; 3])
                .unwrap_err()
                .to_string()
                .contains("no whole number")
        );
    }
}
