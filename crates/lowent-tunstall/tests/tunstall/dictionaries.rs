//! Which words a dictionary has.

use crate::plain::Plain;
use lowent_tunstall::{ErrorKind, Halting, Tunstall};
use proptest::prelude::*;

fn letters(words: impl Iterator<Item = Vec<u8>>) -> String {
    let text = |word: Vec<u8>| word.iter().map(|symbol| char::from(b'a' + symbol)).collect();
    words.map(text).collect::<Vec<String>>().join(" ")
}

#[test]
fn both_dictionaries_of_the_lecture() {
    let designed = Tunstall::new(&[7, 2, 1], 3, Halting::Spare).unwrap();
    assert_eq!(letters(designed.words()), "aaa aab aac ab ac b c");
    let first = Tunstall::new(&[1, 2, 7], 3, Halting::Spare).unwrap();
    assert_eq!(letters(first.words()), "a b ca cb cca ccb ccc");
    assert_eq!(letters(first.tails()), "c cc");
    let input = b"abccacbccc".map(|letter| letter - b'a');
    assert_eq!(first.codewords(&input).unwrap(), [0b000, 0b001, 0b100, 0b011, 0b110]);
    assert_eq!(first.codewords(&[2, 2]).unwrap(), [0b111, 1]);
}

#[test]
fn ties_go_to_the_lexicographically_first() {
    let words = |halting| letters(Tunstall::new(&[1, 1], 2, halting).unwrap().words());
    assert_eq!(words(Halting::Spare), "aa ab b");
    assert_eq!(words(Halting::Full), "aa ab ba bb");
    // aa, b and c all have probability 1/4.
    let code = Tunstall::new(&[2, 1, 1], 3, Halting::Spare).unwrap();
    assert_eq!(letters(code.words()), "aaa aab aac ab ac b c");
}

#[test]
fn impossible_codes_are_refused() {
    let cases: [(&[u64], u32); 8] = [
        (&[], 8),
        (&[1, 0], 8),
        (&[0, 0], 8),
        (&[1, 1], 0),
        (&[1, 1], 17),
        (&[1, 1], 1),
        (&[1; 256], 8),
        (&[1; 257], 16),
    ];
    for (weights, width) in cases {
        let error = Tunstall::new(weights, width, Halting::Spare).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidParameter, "{weights:?} {width}");
    }
}

#[cfg(feature = "exact")]
#[test]
fn exact_rates() {
    let code = Tunstall::new(&[7, 0, 2, 1], 3, Halting::Spare).unwrap();
    let rate = |weights: &[u64]| code.exact_rate(weights).map(|rate| rate.to_string());
    assert_eq!(rate(&[70, 0, 20, 10]).unwrap(), "100/73");
    assert_eq!(rate(&[1]).unwrap(), "1");
    assert!(rate(&[7, 1, 2, 1]).is_err() && rate(&[0, 0]).is_err() && rate(&[]).is_err());
    let skewed = [1 << 40, 1];
    assert!(Tunstall::new(&skewed, 10, Halting::Full).unwrap().exact_rate(&skewed).is_err());
}

/// Expands the likeliest leaf, in floating point, and returns the leaves' number and mean length.
fn lecture_algorithm(p: &[f64], most_leaves: usize) -> (usize, f64) {
    let mut leaves: Vec<(f64, f64)> = p.iter().map(|&p| (p, 1.0)).collect();
    while leaves.len() + p.len() - 1 <= most_leaves {
        let best = (0..leaves.len()).max_by(|&a, &b| leaves[a].0.total_cmp(&leaves[b].0)).unwrap();
        let (mass, len) = leaves.swap_remove(best);
        leaves.extend(p.iter().map(|p| (mass * p, len + 1.0)));
    }
    (leaves.len(), leaves.iter().map(|(mass, len)| mass * len).sum())
}

proptest! {
    #![proptest_config(crate::seeded(150))]

    #[test]
    fn words_are_as_long_as_the_lectures(
        weights in prop::collection::vec(prop_oneof![1..5u64, 1..2000u64], 2..8),
        width in 3..10u32,
        full: bool,
    ) {
        let halting = if full { Halting::Full } else { Halting::Spare };
        let code = Tunstall::new(&weights, width, halting).unwrap();
        let total: u64 = weights.iter().sum();
        let p: Vec<f64> = weights.iter().map(|&weight| weight as f64 / total as f64).collect();
        let (count, mean) = lecture_algorithm(&p, (1 << width) - usize::from(!full));
        let mass = |word: &[u8]| word.iter().map(|&symbol| p[usize::from(symbol)]).product::<f64>();
        let ours: f64 = code.words().map(|word| mass(&word) * word.len() as f64).sum();
        prop_assert_eq!(code.words().len(), count);
        prop_assert!((ours / mean - 1.0).abs() < 1e-7, "{} against {}", ours, mean);

        let plain = Plain::of(&code);
        prop_assert!(code.words().eq(plain.words) && code.tails().eq(plain.tails));
        let mut stored = Vec::new();
        code.write_dictionary(&mut stored);
        prop_assert_eq!(Tunstall::read_dictionary(&stored), Ok((code, stored.len())));
    }
}
