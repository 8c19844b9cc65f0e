//! Plain bitmaps, and the types of other crates.

use crate::samples::{PREFERENCES, build, narrow, sets};
use lowent_set::Set;
use lowent_testkit::{Source, on_every_isa};
use std::collections::BTreeSet;

const BITS: u32 = 25;

fn samples() -> impl Iterator<Item = (BTreeSet<u32>, Set)> {
    let all = sets(&mut Source::new(1), BITS).into_iter().map(|members| narrow(&members));
    all.zip(PREFERENCES.into_iter().cycle())
        .map(|(members, preference)| (members.clone(), build(&members, preference)))
}

#[test]
fn words_convert_both_ways() {
    for (members, set) in samples() {
        let len = members.last().map_or(0, |&last| last as usize / 64 + 1);
        let (mut plain, mut painted) = (vec![0; len], vec![0x11; len]);
        members.iter().for_each(|&member| plain[member as usize / 64] |= 1 << (member % 64));
        assert!(
            on_every_isa(|| Set::from_words(&plain).unwrap().into_bytes())
                == set.repack(Default::default()).as_bytes()
        );
        if let Some(short) = len.checked_sub(1) {
            let error = set.union_into_words(&mut painted[..short]).unwrap_err();
            assert_eq!(error.offset(), set.last().map(u64::from));
            assert!(painted.iter().all(|&word| word == 0x11));
        }
        set.union_into_words(&mut painted).unwrap();
        assert!(painted.into_iter().eq(plain.iter().map(|word| word | 0x11)));
    }
}

#[test]
fn bit_slices_of_either_order_convert_both_ways_from_any_offset() {
    use bitvec::prelude::*;

    for (members, set) in samples().filter(|(members, _)| members.last() < Some(&(1 << 22))) {
        let len = members.last().map_or(0, |&last| last as usize + 1);
        let (mut bytes, mut words) =
            (bitvec![u8, Msb0; 0; len + 3], bitvec![u32, Lsb0; 0; len + 5]);
        set.union_into_bits(&mut bytes[3..]).unwrap();
        set.union_into_bits(&mut words[5..]).unwrap();
        assert!(bytes[3..].iter_ones().eq(members.iter().map(|&member| member as usize)));
        assert!(
            Set::from_bits(&bytes[3..]).unwrap() == set
                && Set::from_bits(&words[5..]).unwrap() == set
        );
        assert_eq!(set.union_into_bits(&mut words[..len.saturating_sub(1)]).is_err(), len > 0);
    }
}

#[test]
fn roaring_converts_both_ways() {
    use lowent_set::Set64;
    use roaring::{RoaringBitmap, RoaringTreemap};

    for members in sets(&mut Source::new(2), 32).iter().map(narrow) {
        let (set, mut bitmap) =
            (build(&members, PREFERENCES[0]), RoaringBitmap::from_iter(&members));
        assert!(RoaringBitmap::from(&set.view()) == bitmap && Set::from(&bitmap) == set);
        bitmap.optimize();
        assert!(Set::from(&bitmap) == set);
    }
    for members in sets(&mut Source::new(3), 64) {
        let (set, treemap) = (build(&members, PREFERENCES[1]), RoaringTreemap::from_iter(&members));
        assert!(RoaringTreemap::from(&set) == treemap && Set64::from(&treemap) == set);
    }
    let all = Set::from_ranges([..]).unwrap();
    assert!(RoaringBitmap::from(&all).is_full() && Set::from(&RoaringBitmap::from(&all)) == all);
}

#[test]
fn serde_keeps_the_bytes_and_checks_them() {
    use serde::Deserialize;
    use serde::de::value::{BorrowedBytesDeserializer, Error};

    let set = Set::from([1, 5, 70_000]);
    let json = serde_json::to_string(&set.view()).unwrap();
    assert_eq!(serde_json::from_str::<Set>(&json).unwrap().as_bytes(), set.as_bytes());
    let error = serde_json::from_str::<Set>(&json.replace("1,0,5,0", "5,0,1,0")).unwrap_err();
    assert!(error.to_string().contains("do not increase"), "{error}");
    let lent = BorrowedBytesDeserializer::<Error>::new(set.as_bytes());
    assert!(
        lowent_set::SetView::deserialize(lent).unwrap() == set
            && Set::deserialize(lent).unwrap() == set
    );
}
