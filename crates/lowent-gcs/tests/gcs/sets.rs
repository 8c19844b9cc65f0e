//! Building and matching against a plain version of BIP 158, and bad input.

use lowent_bits::{BitWriter, Msb0, Unary};
use lowent_gcs::{ErrorKind, Gcs, Result};
use lowent_testkit::{Source, on_every_isa, unhex};
use siphasher::sip::SipHasher24;
use std::collections::BTreeSet;

fn plain_value(gcs: &Gcs, count: usize, item: &[u8]) -> u64 {
    let hash = SipHasher24::new_with_key(&gcs.key()).hash(item);
    ((u128::from(hash) * count as u128 * u128::from(gcs.m())) >> 64) as u64
}

fn plain_values(gcs: &Gcs, items: &[Vec<u8>]) -> Vec<u64> {
    let distinct: BTreeSet<_> = items.iter().collect();
    let mut values: Vec<_> =
        distinct.iter().map(|item| plain_value(gcs, distinct.len(), item)).collect();
    values.sort_unstable();
    values
}

fn plain_filter(gcs: &Gcs, values: &[u64]) -> Vec<u8> {
    let [low, high] = u16::try_from(values.len()).unwrap().to_le_bytes();
    let count = if values.len() < 253 { vec![low] } else { vec![0xfd, low, high] };
    let mut writer = BitWriter::<Msb0>::appending(count);
    for (value, previous) in values.iter().zip([0].iter().chain(values)) {
        writer.write_unary((value - previous) >> gcs.p(), Unary::Ones).unwrap();
        writer.write_bits(value - previous, gcs.p());
    }
    writer.finish()
}

fn any_gcs(source: &mut Source) -> Gcs {
    let p = source.below(64) as u32;
    let m = source.any_magnitude((p + 7).min(32)).max(1) as u32;
    Gcs::new(p, m, source.bytes(16).try_into().unwrap()).unwrap()
}

/// Short items repeat; the others cover every length that vector lanes take, and more.
fn any_items(source: &mut Source, count: u64) -> Vec<Vec<u8>> {
    let (least, spread) = [(0, 2), (8, 121), (20, 16), (0, 300)][source.below(4) as usize];
    let mut item = || {
        let len = least + source.below(spread);
        source.bytes(len as usize)
    };
    (0..count).map(|_| item()).collect()
}

pub(crate) fn encode(gcs: &Gcs, items: &[Vec<u8>]) -> Vec<u8> {
    on_every_isa(|| {
        let mut bytes = vec![0xaa];
        gcs.encode(items, &mut bytes).unwrap();
        assert_eq!(bytes.remove(0), 0xaa);
        bytes
    })
}

fn kind<T>(result: Result<T>) -> Option<ErrorKind> {
    result.err().map(|error| error.kind())
}

#[test]
fn filters_and_matches_are_those_of_the_plain_version() {
    let mut source = Source::new(158);
    for count in (0..=260).chain([1000; 20]) {
        let (gcs, items) = (any_gcs(&mut source), any_items(&mut source, count));
        let (bytes, values) = (encode(&gcs, &items), plain_values(&gcs, &items));
        assert!(bytes == plain_filter(&gcs, &values), "{gcs:?} on {count} items");

        let filter = gcs.parse(&bytes).unwrap();
        assert_eq!((filter.len(), filter.is_empty()), (values.len(), count == 0));
        assert!(filter.values().collect::<Result<Vec<_>>>() == Ok(values.clone()));
        assert_eq!(filter.matches_all(&items), Ok(true));

        let mut queries = any_items(&mut source, count % 20);
        queries.extend(items.iter().take(count as usize % 3).cloned());
        let is_in = |item: &Vec<u8>| values.contains(&plain_value(&gcs, values.len(), item));
        let found = on_every_isa(|| (filter.matches_any(&queries), filter.matches_all(&queries)));
        assert_eq!(found, (Ok(queries.iter().any(is_in)), Ok(queries.iter().all(is_in))));
        for query in &queries {
            assert_eq!(filter.matches(query), Ok(is_in(query)));
        }
    }
}

#[test]
fn false_positives_come_at_one_in_m() {
    let gcs = Gcs::new(5, 50, [1; 16]).unwrap();
    let bytes = encode(&gcs, &(0..200u32).map(|i| i.to_le_bytes().to_vec()).collect::<Vec<_>>());
    let filter = gcs.parse(&bytes).unwrap();
    let matched = (200..20_200u32).filter(|i| filter.matches(i.to_le_bytes()).unwrap()).count();
    assert!((320..480).contains(&matched), "{matched}");
}

#[test]
fn bad_filters_name_their_fault() {
    let gcs = Gcs::bip158_basic(&[0; 32]);
    for (bytes, expected, cause) in [
        ("", ErrorKind::Truncated, "inside the item count"),
        ("fd01", ErrorKind::Truncated, "inside the item count"),
        ("feffffffff 000000", ErrorKind::Truncated, "more than the bytes can hold"),
        ("02 9dfca8", ErrorKind::Truncated, "more than the bytes can hold"),
        ("01 ffffff", ErrorKind::Truncated, "no stop bit"),
        ("ff0000000000000010", ErrorKind::Corrupt, "more than 32 bits"),
        ("fd0100 9dfca8", ErrorKind::Corrupt, "shortest form"),
        ("01 c00000", ErrorKind::Corrupt, "not below"),
        ("01 9dfca8 00", ErrorKind::Corrupt, "left after"),
        ("00 00", ErrorKind::Corrupt, "left after"),
    ] {
        let error = gcs.parse(&unhex(bytes)).unwrap_err();
        assert!(error.kind() == expected && error.to_string().contains(cause), "{bytes}: {error}");
    }
}

#[test]
fn gaps_whose_sum_wraps_are_corrupt() {
    let gcs = Gcs::new(63, 1000, [0; 16]).unwrap();
    let mut writer = BitWriter::<Msb0>::appending(vec![2]);
    for _ in 0..2 {
        writer.write_unary(1, Unary::Ones).unwrap();
        writer.write_bits(0, 63);
    }
    assert_eq!(kind(gcs.parse(&writer.finish())), Some(ErrorKind::Corrupt));
}

#[test]
fn a_filter_cut_anywhere_is_truncated() {
    let gcs = Gcs::new(3, 40, [2; 16]).unwrap();
    let items: Vec<_> = (0..300u64).map(|i| i.to_le_bytes().to_vec()).collect();
    let bytes = encode(&gcs, &items);
    for len in 0..bytes.len() {
        assert_eq!(kind(gcs.parse(&bytes[..len])), Some(ErrorKind::Truncated));
        let lazily = gcs.parse_lazily(&bytes[..len]).and_then(|filter| filter.matches_all(&items));
        assert_eq!(kind(lazily), Some(ErrorKind::Truncated));
    }
}

#[test]
fn any_bytes_give_values_in_order_or_an_error() {
    let mut source = Source::new(1);
    let mut accepted = 0;
    for case in 0..2000 {
        let (gcs, items) = (any_gcs(&mut source), any_items(&mut source, case % 40));
        let mut damaged = plain_filter(&gcs, &plain_values(&gcs, &items));
        let at = source.below(damaged.len() as u64) as usize;
        damaged[at] ^= 1 << source.below(8);
        for bytes in [damaged, source.bytes(case as usize % 300)] {
            let Ok(filter) = gcs.parse_lazily(&bytes) else { continue };
            let values = on_every_isa(|| filter.values().collect::<Vec<_>>());
            assert!(values.iter().flatten().is_sorted());
            assert!(values.iter().rev().skip(1).all(Result::is_ok));
            let matched = filter.matches_any(&items);
            if gcs.parse(&bytes).is_ok() {
                assert!(matched.is_ok() && values.iter().flatten().count() == filter.len());
                accepted += 1;
            }
        }
    }
    assert!(accepted > 100);
}

#[test]
fn illegal_parameters_are_refused() {
    assert_eq!(kind(Gcs::new(64, 1, [0; 16])), Some(ErrorKind::InvalidParameter));
    assert_eq!(kind(Gcs::new(19, 0, [0; 16])), Some(ErrorKind::InvalidParameter));
}
