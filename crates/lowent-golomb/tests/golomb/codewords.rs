//! Plain codewords, single and in bulk.

use lowent_golomb::{
    BitReader, BitWriter, ErrorKind, ExpGolomb, Golomb, IntCode, Msb0, Rice, Signed, Unary,
};
use lowent_testkit::{Source, check_int_code};

#[test]
fn golomb_and_rice_round_trip_at_every_width() {
    let mut source = Source::new(1);
    for b in 0..64 {
        let low = 1u64 << b;
        for m in [low, low + 1, low + source.below(low), low + (low - 1)] {
            let mut values = vec![0, 1, m - 1, m];
            values.extend((0..150).map(|i| source.below(m.saturating_mul(1 + i % 2 * 70))));
            for unary in [Unary::Ones, Unary::Zeros] {
                check_int_code(&Golomb::new(m).unwrap().with_unary(unary), &values);
                if m == low {
                    check_int_code(&Rice::new(b).unwrap().with_unary(unary), &values);
                }
            }
        }
    }
}

#[test]
fn exp_golomb_takes_every_u64() {
    let mut source = Source::new(2);
    let mut values = vec![0, u64::MAX, u64::MAX - 1, 1 << 63];
    values.extend((0..400).map(|i| source.any_magnitude(if i < 200 { 64 } else { 20 })));
    (0..64).for_each(|k| check_int_code(&ExpGolomb::new(k).unwrap(), &values));
}

#[test]
fn impossible_parameters_are_refused() {
    let errors = [
        Golomb::new(0).err(),
        Rice::new(64).err(),
        ExpGolomb::new(64).err(),
        Golomb::optimal(0.0).err(),
        Golomb::optimal(f64::NAN).err(),
        Golomb::optimal(1.5).err(),
        Golomb::optimal(1e-30).err(),
    ];
    assert!(
        errors.iter().all(|e| e.as_ref().is_some_and(|e| e.kind() == ErrorKind::InvalidParameter))
    );
}

#[test]
fn m_comes_from_a_probability_or_from_data() {
    assert_eq!(Golomb::optimal(1.0 / 37.0).unwrap().m(), 25);
    assert_eq!(Golomb::optimal(1.0).unwrap().m(), 1);
    assert_eq!(Golomb::fit(&Source::new(3).geometric(1.0 / 37.0, 200_000)).m(), 25);
}

#[test]
fn a_missing_stop_bit_is_a_truncation() {
    for bytes in [&[][..], &[0xff; 40]] {
        let error = Rice::new(3).unwrap().read(&mut BitReader::<Msb0>::new(bytes)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Truncated);
    }
}

#[test]
fn a_value_past_64_bits_is_corrupt() {
    fn kind(code: impl IntCode, head: &[u8]) -> ErrorKind {
        let bytes = [head, &[0xff; 30]].concat();
        code.read_into(&mut BitReader::<Msb0>::new(&bytes), &mut [0u64]).unwrap_err().kind()
    }
    assert_eq!(kind(Rice::new(63).unwrap(), &[0b1100_0000]), ErrorKind::Corrupt);
    assert_eq!(kind(Golomb::new(u64::MAX).unwrap(), &[0b1011_1111]), ErrorKind::Corrupt);
    assert_eq!(kind(ExpGolomb::new(0).unwrap(), &[0; 8]), ErrorKind::Corrupt);
    assert_eq!(kind(ExpGolomb::new(0).unwrap(), &[0; 9]), ErrorKind::Corrupt);
}

#[test]
fn a_value_past_32_bits_does_not_fit_u32() {
    let (code, mut writer) = (Rice::new(30).unwrap(), BitWriter::<Msb0>::new());
    code.write_all(&mut writer, &[1u64 << 32; 9]).unwrap();
    let error = code.read_into(&mut BitReader::<Msb0>::new(&writer.finish()), &mut [0u32; 9]);
    assert_eq!(error.unwrap_err().kind(), ErrorKind::TooNarrow);
}

#[test]
fn an_endless_codeword_is_an_error_and_writes_nothing() {
    let mut writer = BitWriter::<Msb0>::new();
    let error = Golomb::new(3).unwrap().write_all(&mut writer, &[1, u64::MAX]).unwrap_err();
    assert_eq!((error.kind(), writer.position()), (ErrorKind::InvalidInput, 3));
}

#[test]
fn signed_orders_are_those_of_h264_and_flac() {
    let numbers = |code: Signed<ExpGolomb>, values: [i64; 6]| {
        let mut writer = BitWriter::<Msb0>::new();
        values.iter().try_for_each(|&value| code.write(&mut writer, value)).unwrap();
        code.write_all(&mut writer, &values).unwrap();
        let (bytes, mut numbers, mut read) = (writer.finish(), [0u64; 6], [0i64; 6]);
        let mut reader = BitReader::<Msb0>::new(&bytes);
        code.inner().read_into(&mut reader.clone(), &mut numbers).unwrap();
        code.read_into(&mut reader, &mut read).unwrap();
        assert!(read == values && values.iter().all(|&value| code.read(&mut reader) == Ok(value)));
        numbers
    };
    let (top, zigzag) = (u64::MAX, Signed::zigzag(ExpGolomb::H264_UE));
    let values = [0, 1, -1, 2, i64::MAX, -i64::MAX];
    assert_eq!(numbers(ExpGolomb::H264_SE, values), [0, 1, 2, 3, top - 2, top - 1]);
    assert_eq!(numbers(zigzag, [0, -1, 1, -2, i64::MAX, i64::MIN]), [0, 1, 2, 3, top - 1, top]);
}

#[test]
fn the_least_i64_has_no_place_in_se() {
    let (code, mut writer) = (ExpGolomb::H264_SE, BitWriter::<Msb0>::new());
    let error = code.write_all(&mut writer, &[0, i64::MIN, 0]).unwrap_err();
    assert_eq!((error.kind(), writer.position()), (ErrorKind::InvalidInput, 1));
    code.inner().write(&mut writer, u64::MAX).unwrap();
    let bytes = writer.finish();
    let mut reader = BitReader::<Msb0>::new(&bytes);
    assert_eq!(
        code.read_into(&mut reader, &mut [0i64; 2]).unwrap_err().kind(),
        ErrorKind::TooNarrow
    );
    assert_eq!(code.read(&mut reader), Ok(0));
    assert!(code.read(&mut reader).is_err() && reader.position() == 1);
}

#[test]
fn a_value_past_16_bits_does_not_fit_and_is_not_consumed() {
    let (code, mut writer) = (Rice::new(15).unwrap(), BitWriter::<Msb0>::new());
    code.write_all(&mut writer, &[&[65_535u32; 3000][..], &[65_536]].concat()).unwrap();
    let bytes = writer.finish();
    let mut reader = BitReader::<Msb0>::new(&bytes);
    let unsigned = code.read_into_u16(&mut reader, &mut [0; 3001]);
    let signed = Signed::zigzag(code).read_into(&mut reader, &mut [0i16; 3001]);
    assert_eq!([unsigned, signed].map(|read| read.unwrap_err().kind()), [ErrorKind::TooNarrow; 2]);
    assert_eq!(reader.position(), 0);
}
