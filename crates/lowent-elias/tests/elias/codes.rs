//! Bulk calls against single ones, and bad input.

use lowent_elias::{
    BitReader, BitWriter, Delta, ErrorKind, Gamma, IntCode, Lsb0, Msb0, Omega, StreamOrder, Zeta,
};
use lowent_testkit::{Source, bits, check_int_code, on_every_isa};

fn zeta(k: u32) -> Zeta {
    Zeta::new(k).unwrap()
}

fn check(values: &[u64]) {
    check_int_code(&Gamma, values);
    check_int_code(&Delta, values);
    check_int_code(&Omega, values);
    check_int_code(&zeta(3), values);
}

#[test]
fn values_around_every_power_of_two_round_trip() {
    let around = |shift: u32| (0..4).map(move |back| (1u64 << shift).wrapping_sub(back));
    let values: Vec<u64> = (0..64).flat_map(around).collect();
    check(&values);
    (1..64).for_each(|k| check_int_code(&zeta(k), &values));
    check(&[0; 1000]);
    check(&[u64::MAX; 9]);
}

#[test]
fn seeded_values_of_every_magnitude_round_trip() {
    let mut source = Source::new(1);
    for max_bits in [2, 7, 10, 14, 28, 44, 64] {
        let values: Vec<u64> = (0..3000).map(|_| source.any_magnitude(max_bits)).collect();
        (0..40).chain([511, 512, 513, 3000]).for_each(|len| check(&values[..len]));
    }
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

fn read_both_ways<O: StreamOrder>(code: impl IntCode, bytes: &[u8]) {
    let mut reader = BitReader::<O>::new(bytes);
    let singly: Result<Vec<u64>, _> = (0..12).map(|_| code.read(&mut reader)).collect();
    let bulk = on_every_isa(|| {
        let mut values = vec![0u64; 12];
        code.read_into(&mut BitReader::<O>::new(bytes), &mut values).map(|()| values)
    });
    assert_eq!(bulk, singly);
}

#[test]
fn arbitrary_bytes_read_alike_singly_and_in_bulk() {
    let mut source = Source::new(2);
    for round in 0..3000 {
        let density = [0.02, 0.1, 0.5, 0.8][round % 4];
        let bytes = source.bitmap(density, round % 97 * 8).into_vec();
        read_both_ways::<Msb0>(Gamma, &bytes);
        read_both_ways::<Lsb0>(Gamma, &bytes);
        read_both_ways::<Msb0>(Delta, &bytes);
        read_both_ways::<Lsb0>(Delta, &bytes);
        read_both_ways::<Msb0>(Omega, &bytes);
        read_both_ways::<Lsb0>(Omega, &bytes);
        read_both_ways::<Msb0>(zeta(1 + round as u32 % 63), &bytes);
        read_both_ways::<Lsb0>(zeta(1 + round as u32 % 63), &bytes);
    }
}

#[test]
fn delta_reads_every_value_after_a_stretch_of_short_codewords() {
    let values: Vec<u64> = (0..6000)
        .map(|n| if n % 10 == 0 { n / 10 % 200 } else { n % 2 })
        .chain([u64::MAX, 1 << 40])
        .collect();
    lowent_testkit::check_int_code(&lowent_elias::Delta, &values);
}
