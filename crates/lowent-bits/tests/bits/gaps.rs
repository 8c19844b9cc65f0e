//! The vector kernels between bits, gaps and runs against a bit at a time.

use lowent_bits::bitvec::prelude::*;
use lowent_bits::{from_gaps, from_runs, to_gaps, to_runs};
use lowent_kernels::count_bits;
use lowent_testkit::{Source, on_every_isa};

fn plain_gaps(bits: &[bool], rare: bool) -> Vec<u64> {
    let mut gaps: Vec<u64> = bits.split(|&bit| bit == rare).map(|gap| gap.len() as u64).collect();
    gaps.pop();
    gaps
}

fn plain_runs(bits: &[bool]) -> Vec<u64> {
    let empty_first = (bits.first() == Some(&true)).then_some(0);
    empty_first
        .into_iter()
        .chain(bits.chunk_by(|a, b| a == b).map(|run| run.len() as u64))
        .collect()
}

fn check<T: BitStore, O: BitOrder>(bits: &BitSlice<T, O>) {
    let plain: Vec<bool> = bits.iter().by_vals().collect();
    let runs = plain_runs(&plain);
    assert!(on_every_isa(|| to_runs(bits)) == runs, "{} bits", bits.len());
    assert!(from_runs(&runs, bits.len()).unwrap() == bits);
    for rare in [true, false] {
        let gaps = plain_gaps(&plain, rare);
        assert!(on_every_isa(|| to_gaps(bits, rare)) == gaps, "{} bits", bits.len());
        assert!(from_gaps(&gaps, rare, bits.len()).unwrap() == bits);
    }
}

#[test]
fn every_length_and_offset() {
    let bits = Source::new(1).bitmap(0.3, 1100);
    (0..1026).for_each(|len| check(&bits[len % 11..][..len]));
}

#[test]
fn every_store_and_order() {
    fn as_type<T: BitStore, O: BitOrder>(bits: &BitSlice<u8, Msb0>) {
        let bits: BitVec<T, O> = bits.iter().by_vals().collect();
        (0..70).for_each(|offset| check(&bits[offset..bits.len() - offset / 2]));
        check(&bits[2..5]);
    }
    let bits = Source::new(2).bitmap(0.2, 320);
    as_type::<u8, Lsb0>(&bits);
    as_type::<u16, Msb0>(&bits);
    as_type::<u32, Lsb0>(&bits);
    as_type::<usize, Msb0>(&bits);
    as_type::<usize, Lsb0>(&bits);
}

#[test]
fn every_density_over_several_pieces() {
    for density in [0.0, 0.0001, 0.02, 0.5, 0.99, 1.0] {
        let bits = Source::new(3).bitmap(density, 280_001);
        check(&bits);
        let counts = on_every_isa(|| count_bits(bits.as_raw_slice()));
        assert_eq!(counts.ones, bits.count_ones() as u64);
        assert_eq!(counts.runs, to_runs(&bits).len() as u64 / 2);
    }
}

#[test]
fn runs_and_gaps_that_disagree_with_the_length_are_errors() {
    let message = |runs: &[u64]| from_runs(runs, 10).unwrap_err().to_string();
    assert!(message(&[4, 7]).contains("overshoot"));
    assert!(message(&[4, 5]).contains("fall short"));
    assert!(message(&[u64::MAX, 11]).contains("overshoot"));
    assert!(from_gaps(&[10], true, 10).is_err() && from_gaps(&[u64::MAX, 1], true, 10).is_err());
    assert!(from_gaps(&[], true, usize::MAX).is_err());
}
