//! Queries and iterators.

use crate::plain::{self, Kind};
use crate::samples::{PREFERENCES, build, chunks, narrow, sets};
use lowent_set::{Member, SetOf};
use lowent_testkit::{Source, on_every_isa};
use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Included, Unbounded};

/// Members, their neighbours, and the ends of their chunks, lines and words.
fn telling_values<M: Member + TryFrom<u64>>(members: &[M], source: &mut Source) -> Vec<M> {
    let mut values = vec![0, 1, u32::MAX.into(), u64::MAX];
    let drawn =
        (0..members.len().min(60)).map(|_| members[source.below(members.len() as u64) as usize]);
    for member in
        drawn.chain(members.first().copied()).chain(members.last().copied()).map(Into::<u64>::into)
    {
        for near in
            [member, member | 63, member | 511, member | 0xffff, member & !0xffff, member ^ 0x9c3]
        {
            values.extend([near.wrapping_sub(1), near, near.wrapping_add(1)]);
        }
    }
    values.into_iter().filter_map(|value| value.try_into().ok()).collect()
}

fn check_queries<M: Member>(set: SetOf<M, &[u8]>, members: &[M], values: &[M]) {
    assert_eq!((set.len(), set.is_empty()), (members.len() as u64, members.is_empty()));
    assert_eq!((set.first(), set.last()), (members.first().copied(), members.last().copied()));
    assert!(set.to_vec() == members);
    assert_eq!(set.range_len(..), set.len());
    for (&value, &other) in values.iter().zip(values.iter().rev()) {
        let (below, rank) =
            (members.partition_point(|&m| m < value), members.partition_point(|&m| m <= value));
        assert_eq!(set.contains(value), below < rank, "{value:?}");
        assert_eq!(set.rank(value), rank as u64, "{value:?}");
        assert_eq!(set.select(below as u64), members.get(below).copied(), "{value:?}");
        assert_eq!(set.next_member(value), members.get(below).copied(), "{value:?}");
        assert_eq!(set.previous_member(value), members[..rank].last().copied(), "{value:?}");
        assert_eq!(
            set.range_len(value..other),
            members[below..].partition_point(|&m| m < other) as u64
        );
        assert_eq!(set.range_len((Excluded(value), Unbounded)), (members.len() - rank) as u64);
        assert_eq!(set.range((Unbounded, Included(value))).remaining(), rank as u64);
    }
}

/// Takes the same random steps through the set and through a slice.
fn check_iterator<M: Member>(set: SetOf<M, &[u8]>, members: &[M], source: &mut Source) {
    assert!(
        set.iter().eq(members.iter().copied())
            && set.iter().rev().eq(members.iter().rev().copied())
    );
    for _ in 0..12 {
        let (mut iter, mut rest) = (set.iter(), members);
        for _ in 0..25 {
            let far = source.any_magnitude(members.len().max(8).ilog2() - 1) as usize;
            match (source.below(7), rest.get(far)) {
                (0, _) => assert_eq!(iter.next(), rest.split_off_first().copied()),
                (1, _) => assert_eq!(iter.next_back(), rest.split_off_last().copied()),
                (2, Some(&member)) => {
                    iter.skip_to(member);
                    iter.skip_to(members[0]);
                    rest = &rest[far..];
                }
                (3, Some(_)) => {
                    rest = &rest[..rest.len() - far];
                    iter.skip_back_to(rest[rest.len() - 1]);
                    iter.skip_back_to(members[members.len() - 1]);
                }
                (5, _) => {
                    assert_eq!(iter.nth_back(far), rest.iter().nth_back(far).copied());
                    rest = &rest[..rest.len().saturating_sub(far + 1)];
                }
                (4, member) => {
                    assert_eq!(iter.nth(far), member.copied());
                    rest = rest.get(far + 1..).unwrap_or_default();
                }
                _ => {
                    let mut out = vec![M::default(); far];
                    let filled = iter.fill(&mut out);
                    assert!(out[..filled] == *rest.split_off(..far.min(rest.len())).unwrap());
                    assert!(out[filled..].iter().all(|&unused| unused == M::default()));
                }
            }
            assert_eq!(
                (iter.remaining(), iter.size_hint().1),
                (rest.len() as u64, Some(rest.len()))
            );
        }
        assert_eq!((iter.clone().last(), iter.clone().count()), (rest.last().copied(), rest.len()));
        let mut expected = rest.iter().copied();
        iter.for_each(|member| assert_eq!(Some(member), expected.next()));
        assert_eq!(expected.len(), 0);
    }
}

/// Returns the kinds that were met.
fn check<M: Member + TryFrom<u64>>(members: &BTreeSet<M>) -> Vec<Kind> {
    let sorted = Vec::from_iter(members.iter().copied());
    let values = telling_values(&sorted, &mut Source::new(1));
    let mut forms = PREFERENCES.map(|preference| build(members, preference).into_bytes()).to_vec();
    forms.dedup();
    for bytes in &forms {
        assert!(plain::members(bytes).into_iter().eq(sorted.iter().map(|&member| member.into())));
        let unaligned = [&[0], &bytes[..]].concat();
        on_every_isa(|| {
            let set = SetOf::<M, _>::open(&unaligned[1..]).unwrap();
            check_queries(set, &sorted, &values);
            check_iterator(set, &sorted, &mut Source::new(2));
        });
    }
    forms.iter().flat_map(|bytes| plain::kinds(bytes)).collect()
}

#[test]
fn every_kind_of_chunk_answers_as_a_sorted_list() {
    let chunks = chunks(&mut Source::new(3));
    let kinds = chunks
        .iter()
        .flat_map(|lows| check::<u32>(&lows.iter().map(|&low| 5 << 16 | low as u32).collect()));
    assert!(BTreeSet::from_iter(kinds).is_superset(&plain::CHUNK_KINDS.into()));
}

#[test]
fn sets_of_both_widths_answer_as_a_sorted_list() {
    let narrow_kinds = BTreeSet::from_iter(
        sets(&mut Source::new(4), 32).iter().flat_map(|set| check(&narrow(set))),
    );
    let wide_kinds = BTreeSet::from_iter(sets(&mut Source::new(5), 64).iter().flat_map(check));
    assert!(narrow_kinds.contains(&Kind::Flat) && wide_kinds.contains(&Kind::Flat));
}

#[test]
fn a_flat_set_with_long_gaps_answers_as_a_sorted_list() {
    let mut source = Source::new(6);
    let members = (0..60_000).map(|n| source.below(1 << 46) + (n % 2) * (7 << 46)).collect();
    assert!(check::<u64>(&members).contains(&Kind::Flat));
}
