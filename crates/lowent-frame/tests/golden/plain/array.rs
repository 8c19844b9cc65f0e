//! The array in the header of kinds 16 and 17.

use super::input::Input;
use super::{Form, Result, require};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Array {
    /// `u`, `i`, `f` or `b`, as in NumPy's names.
    pub(super) letter: char,
    /// The bytes of an element.
    pub(super) size: usize,
    /// The product of the lengths.
    pub(super) count: u64,
    /// Whether flag 2 is set.
    pub(super) big_endian: bool,
    /// The elements of a slice, if flag 8 is set.
    pub(super) slice: Option<usize>,
}

pub(super) fn read(input: &mut Input, kind: u8) -> Result<Array> {
    let (letter, size) = match input.method(Form::ElementType)? {
        int @ 0..=7 => (if int % 2 == 0 { 'u' } else { 'i' }, 1 << (int / 2)),
        8 => ('f', 4),
        9 => ('f', 8),
        10 => ('b', 1),
        _ => return Err("an unknown type of element"),
    };
    let flags = input.method(Form::Flags)?;
    let lengths = (0..input.byte()?).map(|_| input.varint()).collect::<Result<Vec<_>>>()?;
    let name_length = input.byte()?;
    let name = input.take(name_length.into())?;
    if kind == 17 {
        input.varint()?;
    }

    let known = if kind == 17 { 15 } else { 9 };
    require(flags & !known == 0, "a flag that the kind does not have")?;
    require(flags & 8 == 0 || input.version >= 3, "a flag that the version does not have")?;
    let slice = (flags & 8 == 8)
        .then(|| input.at_most((1 << 23) / size, "a slice is too long"))
        .transpose()?;
    require(slice != Some(0), "a slice is empty")?;
    let may_be_open = flags & 1 == 0 && lengths.first() == Some(&1);
    require(flags & 4 == 0 || may_be_open, "the first axis cannot be open")?;
    let is_whole_name = input.version >= 3 && type_of_whole_name(name) == Some((letter, size));
    require(
        name.is_empty() || is_whole_name || is_name_of(name, letter, size),
        "not a name of the type",
    )?;
    let is_complex = name.get(1) == Some(&b'c');
    let fastest = if flags & 1 == 1 { lengths.first() } else { lengths.last() };
    require(!is_complex || fastest == Some(&2), "a complex number has not two parts")?;
    require(lengths.len() <= 32 + usize::from(is_complex), "too many axes")?;
    let bytes = lengths.iter().fold(size as u64, |bytes, &len| bytes.saturating_mul(len.max(1)));
    require(bytes < 1 << 63, "an array is too large")?;
    Ok(Array { letter, size, count: lengths.iter().product(), big_endian: flags & 2 == 2, slice })
}

fn is_name_of(name: &[u8], letter: char, size: usize) -> bool {
    let has_order = matches!((name[0], size), (b'<' | b'>', _) | (b'|', 1));
    let fits = match &name[1..] {
        b"b1" => matches!((letter, size), ('b' | 'u', 1)),
        b"f2" => (letter, size) == ('u', 2),
        b"c8" => (letter, size) == ('f', 4),
        b"c16" => (letter, size) == ('f', 8),
        b"m8" | b"M8" => (letter, size) == ('i', 8),
        [b'm' | b'M', b'8', b'[', unit @ .., b']'] => {
            (letter, size) == ('i', 8) && unit.iter().all(u8::is_ascii_alphanumeric)
        }
        other => other == format!("{letter}{size}").as_bytes(),
    };
    name.len() <= 32 && has_order && fits
}

/// The letter and size that a name from `ml_dtypes` calls for.
fn type_of_whole_name(name: &[u8]) -> Option<(char, usize)> {
    match name {
        b"bfloat16" => Some(('u', 2)),
        b"float8_e3m4"
        | b"float8_e4m3"
        | b"float8_e4m3b11fnuz"
        | b"float8_e4m3fn"
        | b"float8_e4m3fnuz"
        | b"float8_e5m2"
        | b"float8_e5m2fnuz"
        | b"float8_e8m0fnu"
        | b"int4"
        | b"uint4" => Some(('u', 1)),
        _ => None,
    }
}
