//! Ranges and set queries.

use crate::samples::{MIB, Metered, list_frame, members};
use lowent_frame::{Archive, ErrorKind, Options, inspect};
use lowent_testkit::Source;
use std::cell::Cell;
use std::io::Cursor;

#[test]
fn set_queries_read_one_block_at_most() {
    let set = members(&Source::new(1).geometric(0.1, 200_000));
    let options = Options::new();
    for packed in [
        options.compress_set(&set).unwrap(),
        list_frame(&options, set.iter().map(|&member| member.into())),
    ] {
        let largest = inspect(packed.as_slice()).unwrap()[0]
            .blocks
            .iter()
            .map(|block| block.size)
            .max()
            .unwrap();
        let read = Cell::new(0);
        let mut archive = Archive::open(Metered(Cursor::new(&packed), &read)).unwrap();
        assert!(read.take() < 200);
        for member in [0, 65_535, 131_072, 65_536, 199_999, 77].map(|index| set[index]) {
            for from in [member.saturating_sub(1), member, member + 1] {
                let expected = set.iter().copied().find(|&member| member >= from);
                assert_eq!(archive.next_member(from).unwrap(), expected);
                assert_eq!(archive.contains(from).unwrap(), expected == Some(from));
                assert!(read.take() as u64 <= largest);
            }
        }
        assert_eq!(archive.read_ints::<u64>(65_530..65_540).unwrap(), set[65_530..65_540]);
        let lazy: Vec<_> =
            archive.values(131_070..).unwrap().step_by(2).take(3).map(Result::unwrap).collect();
        assert_eq!(lazy, [131_070, 131_072, 131_074].map(|index| i128::from(set[index])));
    }
}

#[test]
fn small_and_empty_sets_answer_too() {
    let open = |set: &[u64]| {
        Archive::open(Cursor::new(Options::new().compress_set(set).unwrap())).unwrap()
    };
    assert_eq!(open(&[]).next_member(0).unwrap(), None);
    assert_eq!(open(&[5, u64::MAX]).next_member(6).unwrap(), Some(u64::MAX));
    assert_eq!(open(&[5]).next_member(0).unwrap(), Some(5));
}

#[test]
fn only_sets_answer_set_queries() {
    let twice = list_frame(&Options::new(), (0..65_536).chain(0..9));
    for packed in
        [twice, list_frame(&Options::new(), [2, 1]), Options::new().compress_bytes(b"ab").unwrap()]
    {
        assert_eq!(
            Archive::open(Cursor::new(packed)).unwrap().contains(1).unwrap_err().kind(),
            ErrorKind::WrongKind
        );
    }
}

#[test]
fn ranges_cross_blocks_and_stop_at_the_end() {
    let bits = Source::new(2).bitmap(0.02, 20 * MIB);
    let (bytes, len) = (bits.as_raw_slice(), bits.len() as u64 / 8);
    // The frame need not start the file.
    let mut file =
        Cursor::new([b"head".to_vec(), Options::new().compress_bytes(bytes).unwrap()].concat());
    file.set_position(4);
    let mut archive = Archive::open(file).unwrap();
    assert_eq!(archive.len(), len);
    for range in
        [0..0, 0..1, MIB - 1..2 * MIB + 1, bytes.len() - 3..bytes.len(), bytes.len()..bytes.len()]
    {
        assert!(archive.read_bytes(range.start as u64..range.end as u64).unwrap() == bytes[range]);
    }
    for (start, end) in [(0, len + 1), (len + 1, len + 1), (5, 4)] {
        assert_eq!(archive.read_bytes(start..end).unwrap_err().kind(), ErrorKind::InvalidInput);
    }
    assert_eq!(archive.read_bits(..1).unwrap_err().kind(), ErrorKind::WrongKind);

    let packed = Options::new().compress_bits(&bits).unwrap();
    let mut archive = Options::new().output_limit(100).archive(Cursor::new(packed)).unwrap();
    assert_eq!(
        archive.read_bits(8 * MIB as u64 - 3..8 * MIB as u64 + 500).unwrap(),
        bits[8 * MIB - 3..8 * MIB + 500]
    );
    assert_eq!(archive.read_bits(..801).unwrap_err().kind(), ErrorKind::OutputLimit);
}

#[test]
fn joined_frames_are_refused() {
    let options = Options::new();
    for packed in [
        options.compress_set(&[1]).unwrap(),
        options.compress_set(&Vec::from_iter(0..70_000)).unwrap(),
    ] {
        let error = Archive::open(Cursor::new(packed.repeat(2))).unwrap_err();
        assert!(error.to_string().contains("more than one frame"));
    }
}
