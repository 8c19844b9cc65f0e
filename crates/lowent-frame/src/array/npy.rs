//! The header of NumPy's `.npy` files, versions 1 to 3.

use super::dtype::{Dtype, usual_descr};
use super::{ArrayInfo, Descriptor, FileLayout};
use crate::ByteOrder;

const MAGIC: &[u8] = b"\x93NUMPY";
/// NumPy pads its header so that the elements start at a multiple of this.
const ALIGNMENT: usize = 64;

/// The array that a file starts with, if its header is whole and sound, names a known type, and
/// accounts for all the bytes at hand.
pub(crate) fn parse_npy(file: &[u8]) -> Option<Descriptor> {
    let (len, rest) = match file.strip_prefix(MAGIC)? {
        [1, 0, low, high, rest @ ..] => (u16::from_le_bytes([*low, *high]).into(), rest),
        [2 | 3, 0, a, b, c, d, rest @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
        _ => return None,
    };
    let text = rest.get(..usize::try_from(len).ok()?)?;
    let offset = (file.len() - rest.len() + text.len()) as u64;
    let (descr, fortran_order, mut shape) = parse_dictionary(str::from_utf8(text).ok()?)?;
    let dtype = Dtype::parse(descr)?;
    if dtype.is_complex {
        shape.insert(if fortran_order { 0 } else { shape.len() }, 2);
    }
    let info =
        ArrayInfo { element: dtype.element, shape, fortran_order, descr: Some(descr.to_owned()) };
    let claimed = info.check().ok()? * info.element.size() as u64;
    if (rest.len() - text.len()) as u64 > claimed {
        return None;
    }
    Some(Descriptor { info, file: Some(FileLayout { offset, order: dtype.order, is_open: false }) })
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

impl ArrayInfo {
    /// The array that the header of a `.npy` file describes, the byte order of its elements, and the
    /// bytes after the header. Those may be fewer than the shape claims, but not more.
    #[doc(hidden)]
    pub fn from_npy(file: &[u8]) -> Option<(Self, ByteOrder, &[u8])> {
        let Descriptor { info, file: layout } = parse_npy(file)?;
        let FileLayout { offset, order, .. } = layout?;
        Some((info, order, &file[offset as usize..]))
    }

    /// NumPy's name for its type: the one that it keeps, or else that of its little-endian elements.
    #[doc(hidden)]
    pub fn numpy_descr(&self) -> String {
        let kept = self.descr.clone().filter(|_| self.dtype().is_some());
        kept.unwrap_or_else(|| usual_descr(self.element))
    }

    /// The header of a `.npy` file of this array, and the byte order in which its elements follow.
    #[doc(hidden)]
    pub fn npy_header(&self) -> (Vec<u8>, ByteOrder) {
        let (dtype, shape) = (self.dtype(), self.numpy_shape());
        let descr = self.numpy_descr();
        let lengths = shape.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
        let (order, comma) = (
            if self.fortran_order { "True" } else { "False" },
            if shape.len() == 1 { "," } else { "" },
        );
        let text = format!(
            "{{'descr': '{descr}', 'fortran_order': {order}, 'shape': ({lengths}{comma}), }}"
        );
        let start = MAGIC.len() + 4;
        let len = (start + text.len() + 1).next_multiple_of(ALIGNMENT) - start;
        let padded = format!("{text:width$}\n", width = len - 1);
        let header = [MAGIC, &[1, 0], &(len as u16).to_le_bytes(), padded.as_bytes()].concat();
        (header, dtype.map_or(ByteOrder::Little, |dtype| dtype.order))
    }
}
