//! The form Integers.

use super::input::Input;
use super::integer_model::Shape;
use super::{Form, Result, require, sequence, tunstall, unzigzag};

/// Reads `n` integers of `width` bits, as unsigned.
pub(super) fn read(input: &mut Input, n: usize, width: u32) -> Result<Vec<u64>> {
    match input.method(Form::Integers)? {
        0 => (0..n).map(|_| input.little_endian(width as usize / 8)).collect(),
        method @ 1..=6 => differences(input, n, width, method),
        7 => runs(input, n, width),
        8 => {
            require(width == 8, "a Tunstall block of wide integers")?;
            let bytes = input.counted(|input| tunstall::bytes(input, n))?;
            Ok(bytes.into_iter().map(u64::from).collect())
        }
        9 => Ok(vec![wrap(field(input, width)?, width); n]),
        10 => palette(input, n, width),
        11 => scaled(input, n, width),
        _ => Err("an unknown method of integers"),
    }
}

fn differences(input: &mut Input, n: usize, width: u32, method: u8) -> Result<Vec<u64>> {
    let d = usize::from(method - 1) / 2;
    require(d <= n, "more fields than integers")?;
    let mut x = Vec::new();
    let mut sum_of_fields = 0;
    for _ in 0..d {
        sum_of_fields += field(input, width)?;
        x.push(wrap(sum_of_fields, width));
    }
    let base = field(input, width)?;
    let shape = if method % 2 == 1 { Shape::Plain } else { Shape::Signed };
    for v in sequence::read(input, n - d, shape)? {
        require(u128::from(v) < 1 << width, "a difference is too wide")?;
        let r = base + if shape == Shape::Signed { unzigzag(v) } else { v.into() };
        let back = |steps: usize| i128::from(x[x.len() - steps]);
        let predicted = match d {
            0 => 0,
            1 => back(1),
            _ => 2 * back(1) - back(2),
        };
        x.push(wrap(predicted + r, width));
    }
    Ok(x)
}

fn runs(input: &mut Input, n: usize, width: u32) -> Result<Vec<u64>> {
    let k = input.at_most(n, "more runs than integers")?;
    require(k > 0, "no runs")?;
    require(!matches!(input.rest.first(), Some(7 | 10 | 11)), "runs nested too deep")?;
    let values = read(input, k, width)?;
    let lengths = sequence::read(input, k, Shape::Plain)?;
    let mut integers = Vec::new();
    for (value, length) in values.into_iter().zip(lengths) {
        require(length < (n - integers.len()) as u64, "the runs are too long")?;
        integers.extend(vec![value; length as usize + 1]);
    }
    require(integers.len() == n, "the runs are too short")?;
    Ok(integers)
}

fn palette(input: &mut Input, n: usize, width: u32) -> Result<Vec<u64>> {
    let k = input.at_most(256, "too large a palette")?;
    let entries =
        (0..k).map(|_| Ok(wrap(field(input, width)?, width))).collect::<Result<Vec<_>>>()?;
    require(!matches!(input.rest.first(), Some(10 | 11)), "a palette nested too deep")?;
    let entry = |index| entries.get(index as usize).copied().ok_or("an index past the palette");
    read(input, n, 8)?.into_iter().map(entry).collect()
}

fn scaled(input: &mut Input, n: usize, width: u32) -> Result<Vec<u64>> {
    let (offset, factor) = (field(input, width)?, input.varint()?);
    require(u128::from(factor) < 1 << width, "a factor is too wide")?;
    require(input.rest.first() != Some(&11), "scaled twice")?;
    let integer = |multiple| wrap(offset + i128::from(factor.wrapping_mul(multiple)), width);
    Ok(read(input, n, width)?.into_iter().map(integer).collect())
}

fn field(input: &mut Input, width: u32) -> Result<i128> {
    let value = input.varint()?;
    require(u128::from(value) < 1 << width, "a field is too wide")?;
    Ok(unzigzag(value))
}

fn wrap(value: i128, width: u32) -> u64 {
    value.rem_euclid(1 << width) as u64
}
