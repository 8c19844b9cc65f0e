//! Damaged bytes: `open` refuses them or finds a whole set, and `open_trusted` leads to no panic.

use crate::samples::{PREFERENCES, build, sets};
use crate::{golden, plain};
use lowent_set::{ErrorKind, Preference, Set64, SetView64};
use lowent_testkit::{Source, on_every_isa};
use std::hash::{BuildHasher, RandomState};

#[test]
fn cut_or_lengthened_bytes_are_refused_even_on_trust() {
    for (name, bytes) in golden::valid() {
        for len in 0..bytes.len() {
            assert_eq!(
                SetView64::open_trusted(&bytes[..len]).unwrap_err().kind(),
                ErrorKind::Truncated,
                "{name} {len}"
            );
        }
        let error = SetView64::open_trusted(&[&bytes[..], &[0]].concat()).map(drop).unwrap_err();
        assert_eq!(error.reason(), "other bytes follow the set");
    }
}

/// A span is a true set of billions, so only so many members are read.
const MOST_READ: u64 = 100_000;

/// Makes every call. Results are in proportion to their operands.
fn exercise(set: SetView64, others: &[&Set64]) {
    for value in set.iter().step_by(97).take(20).chain(set.iter().rev().take(20)).chain([
        0,
        65_535,
        u64::MAX,
    ]) {
        let _ = (set.contains(value), set.rank(value), set.select(value % 5_000));
        let _ = (set.next_member(value), set.previous_member(value), set.range(value..).nth(300));
    }
    let _ = (
        RandomState::new().hash_one(set),
        set.union_into_words(&mut [0; 2_000]),
        format!("{set:?}"),
    );
    if set.len() <= MOST_READ {
        assert!(set.to_vec().len() as u64 <= set.len());
    }
    Set64::open(set.repack(Preference::Smaller).into_bytes()).unwrap();
    for other in others.iter().map(|other| other.view()).chain([set]) {
        let _ = (set.union_len(&other), other.is_subset(&set), set.is_disjoint(&other));
        let bound = 20_000 + 50 * (set.as_bytes().len() + other.as_bytes().len());
        for result in [
            &set & &other,
            &set | &other,
            &set - &other,
            &other - &set,
            &set ^ &other,
            Set64::union_of([&set, &other, &set]),
        ] {
            assert!(result.as_bytes().len() < bound);
            let _ =
                (result.last(), result.contains(70_000), result.iter().nth(40), &result ^ &other);
        }
    }
}

/// Says whether `open` took the bytes.
fn check(bytes: &[u8], others: &[&Set64]) -> bool {
    if let Ok(set) = SetView64::open_trusted(bytes) {
        exercise(set, others);
    }
    let Ok(set) = SetView64::open(bytes) else { return false };
    assert_eq!(set, Set64::from_ranges(plain::read(bytes).0).unwrap());
    true
}

#[test]
fn each_flipped_bit_of_a_golden_set_is_harmless() {
    let whole = Vec::from_iter(golden::valid().map(|(_, bytes)| Set64::open(bytes).unwrap()));
    let (mut tried, mut opened) = (0, 0);
    for set in &whole {
        for bit in 0..8 * set.as_bytes().len() {
            let mut bytes = set.as_bytes().to_vec();
            bytes[bit / 8] ^= 1 << (bit % 8);
            (tried, opened) =
                (tried + 1, opened + usize::from(check(&bytes, &[set, &whole[bit % whole.len()]])));
        }
    }
    // There is no checksum, so some flips make another set.
    assert!(0 < opened && opened < tried, "{opened} of {tried}");
}

#[test]
fn scrambled_bytes_are_harmless_on_every_instruction_set() {
    let mut source = Source::new(1);
    let all = sets(&mut source, 33);
    let whole = Vec::from_iter(
        all.iter()
            .zip(PREFERENCES.iter().cycle())
            .map(|(members, &preference)| build(members, preference)),
    );
    for round in 0..500 {
        let set = &whole[round % whole.len()];
        let mut bytes = set.as_bytes().to_vec();
        for _ in 0..=source.below(4) {
            // Most often near an end, where the header and the directory are.
            let from_end = source.any_magnitude(bytes.len().ilog2() + 1) as usize % bytes.len();
            let start = if source.below(3) == 0 { from_end } else { bytes.len() - 1 - from_end };
            let (len, fill) = (1 + source.any_magnitude(7) as usize, source.below(4));
            bytes
                .iter_mut()
                .skip(start)
                .take(len)
                .for_each(|byte| *byte = [0, 0xff, source.word() as u8, *byte ^ 1][fill as usize]);
        }
        let other = &whole[source.below(whole.len() as u64) as usize];
        on_every_isa(|| check(&bytes, &[other]));
    }
}
