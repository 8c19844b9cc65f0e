//! The ways to build a set, and what they refuse.

use crate::plain::{self, Kind};
use crate::samples::{build, chunks, narrow, sets};
use lowent_set::{Builder, ErrorKind, Preference, Set, Set64};
use lowent_testkit::{Source, on_every_isa};
use std::collections::BTreeSet;

#[test]
fn every_way_to_build_gives_the_same_bytes() {
    let mut source = Source::new(1);
    let mut all = sets(&mut source, 64);
    all.extend(chunks(&mut source).into_iter().map(BTreeSet::from_iter));
    for members in &all {
        let sorted = Vec::from_iter(members.iter().copied());
        let bytes = on_every_isa(|| Set64::from_sorted(&sorted).unwrap().into_bytes());
        let ranges = sorted
            .chunk_by(|a, b| a + 1 == *b && b % 1_000 != 0)
            .map(|run| run[0]..=run[run.len() - 1]);
        assert!(Set64::from_ranges(ranges).unwrap().as_bytes() == bytes);
        assert!(Set64::from_sorted_iter(members.iter().copied()).unwrap().as_bytes() == bytes);
        assert!(Set64::from_iter(sorted.iter().rev().chain(&sorted).copied()).as_bytes() == bytes);
        if sorted.last() <= Some(&u32::MAX.into()) {
            assert!(build(&narrow(members), Preference::Balanced).as_bytes() == bytes);
        }
    }
}

#[test]
fn unsorted_and_repeated_members_are_refused_with_their_place() {
    for place in [1, 2, 17, 64, 999] {
        for step_back in [0, 1, 70_000] {
            let mut members = Vec::from_iter((0..1_000).map(|n| 100_000 + 300 * n));
            members[place] = members[place - 1] - step_back;
            let ranges = members.iter().map(|&member| member..member + 1);
            for built in [
                Set::from_sorted(&members),
                Set::from_sorted_iter(members.clone()),
                Set::from_ranges(ranges),
            ] {
                let error = built.unwrap_err();
                assert_eq!(
                    (error.kind(), error.offset()),
                    (ErrorKind::InvalidInput, Some(place as u64))
                );
            }
        }
    }
}

#[test]
fn a_builder_goes_on_after_an_error_and_counts_empty_ranges() {
    let mut builder = Builder::new();
    builder.push_range(5..8).unwrap();
    builder.push_range(2..2).unwrap();
    assert_eq!(builder.push_range(7..70_000).unwrap_err().offset(), Some(2));
    builder.push(8).unwrap();
    builder.push_range(u32::MAX..).unwrap();
    assert!(builder.push(u32::MAX).is_err());
    assert_eq!(builder.finish().to_vec(), [5, 6, 7, 8, u32::MAX]);
}

#[test]
fn very_sparse_sets_are_flat_and_near_their_entropy() {
    let mut source = Source::new(2);
    let set = Set64::from_iter((0..1 << 14).map(|_| source.word()));
    // Choosing 2¹⁴ of 2⁶⁴ takes 50 + log₂ e bits each.
    assert!(set.as_bytes().len() as f64 * 8.0 < 53.0 * set.len() as f64);
    assert_eq!(plain::kinds(set.as_bytes()), [Kind::Flat]);
}

#[test]
fn a_crowd_among_far_members_stays_in_chunks() {
    let members =
        BTreeSet::from_iter((0..20_000).map(|n| n * 99).chain((1..20_000).map(|n| n << 44)));
    let set = build(&members, Preference::Smaller);
    assert!(!plain::kinds(set.as_bytes()).contains(&Kind::Flat));
    // Each half is flat, and their union cannot be.
    let [even, odd] = [0, 1].map(|skip| {
        build(&members.iter().copied().skip(skip).step_by(2).collect(), Preference::Smaller)
    });
    assert_eq!([&even, &odd].map(|half| plain::kinds(half.as_bytes())), [[Kind::Flat]; 2]);
    assert!(Set64::open((&even | &odd).into_bytes()).unwrap().iter().eq(members));
}
