//! `lowent::analyze` finds the known properties of seeded sources.

use lowent::analyze::{Reading, analyze_bytes, analyze_list};
use lowent::{ByteOrder, Codec, ErrorKind, IntType, Options, Profile, View};
use lowent_testkit::Source;
use std::collections::BTreeMap;

#[track_caller]
fn assert_near(found: Option<f64>, expected: f64, tolerance: f64) {
    let found = found.unwrap();
    assert!((found - expected).abs() <= tolerance * expected + 1e-9, "{found} is not {expected}");
}

/// The order-0 and Markov bounds, straight from their definitions.
fn plain_bounds(symbols: &[i128]) -> (f64, f64) {
    let count = |width, symbols: &[i128]| {
        let mut counts = BTreeMap::<Vec<i128>, f64>::new();
        symbols.windows(width).for_each(|key| *counts.entry(key.into()).or_default() += 1.0);
        counts
    };
    let len = symbols.len() as f64;
    let order0: f64 = count(1, symbols).values().map(|n| n * (len / n).log2()).sum();
    let previous = count(1, &symbols[..symbols.len() - 1]);
    let given = |(pair, n): (Vec<i128>, f64)| n * (previous[&pair[..1]] / n).log2();
    (order0, order0 / len + count(2, symbols).into_iter().map(given).sum::<f64>())
}

#[test]
fn the_bounds_match_their_definitions() {
    let mut source = Source::new(1);
    for density in [0.0, 0.1, 0.5, 0.9, 1.0] {
        for len in [8, 16, 800] {
            let bitmap = source.bitmap(density, len);
            let symbols: Vec<i128> = bitmap.iter().by_vals().map(i128::from).collect();
            let members: Vec<i128> = (0..len as i128).filter(|&at| bitmap[at as usize]).collect();
            let mut cases = vec![(analyze_bytes(bitmap.as_raw_slice(), View::Bits), &symbols[..])];
            if let (Some(&first), Some(&last)) = (members.first(), members.last()) {
                cases.push((analyze_list(&members), &symbols[first as usize..=last as usize]));
            }
            if len == 800 {
                cases.push((analyze_list(&symbols), &symbols));
            }
            for (report, symbols) in cases {
                let (report, (order0, markov)) = (report.unwrap(), plain_bounds(symbols));
                assert_eq!(report.symbols, symbols.len() as u64);
                assert_near(report.bounds.order0_bits, order0, 1e-9);
                assert_near(report.bounds.markov_bits, markov, 1e-9);
            }
        }
    }
}

#[test]
fn a_wheel_has_geometric_runs() {
    let bitmap = Source::new(2).bitmap(1.0 / 37.0, 1 << 20).into_vec();
    let report = analyze_bytes(&bitmap, View::Auto).unwrap();
    assert_eq!(report.kind, Reading::File(View::Bits));
    let estimate = report.density.unwrap().estimate;
    assert!(estimate.low.get() < 1.0 / 37.0 && 1.0 / 37.0 < estimate.high.get());
    let runs = report.runs.unwrap();
    assert_eq!(runs.geometric, Some(true));
    assert!(estimate.m_range().contains(&runs.golomb_m.unwrap()));
    assert_eq!(runs.classes.iter().map(|class| class.observed).sum::<u64>(), runs.count);
    assert_near(
        Some(runs.classes.iter().map(|class| class.expected).sum()),
        runs.count as f64,
        1e-9,
    );

    let recommended = report.recommendation.unwrap();
    assert_eq!((recommended.codec, recommended.profile), (Codec::Auto, Profile::Fast));
    assert_near(recommended.over_order0, 1.0, 0.015);
    for trial in report.trials {
        let options = Options::new().view(View::Bits).codec(trial.codec).profile(trial.profile);
        assert_eq!(trial.bytes, options.compress_bytes(&bitmap).unwrap().len() as u64);
    }
}

#[test]
fn clusters_are_not_geometric_and_have_a_lower_markov_bound() {
    let members: Vec<i128> = (0..10_000).map(|n| n / 20 * 1000 + n % 20).collect();
    let report = analyze_list(&members).unwrap();
    assert_eq!((report.kind, report.runs.unwrap().geometric), (Reading::Set, Some(false)));
    assert!(report.bounds.markov_bits.unwrap() < 0.2 * report.bounds.order0_bits.unwrap());
}

#[test]
fn auto_finds_the_view() {
    let mut source = Source::new(3);
    let mut level = 0i16;
    let walk: Vec<i16> = std::iter::repeat_with(|| {
        level += source.below(9) as i16 - 4 - level / 200;
        level
    })
    .take(20_000)
    .collect();
    let big_endian: Vec<u8> = walk.iter().flat_map(|level| level.to_be_bytes()).collect();
    let image = [&b"P4\n64 64\n"[..], &[0x0f; 512]].concat();
    for (bytes, view) in [
        (big_endian, View::Ints(IntType::I16, ByteOrder::Big)),
        (source.letters(0.9, 20_000), View::Bytes),
        (image, View::Pbm),
    ] {
        assert_eq!(analyze_bytes(&bytes, View::Auto).unwrap().kind, Reading::File(view));
    }
}

#[test]
fn noise_has_no_recommendation_and_no_bound_that_memorises_it() {
    let noise = Source::new(4).bytes(8000);
    let report = analyze_bytes(&noise, View::Auto).unwrap();
    assert_eq!((report.recommendation, report.bounds.markov_bits), (None, None));
    assert_near(report.bounds.order0_bits, 64_000.0, 0.01);
    let wide = analyze_bytes(&noise, View::Ints(IntType::U64, ByteOrder::Little)).unwrap();
    assert_eq!(wide.bounds.lowest_bits(), None);
}

#[test]
fn the_edges_give_a_report_or_an_error() {
    let (least, most) = (i128::from(i64::MIN), i128::from(u64::MAX));
    for numbers in [&[][..], &[7], &[0, most], &[1, most], &[least, most, least], &[5; 1000]] {
        let report = analyze_list(numbers).unwrap();
        assert!(report.bounds.lowest_bits().is_some_and(|bits| bits.is_sign_positive()));
        let mut classes = report.runs.iter().flat_map(|runs| &runs.classes);
        assert!(classes.all(|class| class.expected.is_finite()), "{numbers:?}");
    }
    assert_eq!(analyze_bytes(&[], View::Auto).unwrap().density, None);
    assert_eq!(analyze_list(&[i128::MIN, i128::MAX]).unwrap_err().kind(), ErrorKind::InvalidInput);
    let odd = analyze_bytes(&[0; 3], View::Ints(IntType::U16, ByteOrder::Big));
    assert_eq!(odd.unwrap_err().kind(), ErrorKind::InvalidInput);
}
