//! The form Bits.

use super::input::Input;
use super::{Form, Result, image, positions, require, ryabko, tree, tunstall};

pub(super) struct Rows {
    pub(super) width: usize,
    /// The bits of a row with its padding.
    pub(super) stride: usize,
}

pub(super) fn read(input: &mut Input, n: usize, rows: Option<Rows>) -> Result<Vec<bool>> {
    match input.method(Form::Bits)? {
        0 => unpack(input.take(n.div_ceil(8))?, n),
        method @ (1 | 2) => Ok(vec![method == 2; n]),
        method @ (3 | 4) => {
            let mut bits = vec![method == 4; n];
            for position in positions::of_bitmap(input, n)? {
                bits[position as usize] = method == 3;
            }
            Ok(bits)
        }
        5 => input.counted(|input| tunstall::bits(input, n)),
        6 => input.counted(|input| ryabko::read(input, n)),
        7 => {
            let Rows { width, stride } = rows.ok_or("an image where the bits are not in rows")?;
            let mut rows = input.counted(|input| image::read(input, width, n / stride))?;
            rows.iter_mut().for_each(|row| row.resize(stride, false));
            Ok(rows.concat())
        }
        8 if input.version >= 2 => unpack(&tree::bytes(input, n.div_ceil(8))?, n),
        9 if input.version >= 2 => own_rows(input, n),
        _ => Err("an unknown method of bits"),
    }
}

fn own_rows(input: &mut Input, n: usize) -> Result<Vec<bool>> {
    require(!input.in_fork, "an image inside a fork")?;
    let width = input.at_most(n, "a row is longer than the bits")?;
    require(width > 0, "rows have no width")?;
    let mut pixels = input.counted(|input| image::read(input, width, n.div_ceil(width)))?.concat();
    require(!pixels.split_off(n).contains(&true), "a pixel after the last bit is 1")?;
    Ok(pixels)
}

fn unpack(bytes: &[u8], n: usize) -> Result<Vec<bool>> {
    let bit = |i: usize| bytes[i / 8] >> (7 - i % 8) & 1 == 1;
    require(!(n..8 * bytes.len()).any(bit), "padding is not zero")?;
    Ok((0..n).map(bit).collect())
}
