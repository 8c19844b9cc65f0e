//! The reader and writer against a bit at a time.

use lowent_bits::bitvec::vec::BitVec;
use lowent_bits::internal::{Cursor, put_varint, varint_len};
use lowent_bits::{BitReader, BitWriter, ErrorKind, Lsb0, Msb0, StreamOrder, Unary};
use lowent_testkit::Source;

fn fields_at_every_offset<O: StreamOrder>(highest_first: bool) {
    let mut source = Source::new(1);
    for (offset, width) in (0..72).flat_map(|offset| (0..=64).map(move |width| (offset, width))) {
        for value in [u64::MAX, source.word()] {
            let mut writer = BitWriter::<O>::new();
            (0..offset).for_each(|_| writer.write_bit(false));
            writer.write_bits(value, width);
            let mut expected = BitVec::<u8, O>::repeat(false, offset);
            let place = |i| if highest_first { width - 1 - i } else { i };
            expected.extend((0..width).map(|i| value >> place(i) & 1 == 1));
            expected.set_uninitialized(false);
            let bytes = writer.finish();
            assert_eq!(bytes, expected.as_raw_slice(), "{width} bits at {offset}");

            let mut reader = BitReader::<O>::with_len(&bytes, expected.len() as u64).unwrap();
            reader.seek(offset as u64).unwrap();
            assert_eq!(reader.read_bits(width), Ok(value & u64::MAX.unbounded_shr(64 - width)));
            assert_eq!(reader.read_bit().unwrap_err().kind(), ErrorKind::Truncated);
        }
    }
}

#[test]
fn fields_of_every_width_ignore_stray_high_bits() {
    fields_at_every_offset::<Msb0>(true);
    fields_at_every_offset::<Lsb0>(false);
}

fn unary_and_truncated_binary<O: StreamOrder>() {
    let bounds = (1..40).chain([(1 << 63) + 1, u64::MAX]);
    let pairs: Vec<_> = bounds.flat_map(|b| [0, b / 2, b - 1].map(|value| (value, b))).collect();
    for polarity in [Unary::Ones, Unary::Zeros] {
        let mut writer = BitWriter::<O>::new();
        for (count, &(value, bound)) in (0..).step_by(3).zip(&pairs) {
            writer.write_unary(count, polarity).unwrap();
            writer.write_truncated_binary(value, bound).unwrap();
        }
        let bytes = writer.finish();
        let mut reader = BitReader::<O>::new(&bytes);
        for (count, &(value, bound)) in (0..).step_by(3).zip(&pairs) {
            assert_eq!(reader.read_unary(polarity), Ok(count));
            assert_eq!(reader.read_truncated_binary(bound), Ok(value));
        }
    }
}

#[test]
fn unary_and_truncated_binary_round_trip() {
    unary_and_truncated_binary::<Msb0>();
    unary_and_truncated_binary::<Lsb0>();
}

#[test]
fn what_cannot_be_written_leaves_the_writer_alone() {
    let mut writer = BitWriter::<Msb0>::new();
    assert!(writer.write_unary(1 << 32, Unary::Ones).is_err());
    assert!(writer.write_unary(u64::MAX, Unary::Zeros).is_err());
    assert!(writer.write_truncated_binary(5, 5).is_err());
    assert!(writer.truncate(1).is_err());
    assert!(writer.finish().is_empty());
}

#[test]
fn unary_without_a_stop_bit_consumes_nothing() {
    for len in 0..30 {
        for (byte, polarity) in [(0, Unary::Zeros), (0xff, Unary::Ones)] {
            let bytes = vec![byte; len];
            let mut reader = BitReader::<Msb0>::new(&bytes);
            assert_eq!(reader.read_unary(polarity).unwrap_err().kind(), ErrorKind::Truncated);
            assert_eq!(reader.position(), 0);
        }
    }
}

#[test]
fn a_writer_truncates_and_aligns() {
    let mut writer = BitWriter::<Msb0>::appending(vec![0xaa]);
    writer.write_bits(u64::MAX, 30);
    writer.truncate(11).unwrap();
    writer.align();
    writer.write_bit(true);
    assert_eq!(writer.position(), 17);
    assert_eq!(writer.finish(), [0xaa, 0xe0, 0x80]);
}

#[test]
fn varints_have_one_form() {
    for value in (0..64).flat_map(|bit| [1 << bit, u64::MAX >> bit]).chain([0]) {
        let mut bytes = Vec::new();
        put_varint(&mut bytes, value);
        assert_eq!((Cursor::new(&bytes).varint(), bytes.len()), (Ok(value), varint_len(value)));
    }
    let kind = |bytes: &[u8]| Cursor::new(bytes).varint().unwrap_err().kind();
    assert_eq!(kind(&[0x80]), ErrorKind::Truncated);
    assert_eq!(kind(&[0x80, 0]), ErrorKind::Corrupt);
    assert_eq!(kind(&[[0xff; 9].as_slice(), &[2]].concat()), ErrorKind::Corrupt);
}
