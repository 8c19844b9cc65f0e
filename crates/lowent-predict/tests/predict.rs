//! Each transform beside its plain definition, in every width and on every instruction set.

use lowent_predict::{
    Blend, Decimals, Differences, Linear, Neighbours, Predictor, Unsigned, find_lags, order_floats,
};
use lowent_testkit::{Source, on_every_isa};

/// The value `lag` before `at`, if there is one.
type Past<'a> = &'a dyn Fn(usize) -> Option<i128>;

/// `step` read as a signed integer of `bits` bits.
fn signed(step: i128, bits: u32) -> i128 {
    step << (128 - bits) >> (128 - bits)
}

fn check(predictor: &impl Predictor, plain_guess: impl Fn(Past, usize, u32) -> i128) {
    fn in_width<T: Unsigned>(
        predictor: &impl Predictor,
        plain_guess: &dyn Fn(Past, usize, u32) -> i128,
    ) {
        for len in [0, 1, 5, 63, 64, 200, 1500] {
            let (mut source, bits) = (Source::new(len as u64), 8 * size_of::<T>() as u32);
            let values: Vec<T> = (0..len).map(|_| T::truncate(source.any_magnitude(64))).collect();
            let plain = |at: usize| {
                let past = |lag: usize| {
                    at.checked_sub(lag).map(|earlier| i128::from(values[earlier].into()))
                };
                values[at].minus(T::truncate(plain_guess(&past, at, bits) as u64))
            };
            on_every_isa(|| {
                let mut residuals = predictor.residuals(&values);
                assert!(residuals == Vec::from_iter((0..len).map(plain)), "{len} of {bits} bits");
                predictor.restore(&mut residuals);
                assert!(residuals == values, "{len} of {bits} bits");
            });
        }
    }
    in_width::<u8>(predictor, &plain_guess);
    in_width::<u16>(predictor, &plain_guess);
    in_width::<u32>(predictor, &plain_guess);
    in_width::<u64>(predictor, &plain_guess);
}

#[test]
fn differences_are_the_alternating_sum_over_subsets_of_their_lags() {
    for lags in
        [&[][..], &[1], &[2], &[3, 3], &[12], &[1, 1], &[1, 70], &[1, 10, 300], &[usize::MAX]]
    {
        check(&Differences::new(lags).unwrap(), |past, _, _| {
            let term = |subset: u32| {
                let lag =
                    (0..lags.len()).filter(|&at| subset >> at & 1 == 1).map(|at| lags[at]).sum();
                past(lag).unwrap_or(0) * if subset.count_ones() % 2 == 1 { 1 } else { -1 }
            };
            (1..1 << lags.len()).map(term).sum()
        });
    }
}

#[test]
fn neighbours_give_their_mean_or_median() {
    for blend in [Blend::Mean, Blend::Median] {
        for (left, up) in [(1, 1), (1, 2), (1, 37), (3, 111), (50, 2), (1, usize::MAX)] {
            check(&Neighbours::new(blend, left, up).unwrap(), |past, _, bits| {
                let (Some(corner), Some(up), Some(left)) =
                    (past(left.saturating_add(up)), past(up), past(left))
                else {
                    return past(left).unwrap_or(0);
                };
                let mut steps = [0, signed(up - left, bits), signed(up - corner, bits)];
                let half = steps[1].div_euclid(2);
                steps.sort_unstable();
                left + if blend == Blend::Mean { half } else { steps[1] }
            });
        }
    }
}

#[test]
fn linear_prediction_is_the_rounded_weighted_sum() {
    let (lags, weights) = ([1, 3, 40], [4096, -1000, 77, i32::MIN, i32::MAX, 0]);
    check(&Linear::new(2, &lags, &weights).unwrap(), |past, at, bits| {
        let anchor = past(2).unwrap_or(0);
        let term = |tap: usize| {
            Some(signed(past(lags[tap])? - anchor, bits) * i128::from(weights[at % 2 * 3 + tap]))
        };
        (0..3)
            .map(term)
            .sum::<Option<i128>>()
            .map_or(anchor, |sum| anchor + signed(sum + 2048, 64).div_euclid(4096))
    });
}

#[test]
fn a_fit_finds_a_channel_that_is_the_difference_of_two_others() {
    let (mut source, mut pair) = (Source::new(1), [0u16; 2]);
    let frames = (0..3000).flat_map(|_| {
        pair = pair.map(|level| level.wrapping_add(source.below(41) as u16).wrapping_sub(20));
        [pair[0], pair[1], pair[1].wrapping_sub(pair[0])]
    });
    let values: Vec<u16> = frames.collect();
    let residuals = Linear::fit(&values, 3, 3, &[1, 2, 4, 5, 6]).unwrap().residuals(&values);
    assert!(residuals[8..].iter().step_by(3).all(|&residual| residual == 0));
}

#[test]
fn bad_parameters_are_refused() {
    assert!(Differences::new(&[1, 0]).is_err() && Neighbours::new(Blend::Mean, 0, 5).is_err());
    assert!(Linear::new(1, &[], &[]).is_err() && Linear::new(1, &[], &[1]).is_err());
    assert!(Linear::new(1, &[2, 3], &[1]).is_err() && Linear::new(0, &[2], &[1]).is_err());
    assert!(Linear::fit(&[1u8], 0, 1, &[2]).is_err() && Decimals::new(23).is_err());
    assert_eq!(Linear::fit(&[7u8; 3], 2, 1, &[9]).unwrap().weights(), [0, 0]);
}

#[test]
fn ordering_floats_follows_their_total_order_and_undoes_itself() {
    let mut source = Source::new(1);
    let mut floats =
        Vec::from_iter((0..1000).map(|_| f64::from_bits(source.word())).chain([0.0, -0.0]));
    floats.sort_by(f64::total_cmp);
    let mut bits = Vec::from_iter(floats.iter().map(|float| float.to_bits()));
    order_floats(&mut bits, 0);
    assert!(bits.is_sorted_by_key(|word| word.cast_signed()));
    order_floats(&mut bits, 0);
    assert!(bits.iter().zip(floats).all(|(&word, float)| word == float.to_bits()));
}

#[test]
fn decimals_are_what_parsing_their_text_gives() {
    let mut source = Source::new(1);
    for places in 0..=9 {
        let (decimals, number) =
            (Decimals::new(places).unwrap(), source.below(2_000_000) as i64 - 1_000_000);
        let text = format!("{number}e-{places}");
        assert_eq!(
            decimals.to_integer(text.parse::<f64>().unwrap().to_bits()),
            Some(number as u64)
        );
        assert_eq!(
            decimals.to_integer(text.parse::<f32>().unwrap().to_bits()),
            Some(number as u32)
        );
        for misfit in [-0.0, f64::NAN, f64::INFINITY, 1e300, 5e-324] {
            assert_eq!(decimals.to_integer(f64::to_bits(misfit)), None);
        }
    }
}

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
