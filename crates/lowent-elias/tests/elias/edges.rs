//! Values at the ends of the range, and codewords that are too long or cut short.

use crate::codes::{check, zeta};
use lowent_elias::{BitReader, BitWriter, Delta, ErrorKind, Gamma, IntCode, Msb0, Omega};
use lowent_testkit::{bits, check_int_code};

#[test]
fn values_around_every_power_of_two_round_trip() {
    let around = |shift: u32| (0..4).map(move |back| (1u64 << shift).wrapping_sub(back));
    let values: Vec<u64> = (0..64).flat_map(around).collect();
    check(&values);
    (1..64).for_each(|k| check_int_code(&zeta(k), &values));
    check(&[0; 1000]);
    check(&[u64::MAX; 9]);
}

fn failure(code: impl IntCode, text: &str) -> ErrorKind {
    let stream = bits(text);
    let mut reader =
        BitReader::<Msb0>::with_len(stream.as_raw_slice(), stream.len() as u64).unwrap();
    let error = code.read(&mut reader).unwrap_err();
    assert_eq!(reader.position(), 0);
    assert_eq!(code.read_into(&mut reader, &mut [0u64]), Err(error.clone()));
    error.kind()
}

#[test]
fn values_beyond_64_bits_are_corrupt() {
    let zeros = |count| "0".repeat(count);
    assert_eq!(failure(Gamma, &format!("{}1{}", zeros(72), zeros(72))), ErrorKind::Corrupt);
    assert_eq!(failure(Gamma, &format!("{}1{}1", zeros(64), zeros(63))), ErrorKind::Corrupt);
    assert_eq!(failure(Delta, &format!("0000001000010{}", zeros(65))), ErrorKind::Corrupt);
    assert_eq!(failure(Delta, &format!("0000001000001{}1", zeros(63))), ErrorKind::Corrupt);
    assert_eq!(failure(zeta(3), &format!("{}1{}", zeros(23), zeros(99))), ErrorKind::Corrupt);
    assert_eq!(failure(Omega, &"1".repeat(200)), ErrorKind::Corrupt);
    assert_eq!(failure(Omega, &format!("1011010000001{}1", zeros(64))), ErrorKind::Corrupt);
}

#[test]
fn an_early_end_is_truncated() {
    for text in ["", "00000000", "0001 00"] {
        assert_eq!(failure(Gamma, text), ErrorKind::Truncated);
        assert_eq!(failure(Delta, text), ErrorKind::Truncated);
    }
    for text in ["", "1", "10", "10 100"] {
        assert_eq!(failure(Omega, text), ErrorKind::Truncated);
    }
}

#[test]
fn a_wide_value_does_not_fit_u32() {
    let mut writer = BitWriter::<Msb0>::new();
    Delta.write_all(&mut writer, &[1u64 << 32; 4]).unwrap();
    let error = Delta.read_into(&mut BitReader::<Msb0>::new(&writer.finish()), &mut [0u32; 4]);
    assert_eq!(error.unwrap_err().kind(), ErrorKind::TooNarrow);
}
