//! The methods 17 to 20 of Integers.

use super::input::Input;
use super::integers::{inner, lag, wrap};
use super::{Result, require, signed};

pub(super) fn read(input: &mut Input, n: usize, width: u32, method: u8) -> Result<Vec<u64>> {
    match method {
        17 => axes(input, n, width),
        20 => linear(input, n, width),
        _ => mean_or_median(input, n, width, method),
    }
}

fn axes(input: &mut Input, n: usize, width: u32) -> Result<Vec<u64>> {
    let c = input.byte()?;
    require((1..=6).contains(&c), "a bad number of axes")?;
    let lags = (0..c).map(|_| lag(input, n)).collect::<Result<Vec<_>>>()?;
    let mut x = inner(input, n, width, 17)?;
    for lag in lags {
        for i in lag..n {
            x[i] = wrap(i128::from(x[i]) + i128::from(x[i - lag]), width);
        }
    }
    Ok(x)
}

fn mean_or_median(input: &mut Input, n: usize, width: u32, method: u8) -> Result<Vec<u64>> {
    let (left, up) = (lag(input, n)?, lag(input, n)?);
    let s = |v| signed(wrap(v, width), width);
    let mut x = Vec::new();
    for r in inner(input, n, width, method)? {
        let [a, b, c] = [left, up, left + up].map(|lag| back(&x, lag));
        let mut three = [0, s(b - a), s(b - c)];
        three.sort();
        let g = match method {
            _ if x.len() < left + up => 0,
            18 => s(b - a).div_euclid(2),
            _ => three[1],
        };
        x.push(wrap(i128::from(r) + a + g, width));
    }
    Ok(x)
}

fn linear(input: &mut Input, n: usize, width: u32) -> Result<Vec<u64>> {
    let c = input.at_most(64, "too many channels")?;
    let t = input.at_most(64, "too many lags")?;
    require(c > 0 && t > 0, "no channels or no lags")?;
    let anchor = lag(input, n)?;
    let lags = (0..t).map(|_| lag(input, n)).collect::<Result<Vec<_>>>()?;
    let weights = inner(input, c * t, 32, 20)?;
    let mut r = vec![0; n];
    let places = (0..c).flat_map(|channel| (channel..n).step_by(c));
    for (i, residual) in places.zip(inner(input, n, width, 20)?) {
        r[i] = residual;
    }

    let mut x = Vec::new();
    for (i, r) in r.into_iter().enumerate() {
        let a = back(&x, anchor);
        let mut sum = 0;
        if i >= anchor && lags.iter().all(|&lag| i >= lag) {
            let term = |(&lag, &weight): (&usize, &u64)| {
                signed(weight, 32) * signed(wrap(back(&x, lag) - a, width), width)
            };
            let terms = lags.iter().zip(&weights[i % c * t..]).map(term);
            sum = signed(wrap(2048 + terms.sum::<i128>(), 64), 64);
        }
        x.push(wrap(i128::from(r) + a + sum.div_euclid(4096), width));
    }
    Ok(x)
}

/// The integer that lies `lag` before the next one.
fn back(x: &[u64], lag: usize) -> i128 {
    x.len().checked_sub(lag).map_or(0, |i| x[i].into())
}
