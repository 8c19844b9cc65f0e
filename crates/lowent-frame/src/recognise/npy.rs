//! The header of NumPy's `.npy` files, versions 1 to 3.

use crate::array::{ArrayInfo, Descriptor, Dtype, FileLayout, NPY_MAGIC};

/// The array that a file starts with, if its header is whole and sound, names a known type, and
/// accounts for all the bytes at hand.
pub(super) fn parse_npy(file: &[u8]) -> Option<Descriptor> {
    let (len, rest) = match file.strip_prefix(NPY_MAGIC)? {
        [1, 0, low, high, rest @ ..] => (u16::from_le_bytes([*low, *high]).into(), rest),
        [2 | 3, 0, a, b, c, d, rest @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
        _ => return None,
    };
    let text = rest.get(..usize::try_from(len).ok()?)?;
    let offset = (file.len() - rest.len() + text.len()) as u64;
    let (descr, fortran_order, mut shape) = parse_dictionary(str::from_utf8(text).ok()?)?;
    let dtype = Dtype::parse(descr).filter(|dtype| dtype.is_numpys)?;
    if dtype.is_complex {
        shape.insert(if fortran_order { 0 } else { shape.len() }, 2);
    }
    let info =
        ArrayInfo { element: dtype.element, shape, fortran_order, descr: Some(descr.to_owned()) };
    let claimed = info.check().ok()? * info.element.size() as u64;
    if (rest.len() - text.len()) as u64 > claimed {
        return None;
    }
    Some(Descriptor::new(info, Some(FileLayout { offset, order: dtype.order, is_open: false })))
}

/// The values of `descr`, `fortran_order` and `shape` in a Python dictionary that has only those.
fn parse_dictionary(text: &str) -> Option<(&str, bool, Vec<usize>)> {
    let (mut descr, mut fortran_order, mut shape) = (None, None, None);
    let mut rest = text.trim().strip_prefix('{')?.strip_suffix('}')?.trim();
    while !rest.is_empty() {
        let (key, after_key) = quoted(rest)?;
        let value = after_key.trim_start().strip_prefix(':')?.trim_start();
        rest = match key {
            "descr" => quoted(value).map(|(name, rest)| (descr = Some(name), rest).1)?,
            "fortran_order" => {
                fortran_order = Some(value.starts_with("True"));
                value.strip_prefix("True").or(value.strip_prefix("False"))?
            }
            "shape" => {
                let (lengths, rest) = value.strip_prefix('(')?.split_once(')')?;
                // Python 2 wrote an L after long integers.
                let length = |text: &str| text.trim().trim_end_matches('L').parse().ok();
                shape =
                    Some(lengths.trim().split_terminator(',').map(length).collect::<Option<_>>()?);
                rest
            }
            _ => return None,
        }
        .trim_start();
        rest = if rest.is_empty() { rest } else { rest.strip_prefix(',')?.trim_start() };
    }
    Some((descr?, fortran_order?, shape?))
}

/// The string that `text` starts with, and what follows it.
fn quoted(text: &str) -> Option<(&str, &str)> {
    let quote = text.chars().next().filter(|quote| ['\'', '"'].contains(quote))?;
    text[1..].split_once(quote)
}
