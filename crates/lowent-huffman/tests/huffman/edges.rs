//! Inputs that are known to break coders of this kind.

use crate::round_trips::{check, check_fitted};
use lowent_huffman::Huffman;
use lowent_testkit::edge_values;

#[test]
fn edge_values_come_back() {
    for (_, values) in edge_values() {
        check_fitted(&Vec::from_iter(values.into_iter().map(u64::from)));
    }
    check_fitted(&[u64::MAX]);
    check_fitted(&[0, u64::MAX, 1 << 63]);
}

#[test]
fn steep_and_extreme_histograms_give_a_code_for_every_value() {
    let halving = Vec::from_iter((0..64).map(|place| (place, 1 << place)));
    let many = Vec::from_iter((0..70_000).map(|value| (value * value, value % 7)));
    for counts in
        [halving, many, vec![(3, 0), (9, 0)], vec![(0, u64::MAX), (0, u64::MAX), (u64::MAX, 1)]]
    {
        let values = Vec::from_iter(counts.iter().map(|&(value, _)| value));
        check(&Huffman::from_histogram(counts).unwrap(), &values, values[values.len() - 1]);
    }
}
