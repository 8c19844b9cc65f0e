//! Adaptive Golomb coding against its specification and against fixed codes.

use lowent_golomb::{
    AdaptiveGolomb, BitReader, BitWriter, ErrorKind, Golomb, IntCode, Lsb0, Msb0, StreamOrder,
};
use lowent_testkit::Source;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// The four steps of the format, as they are written.
fn plain<O: StreamOrder>(values: &[u64]) -> BitWriter<O> {
    let (mut writer, mut a) = (BitWriter::new(), 0u128);
    for (i, &n) in (1u64..).zip(values) {
        let m = ((177 * a + 4096) / 8192).max(1);
        if u128::from(n) / m < 32 {
            Golomb::new(m.try_into().unwrap()).unwrap().write(&mut writer, n).unwrap();
        } else {
            writer.write_bits(u64::MAX, 32);
            writer.write_bits(n.ilog2().into(), 6);
            writer.write_bits(n - (1 << n.ilog2()), n.ilog2());
        }
        let s = i.ilog2().min(5);
        a = a - (a >> s) + (u128::from(n).min(32 * m) << (5 - s));
    }
    writer
}

/// Checks every call on `values`, and returns their stream.
pub(crate) fn round_trip(values: &[u64]) -> Vec<u8> {
    let mut bytes = vec![0xee];
    AdaptiveGolomb::encode(values, &mut bytes);
    assert_eq!(bytes.remove(0), 0xee);
    let expected = plain::<Msb0>(values);
    assert_eq!(AdaptiveGolomb::encoded_bits(values), expected.position());
    assert!(bytes == expected.finish() && bytes.len() == AdaptiveGolomb::encoded_len(values));
    let mut decoded = vec![0u64; values.len()];
    assert_eq!(AdaptiveGolomb::decode(&bytes, &mut decoded), Ok(bytes.len()));
    assert!(decoded == values);

    let (mut state, mut writer) = (AdaptiveGolomb::new(), BitWriter::<Lsb0>::new());
    values.iter().for_each(|&value| state.write(&mut writer, value));
    let reversed = writer.finish();
    assert!(reversed == plain::<Lsb0>(values).finish());
    let (mut state, mut reader) = (AdaptiveGolomb::new(), BitReader::<Lsb0>::new(&reversed));
    assert!(values.iter().all(|&value| state.read(&mut reader) == Ok(value)));
    bytes
}

/// The bits of the best fixed code, among m in steps of 1% or less from 1 to twice the largest value.
fn best_fixed_bits(values: &[u64]) -> u64 {
    let end = 2 * values.iter().max().unwrap();
    let bits_with = |m| {
        let code = Golomb::new(m).unwrap();
        values.iter().try_fold(0, |sum, &value| code.codeword_len(value).map(|bits| sum + bits))
    };
    let candidates = std::iter::successors(Some(1), |&m| (m < end).then_some(m + 1 + m / 100));
    candidates.filter_map(|m| bits_with(m).ok()).min().unwrap()
}

#[test]
fn within_one_percent_of_the_best_fixed_m() {
    for p in [0.1, 0.05, 1.0 / 37.0, 1e-3, 1e-6, 1e-12] {
        let values = Source::new(1).geometric(p, 10_000);
        let ratio = (8 * round_trip(&values).len()) as f64 / best_fixed_bits(&values) as f64;
        assert!(ratio < 1.01, "{ratio} at p = {p}");
    }
}

#[test]
fn better_than_any_fixed_m_when_p_changes() {
    for (first, second) in [(0.1, 0.01), (0.01, 0.1), (0.05, 0.02), (1e-6, 0.3)] {
        let mut source = Source::new(2);
        let values = [source.geometric(first, 5000), source.geometric(second, 5000)].concat();
        let ours = 8 * round_trip(&values).len() as u64;
        assert!(ours < best_fixed_bits(&values), "{first} then {second}");
    }
}

#[test]
fn an_outlier_costs_a_few_bytes_wherever_it_is() {
    for (at, outlier) in [(0, 1 << 40), (1, u64::MAX), (500, 1 << 40), (1000, u64::MAX)] {
        let mut values = vec![0; 1001];
        values[at] = outlier;
        assert!(round_trip(&values).len() < 150);
    }
}

#[test]
fn empty_constant_and_extreme_values() {
    assert!(round_trip(&[]).is_empty());
    assert_eq!(round_trip(&[0]), [0]);
    assert_eq!(round_trip(&[0; 1000]).len(), 125);
    assert!(round_trip(&[1 << 20; 4096]).len() < 4096 * 23 / 8);
    assert!(round_trip(&[u64::MAX; 1000]).len() < 1000 * 68 / 8);
}

#[test]
fn each_fault_has_its_error() {
    let kind = |bytes: &[u8], count| {
        AdaptiveGolomb::decode(bytes, &mut vec![0u64; count]).unwrap_err().kind()
    };
    let values = [7, 1 << 50, 3, 90, 0, 12];
    let bytes = round_trip(&values);
    assert!((0..bytes.len()).all(|cut| kind(&bytes[..cut], 6) == ErrorKind::Truncated));
    let narrow = AdaptiveGolomb::decode(&bytes, &mut [0u32; 6]);
    assert_eq!(narrow.unwrap_err().kind(), ErrorKind::TooNarrow);
    assert_eq!(kind(&[0xff, 0xff, 0xff, 0xff, 0], 1), ErrorKind::Corrupt, "1 needs no escape");
    assert_eq!(kind(&[0x01], 1), ErrorKind::Corrupt, "the padding");

    let mut overflowing = plain::<Msb0>(&[u64::MAX; 200]);
    overflowing.write_bits(0b1110, 4);
    overflowing.write_bits(0, 64);
    assert_eq!(kind(&overflowing.finish(), 201), ErrorKind::Corrupt);
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(1966),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn any_values_come_back(seed: u64, max_bits in 0..=64u32, count in 0..200usize) {
        let mut source = Source::new(seed);
        round_trip(&(0..count).map(|_| source.any_magnitude(max_bits)).collect::<Vec<_>>());
    }

    #[test]
    fn bytes_that_decode_are_the_stream_of_their_values(
        bytes in prop::collection::vec(prop_oneof![Just(0xff), any::<u8>()], 0..200),
        count in 0..40usize,
    ) {
        let mut values = vec![0u64; count];
        match AdaptiveGolomb::decode(&bytes, &mut values) {
            Ok(read) => prop_assert_eq!(round_trip(&values), &bytes[..read]),
            Err(error) => {
                prop_assert!(matches!(error.kind(), ErrorKind::Truncated | ErrorKind::Corrupt));
            }
        }
    }
}

#[test]
fn a_failed_read_neither_consumes_nor_learns() {
    let values = [3, 1 << 40, 0, 9, u64::MAX, 700];
    let bytes = round_trip(&values);
    let (mut state, mut position, mut read) = (AdaptiveGolomb::new(), 0, Vec::new());
    for cut in 0..=plain::<Msb0>(&values).position() {
        let mut reader = BitReader::<Msb0>::with_len(&bytes, cut).unwrap();
        reader.seek(position).unwrap();
        read.extend(state.read(&mut reader));
        position = reader.position();
    }
    assert_eq!(read, values);
}

#[test]
fn bits_come_back_as_runs_near_their_entropy() {
    let size = |bits: &lowent_golomb::bitvec::vec::BitVec<u8, Msb0>, rare| {
        let mut bytes = Vec::new();
        AdaptiveGolomb::encode_bits(bits, rare, &mut bytes);
        assert!(
            AdaptiveGolomb::decode_bits(&bytes, rare, bits.len())
                == Ok((bits.clone(), bytes.len()))
        );
        bytes.len()
    };
    for (_, bits) in lowent_testkit::edge_bits() {
        assert_eq!(size(&bits, true), size(&!bits, false));
    }
    // The entropy is 10,099 bytes.
    assert!(size(&Source::new(9).bitmap(0.01, 1_000_000), true) < 10_400);
    let overshoot = AdaptiveGolomb::decode_bits(&round_trip(&[11]), true, 10).unwrap_err();
    assert_eq!(overshoot.kind(), ErrorKind::Corrupt);
}
