//! Every kernel on every instruction set, against the plain coder.

use crate::plain::Plain;
use lowent_huffman::{Huffman, Symbol};
use lowent_kernels::put_varint;
use lowent_testkit::{Law, Source, on_every_isa};

/// Checks `code` on `values` in each type that holds `greatest`.
#[track_caller]
pub(crate) fn check(code: &Huffman, values: &[u64], greatest: u64) {
    let mut model = Vec::new();
    code.write_model(&mut model);
    assert_eq!(Huffman::read_model(&model), Ok((code.clone(), model.len())));
    let plain = Plain::new(&model);
    let bytes = plain.encode(values);
    assert!(plain.decode(&bytes, values.len()) == values);
    on_every_isa(|| {
        check_as::<u8>(code, values, greatest, &bytes);
        check_as::<u16>(code, values, greatest, &bytes);
        check_as::<u32>(code, values, greatest, &bytes);
        check_as::<u64>(code, values, greatest, &bytes);
    });
}

#[track_caller]
fn check_as<T: Symbol + TryFrom<u64> + Default + Eq>(
    code: &Huffman,
    values: &[u64],
    greatest: u64,
    bytes: &[u8],
) {
    if T::try_from(greatest).is_err() {
        return;
    }
    let values: Vec<T> =
        values.iter().map(|&value| T::try_from(value).unwrap_or_default()).collect();
    let mut encoded = vec![7];
    code.encode(&values, &mut encoded).unwrap();
    assert!(encoded[1..] == *bytes);
    assert_eq!(code.encoded_len(&values), Ok(bytes.len()));
    let mut decoded = vec![T::default(); values.len()];
    assert_eq!(code.decode(&[bytes, &[0xff; 3]].concat(), &mut decoded), Ok(bytes.len()));
    assert!(decoded == values);
}

#[track_caller]
pub(crate) fn check_fitted(values: &[u64]) {
    check(&Huffman::fit(values), values, values.iter().copied().max().unwrap_or(0));
}

#[test]
fn every_law_comes_back_at_any_scale() {
    let source = &mut Source::new(1);
    for law in Law::all() {
        let values = law.draw(source, 20_000);
        for shift in [0, 9, 40] {
            check_fitted(&Vec::from_iter(values.iter().map(|value| value << shift)));
        }
        check_fitted(&law.with_no_data(u64::MAX, 0.001).draw(source, 9000));
    }
}

#[test]
fn every_length_near_a_group_a_batch_and_a_segment_comes_back() {
    let values = Law::zipf(1.3).draw(&mut Source::new(2), (1 << 19) + 1);
    let bytes = Vec::from_iter(values.iter().map(|value| value * 77 % 256));
    let around = |len: usize| [len - 1, len, len + 1];
    for len in (0..200)
        .chain([1 << 13, 1 << 14, 1 << 18].into_iter().flat_map(around))
        .chain([values.len()])
    {
        check_fitted(&values[..len]);
        check_fitted(&bytes[..len]);
    }
}

#[test]
fn every_width_of_a_leaf_comes_back() {
    let source = &mut Source::new(3);
    for width in 1..=64 {
        let last = u64::MAX >> (64 - width);
        let mut model = vec![0, 0x80];
        put_varint(&mut model, last - 1);
        let values = Vec::from_iter((0..200).map(|_| source.word() & last).chain([0, last]));
        check(&Huffman::read_model(&model).unwrap().0, &values, last);
    }
}

#[test]
fn nodes_that_rest_for_many_batches_come_back() {
    let source = &mut Source::new(4);
    let stretches = (0..30).flat_map(|_| {
        let (bits, len) = (source.below(40) as u32, source.any_magnitude(15));
        Vec::from_iter((0..len).map(|_| source.any_magnitude(bits)))
    });
    check_fitted(&Vec::from_iter(stretches));
}

#[test]
fn the_bytes_of_a_bitmap_come_back_under_its_rankings() {
    for density in [0.2, 0.8] {
        let mut model = Vec::new();
        Huffman::for_bitmap(density).write_model(&mut model);
        let bytes = Source::new(5).bitmap(density.into(), 80_000).into_vec();
        check(
            &Huffman::read_model(&model).unwrap().0,
            &Vec::from_iter(bytes.into_iter().map(u64::from)),
            255,
        );
    }
}

#[test]
fn the_same_numbers_give_the_same_code_from_every_type() {
    let values = Law::categories(40, 5).draw(&mut Source::new(6), 50_000);
    let bytes = Vec::from_iter(values.iter().map(|&value| value as u8));
    assert_eq!(on_every_isa(|| Huffman::fit(&bytes)), Huffman::fit(&values));
}

#[test]
fn a_code_with_wide_values_encodes_narrow_ones() {
    let code = Huffman::from_histogram([(1, 500), (2, 400), (1 << 40, 100)]).unwrap();
    let (mut narrow, mut wide) = (Vec::new(), Vec::new());
    code.encode(&[1u8, 2, 1], &mut narrow).unwrap();
    code.encode(&[1u64, 2, 1], &mut wide).unwrap();
    assert_eq!(narrow, wide);
}
