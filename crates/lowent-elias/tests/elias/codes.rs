//! Bulk calls against single ones.

use lowent_elias::{BitReader, Delta, Gamma, IntCode, Lsb0, Msb0, Omega, StreamOrder, Zeta};
use lowent_testkit::{Source, check_int_code, on_every_isa};

pub(crate) fn zeta(k: u32) -> Zeta {
    Zeta::new(k).unwrap()
}

pub(crate) fn check(values: &[u64]) {
    check_int_code(&Gamma, values);
    check_int_code(&Delta, values);
    check_int_code(&Omega, values);
    check_int_code(&zeta(3), values);
}

#[test]
fn seeded_values_of_every_magnitude_round_trip() {
    let mut source = Source::new(1);
    for max_bits in [2, 7, 10, 14, 28, 44, 64] {
        let values: Vec<u64> = (0..3000).map(|_| source.any_magnitude(max_bits)).collect();
        (0..40).chain([511, 512, 513, 3000]).for_each(|len| check(&values[..len]));
    }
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
    check_int_code(&Delta, &values);
}
