//! Operations on two or more sets.

use crate::plain::{self, Kind};
use crate::samples::{Owned, PREFERENCES, build, chunks, narrow, sets};
use lowent_set::{Member, Preference, Set, SetOf};
use lowent_testkit::{Source, on_every_isa};
use std::collections::BTreeSet;
use std::hash::{BuildHasher, RandomState};

fn check_result<M: Member>(result: &Owned<M>, expected: &[M]) {
    assert!(SetOf::<M, _>::open(result.as_bytes()).unwrap().to_vec() == expected);
    assert_eq!((result.len(), result.last()), (expected.len() as u64, expected.last().copied()));
}

fn check_pair<M: Member>(
    (a, of_a): (&Owned<M>, &BTreeSet<M>),
    (b, of_b): (&Owned<M>, &BTreeSet<M>),
) {
    let expected: [Vec<M>; 4] = [
        of_a.intersection(of_b).copied().collect(),
        of_a.union(of_b).copied().collect(),
        of_a.difference(of_b).copied().collect(),
        of_a.symmetric_difference(of_b).copied().collect(),
    ];
    let results = on_every_isa(|| {
        let lens = [
            a.intersection_len(b),
            a.union_len(b),
            a.difference_len(b),
            a.symmetric_difference_len(b),
        ];
        assert_eq!(lens, expected.each_ref().map(|members| members.len() as u64));
        assert_eq!(
            [a.is_disjoint(b), a.is_subset(b), b.is_superset(a), a == b],
            [0, 2, 2, 3].map(|which| lens[which] == 0)
        );
        [a & b, &a.view() | b, a - &b.view(), a ^ b, SetOf::union_of([a, b])].map(SetOf::into_bytes)
    });
    for (bytes, which) in results.into_iter().zip([0, 1, 2, 3, 1]) {
        check_result(&SetOf::open_trusted(bytes).unwrap(), &expected[which]);
    }
}

/// Each set is stored by the next preference in turn. Returns the pairs of first kinds that were met.
fn check_pairs<M: Member>(
    left: &[BTreeSet<M>],
    right: &[BTreeSet<M>],
) -> BTreeSet<[Option<Kind>; 2]> {
    let stored = |sets: &[BTreeSet<M>], shift| {
        Vec::from_iter(
            sets.iter()
                .zip(PREFERENCES.iter().cycle().skip(shift))
                .map(|(set, &preference)| build(set, preference)),
        )
    };
    let (stored_left, stored_right, mut met) = (stored(left, 0), stored(right, 1), BTreeSet::new());
    for a in stored_left.iter().zip(left) {
        for b in stored_right.iter().zip(right) {
            check_pair(a, b);
            met.insert([a, b].map(|(set, _)| plain::kinds(set.as_bytes()).first().copied()));
        }
    }
    met
}

#[test]
fn every_pair_of_kinds_combines_as_btree_sets_do() {
    let [left, right] = [1, 2].map(|seed| {
        Vec::from_iter(
            chunks(&mut Source::new(seed))
                .into_iter()
                .map(|lows| narrow(&BTreeSet::from_iter(lows))),
        )
    });
    let met = check_pairs(&left, &right);
    let kinds = plain::CHUNK_KINDS.map(Some);
    assert!(kinds.iter().all(|&a| kinds.iter().all(|&b| met.contains(&[a, b]))), "{met:?}");
}

#[test]
fn sets_of_u32_combine_as_btree_sets_do() {
    let sets = Vec::from_iter(sets(&mut Source::new(3), 32).iter().map(narrow));
    assert!(check_pairs(&sets, &sets).contains(&[Some(Kind::Flat); 2]));
}

#[test]
fn sets_of_u64_combine_as_btree_sets_do() {
    let sets = sets(&mut Source::new(4), 64);
    assert!(check_pairs(&sets, &sets).contains(&[Some(Kind::Flat); 2]));
}

/// Short lists and runs in a narrow range meet at every offset within a vector, and at the chunk's end.
#[test]
fn small_crowded_sets_combine_as_btree_sets_do() {
    let mut source = Source::new(5);
    for round in 0..400 {
        let [a, b] = [(); 2].map(|()| {
            let (first, longest, gap) = (
                65_536 - source.below(3_000),
                1 + source.any_magnitude(4),
                1 + source.any_magnitude(8),
            );
            narrow(&BTreeSet::from_iter(crate::samples::runs(
                &mut source,
                first,
                65_536 + round % 2 * 40,
                longest,
                gap,
            )))
        });
        check_pair(
            (&build(&a, PREFERENCES[round as usize % 3]), &a),
            (&build(&b, Preference::Balanced), &b),
        );
    }
}

#[test]
fn many_sets_combine_as_btree_sets_do() {
    let mut source = Source::new(6);
    let mut all = Vec::from_iter(sets(&mut source, 32).iter().map(narrow));
    all.extend(chunks(&mut source).into_iter().map(|lows| narrow(&BTreeSet::from_iter(lows))));
    let stored = Vec::from_iter(all.iter().map(|members| build(members, Preference::Balanced)));
    for count in (0..40).map(|round| round % 8) {
        let chosen = Vec::from_iter((0..count).map(|_| source.below(all.len() as u64) as usize));
        let any = BTreeSet::from_iter(chosen.iter().flat_map(|&which| &all[which]).copied());
        let every = Vec::from_iter(
            any.iter()
                .copied()
                .filter(|member| chosen.iter().all(|&which| all[which].contains(member))),
        );
        let sets = || chosen.iter().map(|&which| &stored[which]);
        check_result(&on_every_isa(|| Set::union_of(sets())), &Vec::from_iter(any));
        check_result(&on_every_isa(|| Set::intersection_of(sets())), &every);
    }
}

#[test]
fn equality_hashes_and_repacking_go_by_the_members() {
    let (hasher, mut hashes) = (RandomState::new(), BTreeSet::new());
    let all = sets(&mut Source::new(7), 64);
    for members in &all {
        let set = build(members, Preference::Balanced);
        let half = build(&members.iter().copied().step_by(2).collect(), Preference::Faster);
        let mut rejoined = &set - &half;
        rejoined |= &half;
        for preference in PREFERENCES {
            let other = build(members, preference);
            assert!(
                other == rejoined && hasher.hash_one(&other) == hasher.hash_one(rejoined.view())
            );
            assert!(rejoined.repack(preference).as_bytes() == other.as_bytes());
            assert!(set.repack(Preference::Smaller).as_bytes().len() <= other.as_bytes().len());
        }
        hashes.insert(hasher.hash_one(set));
    }
    assert_eq!(hashes.len(), all.len());
}

/// The snapshot of the API cannot see these, since a macro makes them.
#[test]
fn operators_take_sets_and_references() {
    let set = |members: &[u32]| Set::from(Set::from_iter(members).view());
    let (a, b) = (|| set(&[1, 2]), || set(&[2, 3]));
    macro_rules! check {
        ($name:ident, $operator:tt, $assigning:tt, $members:expr) => {
            let (mut by_value, mut by_reference) = (a(), a());
            by_value $assigning b();
            by_reference $assigning &b().view();
            let owned = [a() $operator b(), a() $operator &b().view(), &a().view() $operator b()];
            let others = [&a().view() $operator &b(), a().$name(&b().view()), by_value, by_reference];
            assert!(owned.into_iter().chain(others).all(|result| result.to_vec() == $members));
        };
    }
    check!(intersection, &, &=, [2]);
    check!(union, |, |=, [1, 2, 3]);
    check!(difference, -, -=, [1]);
    check!(symmetric_difference, ^, ^=, [1, 3]);
}
