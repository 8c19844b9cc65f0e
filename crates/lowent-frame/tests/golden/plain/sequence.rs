//! The form Sequence.

use super::input::Input;
use super::integer_model::{self, Shape};
use super::{Form, Result, narrow, require, split, tree, unzigzag};

/// Reads `n` numbers. If they are a tree, its model must give only values below 2^`width`.
pub(super) fn read(input: &mut Input, n: usize, shape: Shape, width: u32) -> Result<Vec<u64>> {
    nested(input, n, shape, width, 0)
}

/// Reads a sequence that lies inside `depth` sparse ones.
fn nested(input: &mut Input, n: usize, shape: Shape, width: u32, depth: u8) -> Result<Vec<u64>> {
    if n == 0 {
        return Ok(Vec::new());
    }
    match input.method(Form::Sequence)? {
        0 => Ok(vec![input.varint()?; n]),
        1 => golomb(input, n),
        2 => exp_golomb(input, n),
        3 => sparse(input, n, depth),
        4 => {
            require(n <= 1 << 21, "too many values for arithmetic coding")?;
            input.counted(|input| integer_model::read(input, n, shape))
        }
        method @ 5..=25 => partitioned(input, n, 1 << (method - 1)),
        26 if input.version >= 2 => tree::sequence(input, n, width),
        _ => Err("an unknown method of a sequence"),
    }
}

fn golomb(input: &mut Input, n: usize) -> Result<Vec<u64>> {
    let m = input.varint()?;
    require(m > 0, "m is 0")?;
    split::read(input, &vec![m; n])
}

fn exp_golomb(input: &mut Input, n: usize) -> Result<Vec<u64>> {
    let k = u32::from(input.byte()?);
    require(k <= 63, "k is above 63")?;
    input.padded(|bits| {
        let codeword = |_| {
            let z = bits.unary(64 - k)?;
            narrow((1 << (z + k)) + bits.field(z + k)? - (1 << k))
        };
        (0..n).map(codeword).collect()
    })
}

fn sparse(input: &mut Input, n: usize, depth: u8) -> Result<Vec<u64>> {
    require(depth < 2, "sparse sequences nest too deeply")?;
    input.met.insert((Form::SparseDepth, depth));
    let k = input.at_most(n / 2, "a sparse sequence is too dense")?;
    let gaps = nested(input, k, Shape::Plain, 32, depth + 1)?;
    let values = nested(input, k, Shape::Plain, 64, depth + 1)?;
    let mut numbers = Vec::new();
    for (gap, value) in gaps.into_iter().zip(values) {
        require(gap < (n - numbers.len()) as u64, "a position is outside its sequence")?;
        numbers.extend(vec![0; gap as usize]);
        numbers.push(narrow(u128::from(value) + 1)?);
    }
    numbers.resize(n, 0);
    Ok(numbers)
}

fn partitioned(input: &mut Input, n: usize, partition_len: usize) -> Result<Vec<u64>> {
    let mut divisors = Vec::new();
    let mut rung = 0;
    for step in golomb(input, n.div_ceil(partition_len))? {
        rung += unzigzag(step);
        let m = match rung {
            ..0 | 127.. => return Err("a rung is out of range"),
            0 => 1,
            _ if rung % 2 == 1 => 1 << ((rung + 1) / 2),
            _ => 3 << (rung / 2 - 1),
        };
        divisors.resize(n.min(divisors.len() + partition_len), m);
    }
    split::read(input, &divisors)
}
