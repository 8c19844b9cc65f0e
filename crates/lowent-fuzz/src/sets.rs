//! Two sets as bytes, through every query and operation of lowent-set.

use lowent_set::{Builder, Preference, Set64, SetView, SetView64};
use lowent_testkit::{Source, on_every_isa};
use std::collections::BTreeSet;

/// A few bytes may hold billions of members. Larger sets are checked only by their counts.
const MOST_LISTED: u64 = 20_000;

/// The input is the size of the first set as a `u16`, and then both.
pub(crate) fn check(data: &[u8]) -> Option<()> {
    let (size, sets) = data.split_first_chunk()?;
    let (a, b) = sets.split_at_checked(u16::from_le_bytes(*size).into())?;
    let (trusted_a, trusted_b) =
        (SetView64::open_trusted(a).ok()?, SetView64::open_trusted(b).ok()?);
    let are_whole = on_every_isa(|| {
        // Damaged bytes may give any answers, and on each instruction set others.
        let results = combine(trusted_a, trusted_b);
        for set in results.iter().map(Set64::view).chain([trusted_a]) {
            ask(set);
        }
        if let Ok(narrow) = SetView::open_trusted(a) {
            let _ = (
                narrow.iter().take(300).last(),
                narrow.symmetric_difference(&narrow),
                narrow.intersection(&narrow),
            );
        }
        SetView64::open(a).is_ok() && SetView64::open(b).is_ok()
    });
    are_whole.then(|| compare(trusted_a, trusted_b))
}

fn combine(a: SetView64, b: SetView64) -> [Set64; 5] {
    let _ = (a.is_subset(&b), a.is_disjoint(&b));
    [&a & &b, &a | &b, &a - &b, &a ^ &b, Set64::union_of([&a, &b])]
}

/// For some members and values, what each query says.
fn ask(set: SetView64) -> Vec<(u64, bool, u64, [Option<u64>; 3])> {
    let _ = (set.union_into_words(&mut [0; 1100]), set.repack(Preference::Smaller));
    let members = set.iter().step_by(41).take(12).chain(set.iter().rev().take(3));
    let values = members.flat_map(|member| [member, member.wrapping_add(1), member ^ 0x8421]);
    let answers = |value| {
        let rank = set.rank(value);
        (
            value,
            set.contains(value),
            rank,
            [set.select(rank), set.next_member(value), set.previous_member(value)],
        )
    };
    values.map(answers).collect()
}

/// Holds whole sets to the answers of `BTreeSet`.
fn compare(a: SetView64, b: SetView64) {
    let (results, _) = on_every_isa(|| (combine(a, b).map(Set64::into_bytes), ask(a)));
    let results = results.map(|bytes| Set64::open(bytes).expect("a result is a whole set"));
    let lens = [
        a.intersection_len(&b),
        a.union_len(&b),
        a.difference_len(&b),
        a.symmetric_difference_len(&b),
        b.union_len(&a),
    ];
    assert_eq!(results.each_ref().map(Set64::len), lens);
    assert!(a.repack(Preference::Balanced) == a);
    if a.len().max(b.len()) > MOST_LISTED {
        return;
    }
    let (sorted, left, right) = (a.to_vec(), BTreeSet::from_iter(&a), BTreeSet::from_iter(&b));
    assert!(left.len() as u64 == a.len() && sorted.iter().eq(&left));
    let expected = [&left & &right, &left | &right, &left - &right, &left ^ &right, &left | &right];
    assert!(results.iter().zip(expected).all(|(result, expected)| result.iter().eq(expected)));
    for (value, is_member, rank, members) in ask(a) {
        let expected = [
            sorted.get(rank as usize),
            left.range(value..).next(),
            left.range(..=value).next_back(),
        ];
        assert_eq!(
            (is_member, members),
            (left.contains(&value), expected.map(Option::<&u64>::copied))
        );
        assert_eq!(rank as usize, sorted.partition_point(|&member| member <= value));
    }
}

pub(crate) fn seeds() -> Vec<Vec<u8>> {
    let mut source = Source::new(1);
    // So many runs, of up to this length and after up to this gap, give each kind and form.
    let shapes = [
        (5, 1, 9_000),
        (3, 300, 9),
        (40, 30, 900),
        (200, 2, 3),
        (150, 1, 300),
        (150, 6, 300),
        (3, 200_000, 70_000),
        (60, 1, 1 << 24),
        (20, 1, 1 << 58),
    ];
    let sets = shapes.map(|(runs, longest, widest_gap)| {
        let (mut builder, mut next) = (Builder::<u64>::with_preference(Preference::Smaller), 0);
        for _ in 0..runs {
            let first = next + source.below(widest_gap);
            next = first + 2 + source.below(longest);
            builder.push_range(first..next - 1).expect("the runs increase");
        }
        // A far member keeps a set of one chunk from being flat.
        builder.push(next.max(u32::MAX.into())).expect("it is above the runs");
        builder.finish().into_bytes()
    });
    let pair = |a: &Vec<u8>, b: &Vec<u8>| [&(a.len() as u16).to_le_bytes()[..], a, b].concat();
    sets.iter().flat_map(|a| sets.iter().map(|b| pair(a, b))).collect()
}
