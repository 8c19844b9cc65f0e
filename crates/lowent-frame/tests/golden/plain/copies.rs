//! The methods 27 and 28 of Integers.

use super::input::Input;
use super::integers::inner;
use super::{Form, Result, require};

pub(super) fn read(input: &mut Input, n: usize, width: u32, method: u8) -> Result<Vec<u64>> {
    let k = input.at_most(n * width as usize / 64, "too many copies")?;
    if k == 0 {
        input.met.insert((Form::Empty, method));
    }
    let skips = inner(input, k, 32, method)?;
    let lengths = inner(input, k, 32, method)?;
    let distances = inner(input, k, 32, method)?;
    let m = k as u64 + lengths.iter().sum::<u64>();
    require(m + skips.iter().sum::<u64>() <= n as u64, "a copy passes the end")?;
    let m = m as usize;
    let mut literals = inner(input, n - m, width, method)?.into_iter();
    let corrections = if method == 28 { inner(input, m, width, method)? } else { vec![0; m] };
    let mut corrections = corrections.into_iter();

    let mut x = Vec::new();
    for ((skip, length), distance) in skips.into_iter().zip(lengths).zip(distances) {
        x.extend(literals.by_ref().take(skip as usize));
        require(distance < x.len() as u64, "a copy starts before the first integer")?;
        for correction in corrections.by_ref().take(length as usize + 1) {
            x.push(x[x.len() - 1 - distance as usize] ^ correction);
        }
    }
    x.extend(literals);
    Ok(x)
}
