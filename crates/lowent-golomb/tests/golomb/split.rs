//! The split layout against a plain reading of its specification.

use lowent_golomb::internal::{Moduli, RUNGS, SplitReader, encode_split, rung_modulus};
use lowent_golomb::{BitWriter, ErrorKind, Golomb, IntCode, Lsb0, Unary};
use lowent_kernels::{Lane, put_varint};
use lowent_testkit::{Source, on_every_isa};

/// The oracle: the layout a value at a time, where value i is coded with `m(i)`.
fn plain_split(m: impl Fn(usize) -> u64, values: &[u64]) -> Vec<u8> {
    let [mut fixed, mut unary, mut extra] = [(); 3].map(|()| BitWriter::<Lsb0>::new());
    let (mut escapes, mut since_escape) = (Vec::new(), 0);
    for (index, &value) in values.iter().enumerate() {
        let (q, r, b) = (value / m(index), value % m(index), m(index).ilog2());
        let c = ((2u128 << b) - u128::from(m(index))) as u64;
        fixed.write_bits(if r < c { r } else { (r + c) / 2 }, b);
        extra.write_bits(r.wrapping_add(c) % 2, u32::from(r >= c));
        unary.write_unary(if q < 64 { q } else { 0 }, Unary::Zeros).unwrap();
        since_escape += 1;
        if q >= 64 {
            put_varint(&mut escapes, std::mem::take(&mut since_escape) - 1);
            put_varint(&mut escapes, q - 64);
        }
    }
    let (mut bytes, unary) = (fixed.finish(), unary.finish());
    put_varint(&mut bytes, 2 * unary.len() as u64 + u64::from(!escapes.is_empty()));
    bytes.extend(unary);
    if !escapes.is_empty() {
        put_varint(&mut bytes, escapes.len() as u64);
        bytes.extend(escapes);
    }
    [bytes, extra.finish()].concat()
}

#[track_caller]
fn check(m: u64, values: &[u64]) {
    let code = Golomb::new(m).unwrap();
    let expected = plain_split(|_| m, values);
    let followed = [&expected[..], &[0xff; 70]].concat();
    let narrow: Option<Vec<u32>> = values.iter().map(|&value| value.try_into().ok()).collect();
    on_every_isa(|| {
        let mut bytes = vec![7];
        code.encode_split(values, &mut bytes);
        assert!(bytes[0] == 7 && bytes[1..] == expected, "m = {m}, {} values", values.len());
        let mut wide = vec![0u64; values.len()];
        assert_eq!(code.decode_split(&expected, &mut wide), Ok(expected.len()), "m = {m}");
        assert!(wide == values, "m = {m}");

        let mut decoded = vec![0u32; values.len()];
        let result = code.decode_split(&followed, &mut decoded);
        let Some(narrow) = &narrow else {
            return assert_eq!(result.unwrap_err().kind(), ErrorKind::TooNarrow);
        };
        assert!(result == Ok(expected.len()) && decoded == *narrow, "m = {m}");
        bytes.clear();
        code.encode_split(narrow, &mut bytes);
        assert!(bytes == expected, "m = {m}: u32 gives other bytes");
    });
}

#[test]
fn every_length_up_to_two_chunks() {
    let values = Source::new(1).geometric(1.0 / 37.0, 1025);
    (0..=values.len()).for_each(|len| check(25, &values[..len]));
}

#[test]
fn every_width_at_the_edges_of_its_quotients() {
    let mut source = Source::new(2);
    for b in 0..64 {
        let low = 1u64 << b;
        for m in [low, low + 1, low + source.below(low), low + (low - 1)] {
            let edges = (0..66u64).flat_map(|q| {
                let base = q.saturating_mul(m);
                [base, base.saturating_add(m - 1), base.saturating_add(source.below(m))]
            });
            let edges: Vec<u64> = edges.collect();
            check(m, &edges);
            check(m, &edges[..192]);
            check(m, &[0, 1, m - 1, m, u64::MAX]);
        }
    }
}

#[test]
fn division_is_exact_for_every_value_of_small_m() {
    (1..=70).chain([511, 513, 1023, 1025]).for_each(|m| check(m, &Vec::from_iter(0..64 * m)));
}

#[test]
fn narrow_types_give_the_same_bytes_and_refuse_what_they_cannot_hold() {
    fn check_type<T: Lane>(m: u64) {
        let (source, most) = (&mut Source::new(m), T::MAX.into());
        let mut values = Vec::from_iter((0..600).map(|_| source.below(most.min(40 * m) + 1)));
        values[77] = most;
        let narrow = Vec::from_iter(values.iter().map(|&value| T::truncate(value)));
        let moduli = Moduli::single(Golomb::new(m).unwrap());
        let read = |bytes: &[u8]| {
            let mut decoded = vec![T::ZERO; narrow.len()];
            SplitReader::new(moduli.clone(), bytes, narrow.len())?
                .read(&mut decoded)
                .map(|()| decoded)
        };
        on_every_isa(|| {
            let mut bytes = Vec::new();
            encode_split(&moduli, T::slice(&narrow), &mut bytes);
            assert!(
                bytes == plain_split(|_| m, &values) && read(&bytes).unwrap() == narrow,
                "m = {m}"
            );
            // In a pair of groups, in a last whole group, and among the values after that.
            for at in [40, 580, 599] {
                let mut wider = values.clone();
                wider[at] = most + 1;
                let error = read(&plain_split(|_| m, &wider)).unwrap_err();
                assert_eq!(error.kind(), ErrorKind::TooNarrow, "m = {m}, at {at}");
            }
        });
    }
    for m in [1, 3, 5, 25, 300, 1023, 1500, 70_000] {
        check_type::<u8>(m);
        check_type::<u16>(m);
    }
}

#[test]
fn heavy_tails_escape() {
    let mut source = Source::new(3);
    for (m, bits) in [(1, 8), (3, 12), (100, 32), (1 << 20, 64), (5, 64)] {
        check(m, &Vec::from_iter((0..1500).map(|_| source.any_magnitude(bits))));
    }
}

#[test]
fn partitions_take_their_own_m() {
    let mut source = Source::new(4);
    for (shift, len) in [(4, 0), (4, 2000), (4, 1024), (5, 1111), (9, 1600), (10, 4096), (11, 5000)]
    {
        let count = usize::div_ceil(len, 1 << shift);
        let rungs: Vec<u8> = (0..count).map(|_| source.below(RUNGS as u64) as u8).collect();
        let m = |index: usize| rung_modulus(rungs[index >> shift]);
        let mut draw = |i| source.below(m(i).saturating_mul(if i % 50 == 0 { 99 } else { 4 }));
        let values: Vec<u64> = (0..len).map(&mut draw).collect();
        let moduli = Moduli::partitioned(shift, rungs.clone()).unwrap();
        on_every_isa(|| {
            let mut bytes = Vec::new();
            encode_split(&moduli, lowent_kernels::Slice::U64(&values), &mut bytes);
            assert!(bytes == plain_split(m, &values));
            let mut reader = SplitReader::new(moduli.clone(), &bytes, len).unwrap();
            let mut decoded = vec![0; len];
            decoded.chunks_mut(1024).for_each(|piece| reader.read(piece).unwrap());
            assert!(reader.finish() == Ok(bytes.len()) && decoded == values);
        });
    }
}

#[test]
fn geometric_data_takes_the_bits_of_the_plain_code() {
    for p in [0.3, 0.05, 1.0 / 37.0, 0.001] {
        let (code, values) = (Golomb::optimal(p).unwrap(), Source::new(5).geometric(p, 50_000));
        let plain: u64 = values.iter().map(|&value| code.codeword_len(value).unwrap()).sum();
        let mut bytes = Vec::new();
        code.encode_split(&values, &mut bytes);
        assert!((1..=6).contains(&(bytes.len() as u64 - plain / 8)), "p = {p}");
    }
}

#[test]
fn one_outlier_costs_bytes() {
    let mut values = vec![0u64; 1001];
    values[500] = 1 << 40;
    let mut bytes = Vec::new();
    Golomb::fit(&values).encode_split(&values, &mut bytes);
    assert!(bytes.len() < 200);
}

#[test]
fn large_equal_values_do_not_wrap_the_cost() {
    let (values, mut bytes) = ([1u32 << 20; 4096], Vec::new());
    Golomb::fit(&values).encode_split(&values, &mut bytes);
    assert!((21..=22).contains(&(bytes.len() * 8 / values.len())));
    assert!(Golomb::fit(&[u64::MAX; 9]).m() > 1 << 62);
    assert_eq!(Golomb::fit::<u32>(&[]).m(), 1);
}

#[test]
fn a_cut_stream_or_a_wrong_count_is_an_error() {
    let mut values = Source::new(6).geometric(0.04, 100);
    values[40] = 1 << 30;
    let (code, bytes) = (Golomb::new(17).unwrap(), plain_split(|_| 17, &values));
    on_every_isa(|| {
        for len in 0..bytes.len() {
            let error = code.decode_split(&bytes[..len], &mut [0u64; 100]).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Truncated, "cut at {len}");
        }
        assert!(code.decode_split(&bytes, &mut [0u64; 99]).is_err());
        assert!(code.decode_split(&bytes, &mut [0u64; 101]).is_err());
    });
}

#[test]
fn damaged_bytes_are_refused_or_are_the_encoding_of_what_they_give() {
    let mut source = Source::new(7);
    let mut refused = 0;
    for round in 0..4000 {
        let m = source.any_magnitude(if round % 4 == 0 { 64 } else { 8 }).max(1);
        let len = source.below(80) as usize;
        let spread = m.saturating_mul(1 + source.below(80));
        let values: Vec<u64> = (0..len).map(|_| source.below(spread)).collect();
        let mut bytes = plain_split(|_| m, &values);
        let at = source.below(bytes.len() as u64) as usize;
        bytes[at] = if round % 3 == 0 { 0 } else { bytes[at] ^ 1 << source.below(8) };
        let decoded = on_every_isa(|| {
            let mut decoded = vec![0u64; len];
            let used = Golomb::new(m).unwrap().decode_split(&bytes, &mut decoded).ok()?;
            Some((used, decoded))
        });
        match decoded {
            Some((used, decoded)) => assert_eq!(plain_split(|_| m, &decoded), bytes[..used]),
            None => refused += 1,
        }
    }
    assert!(refused > 1000);
}
