//! The methods 21 and 22 of Integers.

use super::input::Input;
use super::integers::{inner, marked};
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
