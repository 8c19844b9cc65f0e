//! The form Integers.

use super::input::Input;
use super::integer_model::Shape;
use super::{
    Form, Result, bits, contexts, copies, floats, label_model, nesting, outlines, predictors,
    require, sequence, tunstall, unzigzag,
};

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
        12 if input.version >= 2 => filler(input, n, width),
        13 if input.version >= 2 => misfits(input, n, width),
        method @ (14 | 15) if input.version >= 2 => narrowed(input, n, width, method),
        16 if input.version >= 2 => coded_palette(input, n, width),
        method @ 17..=20 if input.version >= 2 => predictors::read(input, n, width, method),
        21 if input.version >= 2 => floats::ordered(input, n, width),
        22 if input.version >= 2 => floats::decimals(input, n, width),
        23 if input.version >= 2 => outlines::read(input, n, width),
        24 if input.version >= 2 => labels(input, n, width),
        method @ (25 | 26) if input.version >= 2 => channels(input, n, width, method),
        method @ (27 | 28) if input.version >= 3 => copies::read(input, n, width, method),
        method @ (29 | 30) if input.version >= 3 => contexts::read(input, n, width, method),
        31 if input.version >= 3 => fields(input, n, width),
        32 if input.version >= 3 => floats::steps(input, n, width),
        33 if input.version >= 3 => transposed(input, n, width),
        34 if input.version >= 3 => joined(input, n, width),
        _ => Err("an unknown method of integers"),
    }
}

/// Reads integers that lie directly inside the method `outer`.
pub(super) fn inner(input: &mut Input, n: usize, width: u32, outer: u8) -> Result<Vec<u64>> {
    if n == 0 {
        return Ok(Vec::new());
    }
    input.around.push(outer);
    if let Some(&method) = input.rest.first() {
        nesting::check(method, &input.around)?;
    }
    let integers = read(input, n, width);
    input.around.pop();
    integers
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
    for v in sequence::read(input, n - d, shape, width)? {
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
    let values = inner(input, k, width, 7)?;
    let lengths = sequence::read(input, k, Shape::Plain, 32)?;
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
    pick(&entries, inner(input, n, 8, 10)?)
}

fn coded_palette(input: &mut Input, n: usize, width: u32) -> Result<Vec<u64>> {
    let k = input.at_most(n.min(65_536), "too large a palette")?;
    require(k > 0, "an empty palette")?;
    let entries = inner(input, k, width, 16)?;
    let index_width = if k <= 256 { 8 } else { 16 };
    input.met.insert((Form::PaletteIndex, index_width));
    pick(&entries, inner(input, n, index_width.into(), 16)?)
}

fn labels(input: &mut Input, n: usize, width: u32) -> Result<Vec<u64>> {
    let (w, s) = (lag(input, n)? as isize, lag(input, n)? as isize);
    let k = input.at_most(n.min(256), "too many labels")?;
    require(k > 0, "no labels")?;
    let entries = inner(input, k, width, 24)?;
    pick(&entries, input.counted(|input| label_model::read(input, n, k, w, s))?)
}

fn channels(input: &mut Input, n: usize, width: u32, method: u8) -> Result<Vec<u64>> {
    let c = lag(input, n)?;
    require(c <= if input.version >= 3 { 4096 } else { 64 }, "too many channels")?;
    let links = if method == 26 { input.varint()? } else { 0 };
    require(links.is_multiple_of(2), "the first channel is linked")?;
    require(c >= 64 || links < 1 << c, "a link past the last channel")?;
    input.met.insert((Form::Uneven, u8::from(!n.is_multiple_of(c))));
    let channel = |j: usize| inner(input, (n - j).div_ceil(c), width, method);
    let channels = (0..c).map(channel).collect::<Result<Vec<_>>>()?;
    let mut x: Vec<u64> = (0..n).map(|i| channels[i % c][i / c]).collect();
    for i in (0..n).filter(|i| i % c < 64 && links >> (i % c) & 1 == 1) {
        x[i] = wrap(i128::from(x[i]) + i128::from(x[i - 1]), width);
    }
    Ok(x)
}

fn transposed(input: &mut Input, n: usize, width: u32) -> Result<Vec<u64>> {
    let (cell, columns) = (input.varint()?, input.varint()?);
    let row = u128::from(cell) * u128::from(columns);
    require(
        row > 0 && (n as u128).is_multiple_of(row),
        "the integers are no whole number of rows",
    )?;
    let (cell, columns, rows) = (cell as usize, columns as usize, n / row as usize);
    let y = inner(input, n, width, 33)?;
    let mut x = Vec::new();
    for r in 0..rows {
        for c in 0..columns {
            x.extend(&y[(c * rows + r) * cell..][..cell]);
        }
    }
    Ok(x)
}

fn joined(input: &mut Input, n: usize, width: u32) -> Result<Vec<u64>> {
    let c = u32::from(input.byte()?);
    require((2..=4).contains(&c), "a bad number of joined channels")?;
    require(n.is_multiple_of(c as usize), "joined channels differ in length")?;
    require(c * width <= 64, "joined channels are too wide")?;
    let joined = inner(input, n / c as usize, (c * width).next_power_of_two(), 34)?;
    let parts = |y: u64| (0..c).map(move |j| wrap((y >> (j * width)).into(), width));
    Ok(joined.into_iter().flat_map(parts).collect())
}

fn pick(entries: &[u64], indices: Vec<u64>) -> Result<Vec<u64>> {
    let entry = |index| entries.get(index as usize).copied().ok_or("an index past the palette");
    indices.into_iter().map(entry).collect()
}

fn scaled(input: &mut Input, n: usize, width: u32) -> Result<Vec<u64>> {
    let (offset, factor) = (field(input, width)?, factor(input, width)?);
    Ok(scale(inner(input, n, width, 11)?, offset, factor, width))
}

fn narrowed(input: &mut Input, n: usize, width: u32, method: u8) -> Result<Vec<u64>> {
    let offset = field(input, width)?;
    let factor = if method == 15 { factor(input, width)? } else { 1 };
    Ok(scale(sized(input, n, width, method)?, offset, factor, width))
}

fn fields(input: &mut Input, n: usize, width: u32) -> Result<Vec<u64>> {
    let c = input.byte()?;
    require((2..=8).contains(&c), "a bad number of parts")?;
    let mut x = vec![wrap(field(input, width)?, width); n];
    for _ in 0..c {
        let factor = factor(input, width)?;
        for (x, y) in x.iter_mut().zip(sized(input, n, width, 31)?) {
            *x = wrap(i128::from(*x) + i128::from(factor.wrapping_mul(y)), width);
        }
    }
    Ok(x)
}

/// Reads a byte s, and integers of 8s bits.
fn sized(input: &mut Input, n: usize, width: u32, method: u8) -> Result<Vec<u64>> {
    let s = u32::from(input.method(Form::Size)?);
    require(matches!(s, 1 | 2 | 4 | 8) && s <= width / 8, "a bad size of narrowed integers")?;
    inner(input, n, 8 * s, method)
}

fn scale(multiples: Vec<u64>, offset: i128, factor: u64, width: u32) -> Vec<u64> {
    let integer = |multiple| wrap(offset + i128::from(factor.wrapping_mul(multiple)), width);
    multiples.into_iter().map(integer).collect()
}

fn filler(input: &mut Input, n: usize, width: u32) -> Result<Vec<u64>> {
    let filler = wrap(field(input, width)?, width);
    Ok(marked(input, n, width, 12)?.into_iter().map(|value| value.unwrap_or(filler)).collect())
}

fn misfits(input: &mut Input, n: usize, width: u32) -> Result<Vec<u64>> {
    let misfits = marked(input, n, width, 13)?;
    let pairs = misfits.into_iter().zip(inner(input, n, width, 13)?);
    Ok(pairs.map(|(misfit, value)| misfit.unwrap_or(value)).collect())
}

/// Reads Bits(n), and an integer for each bit that is 1.
pub(super) fn marked(
    input: &mut Input,
    n: usize,
    width: u32,
    method: u8,
) -> Result<Vec<Option<u64>>> {
    let bits = bits::read(input, n, None)?;
    let k = bits.iter().filter(|&&bit| bit).count();
    if k == 0 {
        input.met.insert((Form::Empty, method));
    }
    let mut values = inner(input, k, width, method)?.into_iter();
    Ok(bits.into_iter().map(|bit| if bit { values.next() } else { None }).collect())
}

pub(super) fn lag(input: &mut Input, n: usize) -> Result<usize> {
    let lag = input.at_most(n, "a lag is above n")?;
    require(lag > 0, "a lag is 0")?;
    Ok(lag)
}

fn factor(input: &mut Input, width: u32) -> Result<u64> {
    let factor = input.varint()?;
    require(u128::from(factor) < 1 << width, "a factor is too wide")?;
    Ok(factor)
}

pub(super) fn field(input: &mut Input, width: u32) -> Result<i128> {
    let value = input.varint()?;
    require(u128::from(value) < 1 << width, "a field is too wide")?;
    Ok(unzigzag(value))
}

pub(super) fn wrap(value: i128, width: u32) -> u64 {
    value.rem_euclid(1 << width) as u64
}
