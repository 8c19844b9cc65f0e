//! The predictors and the maps of floats, in each width. The stream is residuals, as little-endian words.

use crate::case::Case;
use lowent_kernels::{Cursor, Lane};
use lowent_predict::{
    Blend, Decimals, Differences, Float, Linear, Neighbours, Predictor, find_lags, order_floats,
};

const WIDTHS: u8 = 4;
pub(crate) const PICKS: u8 = 5 * WIDTHS;

pub(crate) fn run(case: Case) -> Option<()> {
    match case.pick % WIDTHS {
        0 => run_as::<u8>(case),
        1 => run_as::<u16>(case),
        2 => run_as::<u32>(case),
        _ => run_as::<u64>(case),
    }
}

fn run_as<T: Lane>(case: Case) -> Option<()> {
    let [near, far, choice, ..] = case.knobs.map(usize::from);
    // One lag may be of any size.
    let any = if choice & 1 == 0 { far } else { case.word as usize };
    let lags = [near % 8, any, far % 32];
    match case.pick / WIDTHS {
        0 => with_predictor::<T>(case, Differences::new(&lags[..1 + choice / 2 % 3]).ok()?),
        1 => {
            let blend = if choice & 2 == 0 { Blend::Mean } else { Blend::Median };
            with_predictor::<T>(case, Neighbours::new(blend, lags[0], any).ok()?)
        }
        2 => {
            let channels = 1 + choice / 2 % 4;
            let weight = |at| case.word.rotate_left(7 * at as u32) as i32 >> (near / 8);
            let weights: Vec<i32> = (0..channels * lags.len()).map(weight).collect();
            with_predictor::<T>(case, Linear::new(channels, &lags, &weights).ok()?)
        }
        3 => with_map::<T>(case, |_| {}, |values| fit(values, 1 + choice / 2 % 4, &lags)),
        _ => {
            let kept_bits = near as u32 % 66;
            check_decimals(Decimals::new(far as u32 % 32).ok()?, case.word);
            let order = |bits: &mut [T]| order_floats(bits, kept_bits);
            with_map(case, order, order)
        }
    }
}

/// A fit to any values gives them back, and so do the lags that are found in them.
fn fit<T: Lane>(values: &[T], channels: usize, lags: &[usize]) {
    fn check<T: Lane>(predictor: impl Predictor, values: &[T]) {
        let mut restored = predictor.residuals(values);
        predictor.restore(&mut restored);
        assert!(restored == values, "no round trip");
    }
    if let Ok(linear) = Linear::fit(values, channels, lags, channels) {
        check(linear, values);
    }
    check(Differences::new(&find_lags(values)).unwrap(), values);
}

/// Whatever integer stands for a float gives exactly that float back.
fn check_decimals(decimals: Decimals, word: u64) {
    fn check<F: Float>(decimals: Decimals, float: F, whole: i64, bits: fn(F) -> u64) {
        for float in [float, decimals.to_float(whole)] {
            let back = decimals.to_integer(float).map(|whole| decimals.to_float(whole));
            assert!(back.is_none_or(|back| bits(back) == bits(float)));
        }
    }
    check(decimals, f64::from_bits(word), word.cast_signed(), f64::to_bits);
    check(decimals, f32::from_bits(word as u32), (word as i32).into(), |float| {
        float.to_bits().into()
    });
}

fn with_predictor<T: Lane>(case: Case, predictor: impl Predictor) -> Option<()> {
    with_map::<T>(
        case,
        |values| values.copy_from_slice(&predictor.residuals(values)),
        |residuals| predictor.restore(residuals),
    )
}

fn with_map<T: Lane>(case: Case, apply: impl Fn(&mut [T]), undo: impl Fn(&mut [T])) -> Option<()> {
    let (count, size) = (case.count, size_of::<T>());
    case.round_trip(
        |source| {
            source.signal(8, count).into_iter().map(|level| T::truncate(level.into())).collect()
        },
        |values: &Vec<T>, out| {
            let mut words = values.clone();
            apply(&mut words);
            words.into_iter().for_each(|word| out.extend(&word.into().to_le_bytes()[..size]));
        },
        |stream| {
            let bytes = Cursor::new(stream).take((count * size) as u64)?;
            let word =
                |bytes: &[u8]| bytes.iter().rfold(0, |high, &byte| high << 8 | u64::from(byte));
            let mut values: Vec<T> = bytes.chunks(size).map(word).map(T::truncate).collect();
            undo(&mut values);
            Ok((values, bytes.len()))
        },
    )
}
