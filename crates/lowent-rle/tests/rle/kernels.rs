//! The run kernels against their plain definitions.

use lowent_rle::internal::{count_runs, fill_runs, split_runs};
use lowent_testkit::{Source, on_every_isa};

fn check(bytes: &[u8]) {
    let expected: (Vec<u8>, Vec<u32>) =
        bytes.chunk_by(u8::eq).map(|run| (run[0], run.len() as u32 - 1)).unzip();
    on_every_isa(|| {
        let mut runs = (vec![7; 100], vec![7; 3]);
        split_runs(bytes, &mut runs.0, &mut runs.1);
        assert!(runs == expected, "{} bytes", bytes.len());
        assert_eq!(count_runs(bytes), expected.0.len());
        let mut out = vec![0xee; bytes.len()];
        fill_runs(&runs.0, &runs.1, &mut out).unwrap();
        assert!(out == bytes);
    });
}

#[test]
fn every_length_and_density_round_trips() {
    let mut source = Source::new(1);
    for repeat in [0.0, 0.5, 0.8, 0.88, 0.98, 0.9999, 1.0] {
        let bytes: Vec<u8> =
            source.letters(repeat, 40_000).iter().map(|letter| letter.wrapping_mul(32)).collect();
        (0..300).chain(8190..8196).chain([bytes.len()]).for_each(|len| check(&bytes[..len]));
    }
}

#[test]
fn runs_that_disagree_with_the_length_are_errors() {
    let cause = |values: &[u8], lengths: &[u32], len| {
        on_every_isa(|| fill_runs(values, lengths, &mut vec![0; len])).unwrap_err().to_string()
    };
    assert!(cause(&[1, 2], &[3, 6], 10).contains("overshoot"));
    assert!(cause(&[1, 2], &[3, 4], 10).contains("fall short"));
    assert!(cause(&[1, 2], &[u32::MAX, 10], 10).contains("overshoot"));
    assert!(cause(&[1; 32], &[u32::MAX; 32], 1000).contains("overshoot"));
    assert!(cause(&[1; 64], &[4; 64], 319).contains("overshoot"));
    assert!(cause(&[1; 64], &[4; 64], 321).contains("fall short"));
    assert!(cause(&[1], &[4, 4], 10).contains("as many"));
}
