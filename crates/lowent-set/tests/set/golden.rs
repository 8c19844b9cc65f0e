//! Bytes that every later release must open, or go on refusing. They never change once released.

use crate::plain::{self, Kind};
use lowent_set::{Builder, Preference, SetView64};
use lowent_testkit::{fnv, hex, on_every_isa, unhex};
use std::ops::RangeInclusive;

/// A line for each set: its name, and its bytes in hexadecimal.
const VALID: &str = include_str!("golden/valid.txt");
/// A line for each fault: the bytes, and a part of the message.
const INVALID: &str = include_str!("golden/invalid.txt");

/// `count` runs, each `step` after the one before, whose lengths vary up to `longest`.
fn stepped(first: u64, count: u64, step: u64, longest: u64) -> Vec<RangeInclusive<u64>> {
    let run = |n: u64| (first + n * step + n * n % (step / 2), n * 7 % longest);
    (0..count).map(run).map(|(first, extent)| first..=first + extent).collect()
}

fn members_of(name: &str) -> (Vec<RangeInclusive<u64>>, &'static [Kind]) {
    match name {
        "empty" => (vec![], &[]),
        "example" => (vec![2..=2, 3..=3, 5..=5, 70_000..=70_099], &[Kind::Array, Kind::Runs]),
        "runs" => (stepped(9, 18, 3_000, 900), &[Kind::Runs]),
        "bitmap" => (stepped(66_100, 200, 4, 2), &[Kind::Bitmap]),
        "sparse" => (
            [stepped(0, 150, 400, 1), vec![1 << 31..=1 << 31]].concat(),
            &[Kind::Sparse, Kind::Array],
        ),
        "sparse-runs" => (stepped(1, 90, 700, 11), &[Kind::SparseRuns]),
        "span" => (vec![65_535..=5 << 16], &[Kind::Array, Kind::Full, Kind::Array]),
        "wide" => (vec![1..=1, 1 << 40..=(1 << 40) + 99], &[Kind::Array, Kind::Runs]),
        "everything" => (vec![0..=u64::MAX], &[Kind::Full]),
        "flat" => (stepped(1_000, 100, 900_000, 1), &[Kind::Flat]),
        "flat-wide" => (stepped(5, 12, 1 << 60, 1), &[Kind::Flat]),
        _ => panic!("no golden set is called {name}"),
    }
}

pub(crate) fn valid() -> impl Iterator<Item = (&'static str, Vec<u8>)> {
    VALID
        .lines()
        .map(|line| line.split_once(' ').unwrap())
        .map(|(name, bytes)| (name, unhex(bytes)))
}

fn build(ranges: impl IntoIterator<Item = RangeInclusive<u64>>) -> lowent_set::Set64 {
    let mut builder = Builder::with_preference(Preference::Smaller);
    ranges.into_iter().for_each(|range| builder.push_range(range).unwrap());
    builder.finish()
}

fn hash(texts: impl Iterator<Item = impl AsRef<str>>) -> u64 {
    fnv(texts.flat_map(|text| text.as_ref().as_bytes().to_vec()))
}

/// Version 1 is released, so its bytes stay, while a message may be reworded. A later version gets files of its own.
#[test]
fn the_golden_bytes_are_unchanged() {
    assert_eq!(hash(VALID.lines()), 0xb47b_7113_d6a0_c5f2);
    assert_eq!(
        hash(INVALID.lines().flat_map(|line| line.split(' ').next())),
        0xc4fb_3c2f_45ea_0b77
    );
}

#[test]
fn golden_sets_open() {
    for (name, bytes) in valid() {
        let ((ranges, kinds), (read, read_kinds)) = (members_of(name), plain::read(&bytes));
        assert_eq!((build(read), &read_kinds[..]), (build(ranges.clone()), kinds), "{name}");
        on_every_isa(|| {
            let set = SetView64::open(&bytes).unwrap();
            assert!(
                set.iter().take(300_000).eq(ranges.iter().cloned().flatten().take(300_000)),
                "{name}"
            );
            assert_eq!(set, build(ranges.clone()), "{name}");
            assert!(ranges.iter().all(|range| set.contains(*range.end())), "{name}");
        });
    }
}

/// Unlike the golden bytes, this hash changes when the builder is meant to choose differently.
#[test]
fn every_machine_writes_the_same_sets() {
    let written = |name| hex(build(members_of(name).0).as_bytes());
    assert_eq!(
        on_every_isa(|| hash(valid().map(|(name, _)| written(name)))),
        0x8795_7ac1_f370_7c85
    );
}

#[test]
fn golden_faults_are_refused_with_their_cause() {
    assert!(INVALID.lines().count() > 25);
    for (bytes, cause) in INVALID.lines().map(|line| line.split_once(' ').unwrap()) {
        let message =
            on_every_isa(|| SetView64::open(&unhex(bytes)).map(drop).expect_err(cause).to_string());
        assert!(message.contains(cause), "{bytes}: {message}, not {cause}");
    }
}
