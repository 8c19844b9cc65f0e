//! The form Bytes.

use super::bits::{self, Rows};
use super::input::Input;
use super::{Form, Result, integers, require};

pub(super) fn read(input: &mut Input, n: usize) -> Result<Vec<u8>> {
    match input.method(Form::View)? {
        0 => Ok(pack(&bits::read(input, 8 * n, None)?)),
        1 => {
            let mut bytes = Vec::new();
            while bytes.len() < n {
                bytes.extend(segment(input, n - bytes.len())?);
            }
            Ok(bytes)
        }
        2 => of_integers(input, n, 1, false),
        view @ 3..=8 => of_integers(input, n, 2 << ((view - 3) / 2), view % 2 == 0),
        9 if input.version >= 2 => with_ends(input, n),
        10 if input.version >= 2 => {
            Ok(pack(&bits::read(input, 8 * n, None)?).into_iter().map(u8::reverse_bits).collect())
        }
        _ => Err("an unknown view"),
    }
}

fn with_ends(input: &mut Input, n: usize) -> Result<Vec<u8>> {
    let mut end = |room: usize| match input.at_most(room - 1, "the ends leave no bytes between")? {
        0 => Ok(Vec::new()),
        len => of_integers(input, len, 1, false),
    };
    let first = end(n)?;
    let last = end(n - first.len())?;
    require(matches!(input.rest.first(), Some(2..=8)), "the inner view is not of integers")?;
    let middle = read(input, n - first.len() - last.len())?;
    Ok([first, middle, last].concat())
}

fn of_integers(input: &mut Input, n: usize, size: usize, big_endian: bool) -> Result<Vec<u8>> {
    require(n.is_multiple_of(size), "the bytes are no whole number of integers")?;
    let mut bytes = Vec::new();
    for value in integers::read(input, n / size, 8 * size as u32)? {
        if big_endian {
            bytes.extend(&value.to_be_bytes()[8 - size..]);
        } else {
            bytes.extend(&value.to_le_bytes()[..size]);
        }
    }
    Ok(bytes)
}

fn segment(input: &mut Input, room: usize) -> Result<Vec<u8>> {
    const TOO_LONG: &str = "a segment passes the block's end";
    let rows = input.at_most(room, TOO_LONG)?;
    let width = if rows > 0 { input.at_most(8 * room, TOO_LONG)? } else { 0 };
    require(rows == 0 || width > 0, "rows have no width")?;
    let literal = input.at_most(room + 1, TOO_LONG)?;
    input.met.insert((Form::Literal, literal.min(2) as u8));
    require(rows > 0 || literal > 1, "a segment has neither rows nor literal bytes")?;
    let mut bytes = match literal {
        0 => format!("P4\n{width} {rows}\n").into_bytes(),
        1 => Vec::new(),
        _ => of_integers(input, literal - 1, 1, false)?,
    };
    let row_bytes = width.div_ceil(8);
    require(bytes.len() as u64 + rows as u64 * row_bytes as u64 <= room as u64, TOO_LONG)?;
    if rows > 0 {
        let stride = 8 * row_bytes;
        bytes.extend(pack(&bits::read(input, rows * stride, Some(Rows { width, stride }))?));
    }
    Ok(bytes)
}

fn pack(bits: &[bool]) -> Vec<u8> {
    let byte = |bits: &[bool]| bits.iter().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
    bits.chunks(8).map(byte).collect()
}
