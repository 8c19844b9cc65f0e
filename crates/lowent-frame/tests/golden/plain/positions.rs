//! The form Positions.

use super::input::Input;
use super::integer_model::{self, Shape};
use super::{Form, Result, integers, narrow, require, sequence};

pub(super) fn of_set(input: &mut Input, n: usize) -> Result<Vec<u64>> {
    let members = read(input, Form::SetPositions, n)?;
    require(members.len() == n, "too few members")?;
    Ok(members)
}

pub(super) fn of_bitmap(input: &mut Input, n: usize) -> Result<Vec<u64>> {
    let positions = read(input, Form::BitmapPositions, n)?;
    require(
        positions.iter().all(|&position| position < n as u64),
        "a position is outside its bitmap",
    )?;
    Ok(positions)
}

/// Reads at most `n` positions.
fn read(input: &mut Input, form: Form, n: usize) -> Result<Vec<u64>> {
    let method = input.method(form)?;
    let first = input.varint()?;
    let width = if form == Form::SetPositions { 64 } else { 32 };
    let mut positions = Vec::new();
    let mut push_run = |start: u128, length: u64| {
        require(length < (n - positions.len()) as u64, "too many positions")?;
        let end = start + u128::from(length);
        positions.extend(narrow(start)?..=narrow(end)?);
        Ok(end)
    };
    match method {
        0 => {
            let k = match form {
                Form::SetPositions => n - 1,
                _ => input.at_most(1 << 22, "too many gaps")?,
            };
            let mut end = push_run(first.into(), 0)?;
            for gap in sequence::read(input, k, Shape::Plain, width)? {
                end = push_run(end + u128::from(gap) + 1, 0)?;
            }
        }
        1 | 2 => {
            let mut end = push_run(first.into(), input.varint()?)?;
            let later = if method == 1 { runs(input, width)? } else { pairs(input)? };
            for (space, length) in later {
                end = push_run(end + u128::from(space) + 2, length)?;
            }
        }
        6 if form == Form::SetPositions && n > 1 => {
            let mut end = push_run(first.into(), 0)?;
            for gap in integers::read(input, n - 1, 64)? {
                end = push_run(end + u128::from(gap) + 1, 0)?;
            }
        }
        _ => return Err("an unknown method of positions"),
    }
    Ok(positions)
}

fn runs(input: &mut Input, width: u32) -> Result<Vec<(u64, u64)>> {
    let k = input.at_most(1 << 22, "too many runs")?;
    let spaces = sequence::read(input, k, Shape::Plain, width)?;
    let lengths = sequence::read(input, k, Shape::Plain, width)?;
    Ok(spaces.into_iter().zip(lengths).collect())
}

fn pairs(input: &mut Input) -> Result<Vec<(u64, u64)>> {
    let k = input.at_most(1 << 20, "too many pairs")?;
    let values = input.counted(|input| integer_model::read(input, 2 * k, Shape::Pairs))?;
    Ok(values.chunks(2).map(|pair| (pair[0], pair[1])).collect())
}
