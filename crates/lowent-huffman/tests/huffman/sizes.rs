//! How near a fitted code comes to Huffman's own.

use lowent_huffman::Huffman;
use lowent_testkit::{Law, Source};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

fn histogram(values: &[u64]) -> BTreeMap<u64, u64> {
    let mut counts = BTreeMap::new();
    values.iter().for_each(|&value| *counts.entry(value).or_default() += 1);
    counts
}

fn optimal_bits(counts: &BTreeMap<u64, u64>) -> u64 {
    let mut heap: BinaryHeap<_> = counts.values().copied().map(Reverse).collect();
    let mut bits = 0;
    while let (Some(Reverse(first)), Some(Reverse(second))) = (heap.pop(), heap.pop()) {
        bits += first + second;
        heap.push(Reverse(first + second));
    }
    bits
}

#[test]
fn codes_are_within_three_percent_of_the_optimal_prefix_code() {
    for law in Law::all() {
        let values = law.draw(&mut Source::new(1), 200_000);
        let counts = histogram(&values);
        let optimal = optimal_bits(&counts);
        for code in [Huffman::fit(&values), Huffman::from_histogram(counts).unwrap()] {
            let ratio = 8.0 * code.encoded_len(&values).unwrap() as f64 / optimal as f64;
            assert!((1.0..1.03).contains(&ratio), "{ratio} for {}", law.name);
        }
    }
}

#[test]
fn a_value_that_the_sample_misses_gets_a_codeword_at_little_cost() {
    for spacing in [1, 1000] {
        let mut values = Law::categories(40, spacing).draw(&mut Source::new(2), 200_000);
        let len = |values: &[u64]| Huffman::fit(values).encoded_len(values).unwrap();
        let without = len(&values);
        values[77_777] = 199 * spacing;
        assert!(len(&values) < without + without / 50, "{} for {without}", len(&values));
    }
}

#[test]
fn few_wide_values_get_no_leaves_that_cost_more_than_they_save() {
    /// The model's first byte, and a leaf with the longest gap and span.
    const ONE_LEAF: usize = 22;
    let mut source = Source::new(3);
    for count in 1..100 {
        let values = Vec::from_iter((0..count).map(|_| source.word()));
        let (code, mut model) = (Huffman::fit(&values), Vec::new());
        code.write_model(&mut model);
        let size = model.len() + code.encoded_len(&values).unwrap();
        assert!(size <= 8 * count + ONE_LEAF, "{size} bytes for {count} values");
    }
}

#[test]
fn one_value_takes_no_bits() {
    assert_eq!(Huffman::fit(&[9u32; 1000]).encoded_len(&[9u32; 1000]), Ok(0));
}
