//! What allocates nothing, and what allocates little.

use crate::golden;
use crate::samples::{PREFERENCES, build, sets};
use allocation_counter::measure;
use lowent_set::SetView64;
use lowent_testkit::Source;
use std::hint::black_box;

#[test]
fn opening_queries_iterators_and_comparisons_allocate_nothing() {
    let all = sets(&mut Source::new(1), 32);
    let all = Vec::from_iter(
        all.iter()
            .zip(PREFERENCES.iter().cycle())
            .map(|(members, &preference)| build(members, preference)),
    );
    let asked = measure(|| {
        for stored in &all {
            let set = SetView64::open(stored.as_bytes()).unwrap();
            black_box((
                set.contains(70_000),
                set.rank(70_000),
                set.select(9),
                set.range_len(5..1 << 20),
            ));
            black_box((
                set.next_member(9),
                set.previous_member(1 << 20),
                set.iter().fill(&mut [0; 5_000]),
            ));
            black_box((set.iter().sum::<u64>(), set.iter().rev().nth(500)));
            for other in &all {
                black_box((
                    set.union_len(other),
                    set.is_subset(other),
                    set.is_disjoint(other),
                    set == *other,
                ));
            }
        }
    });
    assert_eq!(asked.count_total, 0);
    assert!(measure(|| drop(black_box(all[1].to_vec()))).count_total > 0);
}

#[test]
fn a_count_that_lies_allocates_little() {
    let (_, mut bytes) = golden::valid().find(|(name, _)| *name == "example").unwrap();
    // Records of four bytes, of which the last claims 2²⁵ members.
    bytes.splice(bytes.len() - 4.., [0x30, 0x01, 0, 0, 0xd9, 0xff, 0xff, 0xff]);
    bytes[1] = 3;
    let set = SetView64::open_trusted(&bytes).unwrap();
    assert_eq!(set.len(), 1 << 25);
    let asked = measure(|| {
        drop(black_box((
            set.to_vec(),
            Vec::from_iter(&set),
            set.symmetric_difference(&set),
            set.union(&set),
        )))
    });
    assert!(asked.bytes_max < 50_000, "{asked:?}");
}

#[test]
fn entries_without_bytes_give_no_members() {
    // 100 entries that each claim 65,535 members in a sparse chunk, of two bytes or of none.
    for step in [0, 2] {
        let mut bytes = [&[0xe1, 4, 100, 200, 1][..], &[0; 200]].concat();
        bytes.extend((0..100u16).flat_map(u16::to_le_bytes));
        let record = |entry: u64| (65_535 * entry - 1) << 11 | (step * entry) << 3 | 3;
        bytes.extend((1..=100).flat_map(|entry| record(entry).to_le_bytes().into_iter().take(5)));
        let set = SetView64::open_trusted(&bytes).unwrap();
        let asked = measure(|| assert!(set.to_vec().is_empty() && set.iter().next().is_none()));
        assert_eq!(asked.bytes_max, 0);
    }
}
