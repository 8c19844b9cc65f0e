//! The methods 21, 22 and 32 of Integers.

use super::input::Input;
use super::integers::{inner, marked, wrap};
use super::{Form, Result, require, signed};

pub(super) fn ordered(input: &mut Input, n: usize, width: u32) -> Result<Vec<u64>> {
    let z = input.byte()?;
    require(u32::from(z) < width, "too many low bits are kept")?;
    input.met.insert((Form::KeptBits, z.min(1)));
    let top = 1 << (width - 1);
    let float = |y| if y >= top { y ^ (top - (1 << z)) } else { y };
    Ok(inner(input, n, width, 21)?.into_iter().map(float).collect())
}

pub(super) fn decimals(input: &mut Input, n: usize, width: u32) -> Result<Vec<u64>> {
    require(width >= 32, "decimals of narrow integers")?;
    let p = input.byte()?;
    require(p <= 22, "too many decimal places")?;
    let float = |y| {
        let quotient = signed(y, width) as f64 / 10u128.pow(p.into()) as f64;
        if width == 32 { (quotient as f32).to_bits().into() } else { quotient.to_bits() }
    };
    let misfits = marked(input, n, width, 22)?;
    let pairs = misfits.into_iter().zip(inner(input, n, width, 22)?);
    Ok(pairs.map(|(misfit, y)| misfit.unwrap_or(float(y))).collect())
}

pub(super) fn steps(input: &mut Input, n: usize, width: u32) -> Result<Vec<u64>> {
    require(width >= 32, "steps of narrow integers")?;
    let step = f64::from_bits(input.little_endian(8)?);
    let offset = f64::from_bits(input.little_endian(8)?);
    require(step.is_finite() && offset.is_finite(), "a step or its offset is not finite")?;
    let float = |(y, correction)| {
        // Rust never fuses a multiplication with an addition.
        let sum = signed(y, width) as f64 * step + offset;
        let bits = if width == 32 { (sum as f32).to_bits().into() } else { sum.to_bits() };
        wrap(i128::from(bits) + i128::from(correction), width)
    };
    let corrections = inner(input, n, width, 32)?;
    let misfits = marked(input, n, width, 32)?;
    let floats = inner(input, n, width, 32)?.into_iter().zip(corrections).map(float);
    Ok(misfits.into_iter().zip(floats).map(|(misfit, float)| misfit.unwrap_or(float)).collect())
}
