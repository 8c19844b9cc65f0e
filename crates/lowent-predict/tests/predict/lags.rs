//! Finding rows and channels.

use lowent_predict::find_lags;
use lowent_testkit::{Source, on_every_isa};

#[test]
fn rows_and_channels_are_found_and_noise_has_none() {
    let source = &mut Source::new(1);
    for (channels, width) in [(1, 17), (1, 1000), (1, 4096), (1, 8192), (3, 500)] {
        let mut level = 0;
        let profile = Vec::from_iter((0..width).map(|_| {
            level += source.below(21) as i64 - 10;
            level
        }));
        let mut value = |at: usize| {
            profile[at / channels % width]
                + (at % channels * 900 + at / channels / width) as i64
                + source.below(3) as i64
        };
        let values = Vec::from_iter((0..200_000).map(|at| value(at) as u16));
        let expected = if channels == 1 { vec![width] } else { vec![channels, channels * width] };
        assert_eq!(on_every_isa(|| find_lags(&values)), expected);
    }
    for len in [0, 1, 9, 100, 100_000] {
        assert_eq!(find_lags(&source.bytes(len)), []);
        assert_eq!(find_lags(&vec![3u32; len]), []);
    }
    assert_eq!(find_lags(&source.geometric(0.3, 100_000)), []);
}
