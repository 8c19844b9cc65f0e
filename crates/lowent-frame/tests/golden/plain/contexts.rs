//! The methods 29 and 30 of Integers.

use super::input::Input;
use super::integer_model::Shape;
use super::integers::{field, lag, wrap};
use super::{Form, Result, require, sequence, unzigzag};

pub(super) fn read(input: &mut Input, n: usize, width: u32, method: u8) -> Result<Vec<u64>> {
    let base = field(input, width)?;
    let (shift, t, c) = (input.byte()?, input.byte()?, input.byte()?);
    require(u32::from(shift) < width, "a context's shift is too large")?;
    require((1..=8).contains(&t), "a bad number of lags")?;
    require((2..=64).contains(&c), "a bad number of contexts")?;
    let lags = (0..t).map(|_| lag(input, n)).collect::<Result<Vec<_>>>()?;
    let bounds = (1..c).map(|_| input.varint()).collect::<Result<Vec<_>>>()?;
    require(bounds.iter().all(|&bound| bound < 1 << 16), "a bound is too large")?;
    require(bounds.is_sorted_by(|a, b| a < b), "the bounds do not increase")?;

    let shape = if method == 30 { Shape::Signed } else { Shape::Plain };
    let mut streams = Vec::new();
    for count in counts(input, n, c)? {
        if count == 0 {
            input.met.insert((Form::Empty, method));
        }
        let stream = sequence::read(input, count, shape, width)?;
        require(
            stream.iter().all(|&v| u128::from(v) < 1 << width),
            "a stream's value is too wide",
        )?;
        streams.push(stream.into_iter());
    }

    let mut v: Vec<u64> = Vec::new();
    for i in 0..n {
        let term = |&lag: &usize| if i < lag { 0 } else { (v[i - lag] >> shift).min(1023) };
        let measure: u64 = lags.iter().map(term).sum();
        let context = bounds.iter().filter(|&&bound| bound <= measure).count();
        v.push(streams[context].next().ok_or("a stream runs out")?);
    }
    let integer = |v| wrap(base + if method == 30 { unzigzag(v) } else { v.into() }, width);
    Ok(v.into_iter().map(integer).collect())
}

/// The counts of `c` streams, of which the last has the rest of `n`.
fn counts(input: &mut Input, n: usize, c: u8) -> Result<Vec<usize>> {
    let (mut counts, mut rest) = (Vec::new(), n);
    for _ in 1..c {
        let count = input.at_most(rest, "the streams have more values than n")?;
        counts.push(count);
        rest -= count;
    }
    counts.push(rest);
    Ok(counts)
}
