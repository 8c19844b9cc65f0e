//! The empty set, the fullest ones, and the edges of the types.

use lowent_set::{ErrorKind, Iter, Preference, Set, Set64, SetOf, SetView, SetView64};
use lowent_testkit::on_every_isa;
use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;

#[test]
fn the_empty_set_has_bytes_and_no_members() {
    for set in
        [Set::new(), Set::open(Set::new().into_bytes()).unwrap(), &Set::from([1]) - &Set::from([1])]
    {
        assert_eq!(
            (set.as_bytes(), set.to_set().as_bytes()),
            (&[0xe1, 0, 0, 0][..], set.view().as_bytes())
        );
        assert_eq!(
            (set.first(), set.last(), set.next_member(0), set.select(0)),
            (None, None, None, None)
        );
        assert!(
            set.is_empty() && !set.contains(0) && set.rank(u32::MAX) == 0 && set.is_subset(&set)
        );
    }
}

#[test]
fn all_u32_are_small_and_quick() {
    on_every_isa(|| {
        let (all, few) = (Set::from_ranges([..]).unwrap(), Set::from([0, 70_000, u32::MAX]));
        let rest = Set::open((&all - &few).into_bytes()).unwrap();
        assert!(all.as_bytes().len() < 20 && rest.as_bytes().len() < 100);
        assert_eq!((all.len(), all.rank(u32::MAX), rest.rank(70_000)), (1 << 32, 1 << 32, 69_999));
        assert_eq!(
            (all.select((1 << 32) - 1), rest.select(1 << 31)),
            (Some(u32::MAX), Some((1 << 31) + 2))
        );
        assert_eq!(
            (rest.next_member(70_000), rest.previous_member(u32::MAX)),
            (Some(70_001), Some(u32::MAX - 1))
        );
        assert_eq!(Vec::from_iter(all.range((1 << 31) - 1..=1 << 31)), [(1 << 31) - 1, 1 << 31]);
        assert_eq!(
            (all.intersection_len(&rest), &all ^ &rest, &all & &few),
            ((1 << 32) - 3, few.clone(), few.clone())
        );
        for joined in [
            &rest | &few,
            Set::union_of([&few, &rest, &rest]),
            (&rest ^ &few).repack(Preference::Faster),
        ] {
            assert_eq!(joined.as_bytes(), all.as_bytes());
        }
    });
}

#[test]
fn all_u64_are_small_and_quick_and_their_count_saturates() {
    let (all, last) = (Set64::from_ranges([..]).unwrap(), Set64::from([u64::MAX]));
    let rest = &SetView64::open(all.as_bytes()).unwrap() - &last;
    assert_eq!([all.len(), rest.len(), all.rank(u64::MAX), all.union_len(&last)], [u64::MAX; 4]);
    assert_eq!(
        (all.difference_len(&rest), all.range_len(1..), all.range_len(u64::MAX..)),
        (1, u64::MAX, 1)
    );
    assert_eq!([all.last(), all.select(u64::MAX), all.iter().next_back()], [Some(u64::MAX); 3]);
    assert_eq!((rest.select(u64::MAX), all.iter().size_hint().1), (None, None));
    let hasher = RandomState::new();
    assert!(all != rest && hasher.hash_one(&all) == hasher.hash_one(&rest | &last));
}

#[test]
fn the_widths_share_their_bytes_where_the_members_fit() {
    let flat = |shift: u32| Set64::from_iter((0..=4_000).map(|n| n << shift));
    for narrow in [Set64::from([7, u32::MAX.into()]), flat(20)] {
        assert!(SetView::open(narrow.as_bytes()).unwrap().iter().map(u64::from).eq(&narrow));
    }
    for wide in [Set64::from([1 << 32]), flat(21)] {
        assert_eq!(
            SetView::open_trusted(wide.as_bytes()).unwrap_err().kind(),
            ErrorKind::TooNarrow
        );
    }
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "WebAssembly has no threads")]
fn threads_share_a_set_on_any_holder_of_bytes() {
    fn is_shared<T: Send + Sync>() {}
    is_shared::<(Set, SetView, Set64, SetView64, Iter<u32, &[u8]>)>();
    let set = SetOf::<u32, Arc<[u8]>>::open(Set::from([3, 4]).as_bytes().into()).unwrap();
    assert_eq!(std::thread::spawn(move || set.rank(3)).join().unwrap(), 1);
}

#[test]
fn debug_output_is_short() {
    assert_eq!(format!("{:?}", Set::from([2, 1])), "{1, 2}");
    assert!(
        format!("{:?}", Set::from_ranges([..]).unwrap()).ends_with("30, 31, and 4294967264 more}")
    );
}

#[test]
fn views_are_combined_and_iterated_by_value() {
    let stored = [[1, 2], [2, 70_000]].map(|members| Set::from(members).into_bytes());
    let views = || stored.iter().map(|bytes| SetView::open(bytes).unwrap());
    assert_eq!(Vec::from_iter(views().flatten()), [1, 2, 2, 70_000]);
    assert_eq!(Vec::from_iter(Set::union_of(views()) - Set::intersection_of(views())), [1, 70_000]);
    assert_eq!(Set64::from(&SetView::default() | &views().next().unwrap()), Set64::from([1, 2]));
}

#[test]
fn the_ends_of_a_huge_range_are_found_at_once() {
    let all = Set64::from_ranges([..]).unwrap();
    assert_eq!((all.iter().min(), all.iter().max()), (Some(0), Some(u64::MAX)));
    assert_eq!(all.iter().nth_back(usize::MAX), Some(u64::MAX - usize::MAX as u64));
}
