//! The readers and writers: against a bit at a time, and over `std::io`.

use lowent_bits::bitvec::vec::BitVec;
use lowent_bits::{
    BitReader, BitWriter, ErrorKind, IoBitReader, IoBitWriter, Lsb0, Msb0, StreamOrder, Unary,
};
use lowent_golomb::{ExpGolomb, Rice};
use lowent_kernels::{Cursor, put_varint, varint_len};
use lowent_testkit::{Source, Trickle, retried};
use std::io::{self, Read};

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
            let field = value & u64::MAX.unbounded_shr(64 - width);
            assert_eq!((reader.peek(width), reader.read_bits(width)), (Ok(field), Ok(field)));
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

#[test]
fn signed_fields_hold_exactly_their_range() {
    for width in 0..=64 {
        let highest = if width == 0 { 0 } else { i64::MAX >> (64 - width) };
        let lowest = if width == 0 { 0 } else { !highest };
        let mut writer = BitWriter::<Lsb0>::new();
        for outside in [highest.checked_add(1), lowest.checked_sub(1)].into_iter().flatten() {
            assert_eq!(
                writer.write_signed_bits(outside, width).unwrap_err().kind(),
                ErrorKind::InvalidInput
            );
        }
        [lowest, highest]
            .iter()
            .try_for_each(|&value| writer.write_signed_bits(value, width))
            .unwrap();
        let bytes = writer.finish();
        let mut reader = BitReader::<Lsb0>::new(&bytes);
        assert_eq!(
            [reader.read_signed_bits(width), reader.read_signed_bits(width)],
            [Ok(lowest), Ok(highest)]
        );
    }
}

#[test]
fn a_peek_or_skip_past_the_end_consumes_nothing() {
    let mut reader = BitReader::<Msb0>::with_len(&[0xa5; 20], 70).unwrap();
    reader.skip(9).unwrap();
    assert!(reader.peek(62).is_err() && reader.skip(62).is_err() && reader.skip(u64::MAX).is_err());
    assert_eq!((reader.position(), reader.read_bits(7)), (9, Ok(0x25)));
}

/// Gives its bytes one a call, and fails the test if it is asked for more.
struct Stalling<'a>(&'a [u8]);

impl Read for Stalling<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        assert!(!self.0.is_empty(), "a socket would wait here");
        self.0.read(&mut buffer[..1])
    }
}

#[test]
fn a_reader_never_waits_for_bytes_past_its_codeword() {
    for (offset, bits) in (0..8).flat_map(|offset| (0..64).map(move |bits| (offset, bits))) {
        let mut writer = IoBitWriter::<_>::new(Vec::new());
        writer.write_bits(0, offset).unwrap();
        writer.write(&ExpGolomb::H264_UE, 1 << bits).unwrap();
        let bytes = writer.finish().unwrap();
        let mut reader = IoBitReader::<_>::new(Stalling(&bytes));
        assert_eq!(reader.read_bits(offset).unwrap(), 0);
        assert_eq!(reader.read(&ExpGolomb::H264_UE).unwrap(), 1 << bits);
    }
}

#[test]
fn the_limit_bounds_a_codeword_and_what_is_read_for_it() {
    let unary = Rice::new(0).unwrap();
    let mut writer = IoBitWriter::<_>::new(Vec::new()).with_limit(100);
    assert_eq!(writer.write(&unary, 100).unwrap_err().kind(), io::ErrorKind::InvalidInput);
    let too_long = writer.write_with(|bits| bits.write_unary(100, Unary::Ones));
    assert!(too_long.is_err() && writer.position() == 0);
    writer.write(&unary, 99).unwrap();
    let bytes = writer.finish().unwrap();
    let read = |limit| IoBitReader::<_>::new(&bytes[..]).with_limit(limit).read(&unary);
    assert_eq!(read(100).unwrap(), 99);
    assert!(read(99).unwrap_err().to_string().contains("longer than the reader's limit"));

    let mut reader = IoBitReader::<_>::new(io::repeat(0xff));
    assert_eq!(reader.read(&unary).unwrap_err().kind(), io::ErrorKind::InvalidData);
    assert!(reader.position() == 0 && reader.into_parts().1.len() <= 16 << 10);
}

#[test]
fn long_streams_outlast_passing_errors_and_leave_the_rest() {
    let mut source = Source::new(2);
    let fields: Vec<_> =
        (0..9000).map(|at| (source.word() >> (63 - at % 64), 1 + at % 64)).collect();
    let mut writer = IoBitWriter::<_, Lsb0>::new(Trickle::new(Vec::new()));
    for &(value, width) in &fields {
        retried(|| writer.write_bits(value, width)).unwrap();
    }
    writer.align();
    retried(|| writer.flush()).unwrap();
    let bytes = [&writer.get_ref().inner[..], b"rest"].concat();

    let mut reader = IoBitReader::<_, Lsb0>::new(Trickle::new(&bytes[..]));
    for &(value, width) in &fields {
        assert_eq!(retried(|| reader.read_bits(width)).unwrap(), value);
    }
    reader.align();
    assert!(!retried(|| reader.is_at_end()).unwrap());
    let end = retried(|| reader.read_bits(33)).unwrap_err();
    assert_eq!(end.kind(), io::ErrorKind::UnexpectedEof);
    assert_eq!(end.downcast::<lowent_bits::Error>().unwrap().kind(), ErrorKind::Truncated);
    assert_eq!(reader.into_parts().1, b"rest");
}

#[test]
fn a_refused_write_does_not_stop_the_bytes_from_leaving() {
    let (code, mut writer) =
        (Rice::flac(0).unwrap(), IoBitWriter::<_>::new(Vec::new()).with_limit(16));
    assert!(writer.write_signed(&code, i32::MAX.into()).is_err());
    assert!(writer.write_with(|bits| code.write(bits, 1 << 24)).is_err());
    (0..10_000).try_for_each(|_| writer.write_bits(1, 32)).unwrap();
    assert!(writer.get_ref().len() > 20_000);

    let bytes = writer.finish().unwrap();
    let mut reader = IoBitReader::<_>::new(&bytes[..]).with_limit(16);
    assert_eq!((bytes.len(), reader.read_bits(32).unwrap()), (40_000, 1));
}

#[test]
fn a_long_count_from_a_source_that_trickles_is_not_read_again_and_again() {
    use lowent_bits::Unary;
    const COUNT: u64 = 400_003;
    for polarity in [Unary::Zeros, Unary::Ones] {
        let mut writer: BitWriter = BitWriter::new();
        writer.write_unary(COUNT, polarity).unwrap();
        writer.write_bits(0xbeef, 16);
        let bytes = writer.finish();
        let mut reader: IoBitReader<_> =
            IoBitReader::new(Trickle::new(&bytes[..])).with_limit(u64::MAX);
        let mut bits_shown = 0;
        let count = retried(|| {
            reader.read_with(|bits| {
                bits_shown += bits.remaining();
                bits.read_unary(polarity)
            })
        });
        assert_eq!(count.unwrap(), COUNT);
        assert!(bits_shown < 5 * COUNT, "{bits_shown}");
        assert_eq!(retried(|| reader.read_bits(16)).unwrap(), 0xbeef);

        // A count that is given up loses no byte.
        let mut reader: IoBitReader<_> = IoBitReader::new(Trickle::new(&bytes[..]));
        for _ in 0..20 {
            assert!(reader.read_with(|bits| bits.read_unary(polarity)).is_err());
        }
        let (rest, buffered) = reader.into_parts();
        assert!([&buffered[..], rest.inner].concat() == bytes);
    }
}
