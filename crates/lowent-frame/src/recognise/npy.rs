//! The header of NumPy's `.npy` files, versions 1 to 3.

use crate::array::{ArrayInfo, Descriptor, Dtype, FileLayout, NPY_MAGIC};

/// The array that a file starts with, if its header is whole and sound, names a known type, and
/// accounts for all the bytes at hand.
pub(super) fn parse_npy(file: &[u8]) -> Option<Descriptor> {
    let (array, claimed) = parse_npy_start(file)?;
    (file.len() as u64 - array.file?.offset <= claimed).then_some(array)
}

/// The same whatever follows the array, with the bytes that its elements take.
pub(crate) fn parse_npy_start(file: &[u8]) -> Option<(Descriptor, u64)> {
    let (text, offset) = header_text(file)?;
    let (descr, fortran_order, mut shape) = parse_dictionary(text)?;
    let descr = usual_spelling(descr);
    let dtype = Dtype::parse(&descr).filter(|dtype| dtype.is_numpys)?;
    if dtype.is_complex {
        shape.insert(if fortran_order { 0 } else { shape.len() }, 2);
    }
    let info = ArrayInfo { element: dtype.element, shape, fortran_order, descr: Some(descr) };
    let claimed = info.check().ok()? * info.element.size() as u64;
    let file = FileLayout { offset, order: dtype.order, is_open: false };
    Some((Descriptor::new(info, Some(file)), claimed))
}

/// Whether a file starts with an array of records, strings or another type that is no number.
pub(crate) fn is_npy_of_other_type(file: &[u8]) -> bool {
    header_text(file).is_some_and(|(text, _)| match parse_dictionary(text) {
        Some((descr, ..)) => Dtype::parse(&usual_spelling(descr)).is_none(),
        None => text.starts_with("{'descr': [") && text.trim_end().ends_with('}'),
    })
}

/// The header's dictionary, and where the elements start.
fn header_text(file: &[u8]) -> Option<(&str, u64)> {
    let (len, rest) = match file.strip_prefix(NPY_MAGIC)? {
        [1, 0, low, high, rest @ ..] => (u16::from_le_bytes([*low, *high]).into(), rest),
        [2 | 3, 0, a, b, c, d, rest @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
        _ => return None,
    };
    let text = rest.get(..usize::try_from(len).ok()?)?;
    Some((str::from_utf8(text).ok()?, (file.len() - rest.len() + text.len()) as u64))
}

/// The other names that NumPy reads for each type. Those that depend on the platform are as on 64-bit Linux.
const OTHER_SPELLINGS: [(&str, &[&str]); 16] = [
    ("b1", &["?", "bool", "bool_"]),
    ("i1", &["b", "int8", "byte"]),
    ("u1", &["B", "uint8", "ubyte"]),
    ("i2", &["h", "int16", "short"]),
    ("u2", &["H", "uint16", "ushort"]),
    ("i4", &["i", "int32", "intc"]),
    ("u4", &["I", "uint32", "uintc"]),
    ("i8", &["l", "q", "n", "p", "int64", "int", "int_", "intp", "long", "longlong"]),
    ("u8", &["L", "Q", "N", "P", "uint64", "uint", "uintp", "ulong", "ulonglong"]),
    ("f2", &["e", "float16", "half"]),
    ("f4", &["f", "float32", "single"]),
    ("f8", &["d", "float64", "float", "double"]),
    ("c8", &["F", "complex64", "csingle"]),
    ("c16", &["D", "complex128", "complex", "cdouble"]),
    ("M8", &["M", "datetime64"]),
    ("m8", &["m", "timedelta64"]),
];

/// The name as NumPy writes it. "The machine's own order" is taken to be little-endian, so that every machine
/// writes the same frame.
fn usual_spelling(descr: &str) -> String {
    if Dtype::parse(descr).is_some() {
        return descr.to_owned();
    }
    let name = descr.strip_prefix(['<', '>', '=', '|']).unwrap_or(descr);
    let (name, unit) = name.split_at(name.find('[').unwrap_or(name.len()));
    let name = OTHER_SPELLINGS
        .iter()
        .find(|(_, others)| others.contains(&name))
        .map_or(name, |(usual, _)| usual);
    let order = match name {
        "b1" | "i1" | "u1" => '|',
        _ if descr.starts_with('>') => '>',
        _ => '<',
    };
    format!("{order}{name}{unit}")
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
