//! Seeded sets that call for each kind of chunk and each form.

use lowent_set::{Builder, Member, Preference, SetOf};
use lowent_testkit::Source;
use std::collections::BTreeSet;

pub(crate) const PREFERENCES: [Preference; 3] =
    [Preference::Smaller, Preference::Balanced, Preference::Faster];

pub(crate) type Owned<M> = SetOf<M, Vec<u8>>;

pub(crate) fn build<M: Member>(members: &BTreeSet<M>, preference: Preference) -> Owned<M> {
    let mut builder = Builder::with_preference(preference);
    members.iter().for_each(|&member| builder.push(member).unwrap());
    builder.finish()
}

/// Runs in `first..end`, whose lengths and gaps are uniform up to these.
pub(crate) fn runs(
    source: &mut Source,
    first: u64,
    end: u64,
    longest: u64,
    widest_gap: u64,
) -> Vec<u64> {
    let (mut members, mut next) = (Vec::new(), first);
    while next < end {
        let stop = end.min(next + 1 + source.below(longest));
        members.extend(next..stop);
        next = stop + 1 + source.below(widest_gap);
    }
    members
}

/// The low bits of chunks of every kind, each from short to long.
pub(crate) fn chunks(source: &mut Source) -> Vec<Vec<u64>> {
    const END: u64 = 1 << 16;
    let mut chunks =
        vec![vec![0], vec![END - 1], Vec::from_iter(0..END), Vec::from_iter(1..END - 1)];
    for (first, end, longest, widest_gap) in [
        (900, END, 1, 30_000),
        (0, END, 1, 4_000),
        (3, END, 1, 900),
        (5, END, 1, 60),
        (0, END, 1, 8),
        (40_000, 41_000, 1, 6),
        (0, 9_000, 2, 2),
        (0, END, 2, 3),
        (50_000, END, 9_000, 9_000),
        (7, END, 12, 3_000),
        (0, END, 600, 900),
        (0, END, 8, 70),
        (1, END, 20, 20),
    ] {
        chunks.push(runs(source, first, end, longest, widest_gap));
    }
    // Crowded buckets and empty groups in one Elias-Fano list.
    chunks.push([runs(source, 0, 300, 2, 1), runs(source, 30_000, END, 1, 200)].concat());
    chunks
}

/// Sets of several chunks, and flat ones, below `2^bits`.
pub(crate) fn sets(source: &mut Source, bits: u32) -> Vec<BTreeSet<u64>> {
    let (top, chunks) = (u64::MAX >> (64 - bits), chunks(source));
    let mut sets = vec![BTreeSet::new(), BTreeSet::from([0]), BTreeSet::from([0, top])];
    for len in [7, 60, 700, 3_000] {
        sets.push((0..len).map(|_| source.word() & top).collect());
    }
    // These share members, and the last has a cluster.
    let shared: Vec<u64> = (0..2_000).map(|_| source.below(1 << 25)).collect();
    sets.push(shared[..1_500].iter().copied().collect());
    sets.push(shared[700..].iter().copied().chain(70_000..70_200).collect());
    for (keys, widest_gap) in [(3, 1), (5, 3), (90, 2)] {
        let (mut set, mut key) = (BTreeSet::new(), source.below(2));
        for _ in 0..keys {
            let mut chunk = &chunks[source.below(chunks.len() as u64) as usize];
            if keys > 10 && chunk.len() > 200 {
                chunk = &chunks[5];
            }
            set.extend(chunk.iter().map(|low| key << 16 | low));
            key += 1 + source.below(widest_gap);
        }
        sets.push(set);
    }
    sets.push((65_000..200_000).chain(top - 70_000..=top).collect());
    sets
}

pub(crate) fn narrow(members: &BTreeSet<u64>) -> BTreeSet<u32> {
    members.iter().map(|&member| member.try_into().unwrap()).collect()
}
