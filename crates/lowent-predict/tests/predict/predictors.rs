//! Each predictor beside its plain definition, in every width and on every instruction set.

use lowent_kernels::Lane;
use lowent_predict::{Blend, Differences, Linear, Neighbours, Predictor};
use lowent_testkit::{Source, on_every_isa};

/// The value `lag` before `at`, if there is one.
type Past<'a> = &'a dyn Fn(usize) -> Option<i128>;

/// `step` read as a signed integer of `bits` bits.
fn signed(step: i128, bits: u32) -> i128 {
    step << (128 - bits) >> (128 - bits)
}

fn check(predictor: &impl Predictor, plain_guess: impl Fn(Past, usize, u32) -> i128) {
    fn in_width<T: Lane>(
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
    let residuals = Linear::fit(&values, 3, &[1, 2, 4, 5, 6], 3).unwrap().residuals(&values);
    assert!(residuals[8..].iter().step_by(3).all(|&residual| residual == 0));
}
