//! The filter's values, which HDF5 stores with each dataset. docs/c-and-hdf5.md gives their meaning.

use lowent::{ElementType, IntType};
use std::ops::RangeInclusive;

/// h5py reads no more than this many.
pub(super) const MOST_VALUES: usize = 16;
/// The values before the lengths of the axes.
const FIXED_VALUES: usize = 5;
/// In place of the bytes that earlier filters add, where they may change the length in any way.
const ANY_CHANGE: u32 = u32::MAX;
/// Where the chunk's length is not known. HDF5 had no larger chunks before its version 2.
const LONGEST_CHUNK: u64 = u32::MAX as u64;

/// A number's code is its place here. float16 rides on `u16`.
const NUMBERS: [(ElementType, &str); 11] = [
    (ElementType::Int(IntType::U8), "u1"),
    (ElementType::Int(IntType::I8), "i1"),
    (ElementType::Int(IntType::U16), "u2"),
    (ElementType::Int(IntType::I16), "i2"),
    (ElementType::Int(IntType::U32), "u4"),
    (ElementType::Int(IntType::I32), "i4"),
    (ElementType::Int(IntType::U64), "u8"),
    (ElementType::Int(IntType::I64), "i8"),
    (ElementType::F32, "f4"),
    (ElementType::F64, "f8"),
    (ElementType::Int(IntType::U16), "f2"),
];

/// What a chunk is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Number {
    code: usize,
    pub(super) is_big_endian: bool,
}

impl Number {
    pub(super) const BYTE: Self = Self { code: 0, is_big_endian: false };

    /// `kind` is NumPy's letter: `u`, `i` or `f`.
    pub(super) fn new(kind: char, size: usize, is_big_endian: bool) -> Option<Self> {
        let code = NUMBERS.iter().position(|(_, name)| *name == format!("{kind}{size}"))?;
        Some(Self { code, is_big_endian: is_big_endian && size > 1 })
    }

    pub(super) fn element(self) -> ElementType {
        NUMBERS[self.code].0
    }

    /// NumPy's name, where the element alone does not tell it.
    pub(super) fn descr(self) -> Option<String> {
        let (name, order) = (NUMBERS[self.code].1, if self.is_big_endian { '>' } else { '<' });
        (self.is_big_endian || name == "f2").then(|| format!("{order}{name}"))
    }
}

/// A chunk as it reaches the filter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Layout {
    pub(super) number: Number,
    pub(super) shape: Vec<u32>,
    /// The bytes that earlier filters add to that, if it is known.
    pub(super) added: Option<u32>,
}

impl Layout {
    /// Joins the slowest axes until the values can hold the shape. Fails if a length then overflows.
    pub(super) fn new(number: Number, lengths: &[u64], added: Option<u32>) -> Option<Self> {
        let (slowest, rest) = lengths
            .split_at_checked(lengths.len().saturating_sub(MOST_VALUES - FIXED_VALUES) + 1)?;
        let first = slowest.iter().try_fold(1u64, |all, &length| all.checked_mul(length))?;
        let shape =
            [first].into_iter().chain(rest.iter().copied()).map(|length| length.try_into().ok());
        Some(Self { number, shape: shape.collect::<Option<_>>()?, added })
    }

    fn byte_len(&self) -> u64 {
        let size = self.number.element().size() as u64;
        self.shape.iter().fold(size, |len, &length| len.saturating_mul(length.into()))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Values {
    /// The user's two, where 0 means the default.
    pub(super) level: u32,
    pub(super) format_version: u32,
    /// HDF5 does not let a filter see some types, such as strings of variable length.
    pub(super) layout: Option<Layout>,
}

impl Values {
    pub(crate) fn parse(values: &[u32]) -> Self {
        let layout = match *values {
            [_, _, code, order @ 0..=1, added, _, ..] if (code as usize) < NUMBERS.len() => {
                Some(Layout {
                    number: Number { code: code as usize, is_big_endian: order == 1 },
                    shape: values[FIXED_VALUES..].to_vec(),
                    added: (added != ANY_CHANGE).then_some(added),
                })
            }
            _ => None,
        };
        let value = |index| values.get(index).copied().unwrap_or(0);
        Self { level: value(0), format_version: value(1), layout }
    }

    pub(super) fn to_vec(&self) -> Vec<u32> {
        let mut values = vec![self.level, self.format_version];
        if let Some(Layout { number, shape, added }) = &self.layout {
            values.extend([
                number.code as u32,
                number.is_big_endian.into(),
                added.unwrap_or(ANY_CHANGE),
            ]);
            values.extend(shape);
        }
        values
    }

    /// The lengths that a chunk may have when it reaches the filter.
    pub(super) fn chunk_lens(&self) -> RangeInclusive<u64> {
        /// No compressor or packer grows a chunk by more than its own length and this.
        const MOST_HEADER: u64 = 64 << 10;
        match self.layout.as_ref().map(|layout| (layout.byte_len(), layout.added)) {
            Some((len, Some(added))) => {
                len.saturating_add(added.into())..=len.saturating_add(added.into())
            }
            Some((len, None)) => 1..=len.saturating_mul(2).saturating_add(MOST_HEADER),
            None => 1..=LONGEST_CHUNK,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stored_values_keep_their_meaning() {
        let number = Number::new('i', 2, true).unwrap();
        let layout = Layout::new(number, &[30, 40], Some(4));
        let values = Values { level: 6, format_version: 3, layout };
        assert_eq!(values.to_vec(), [6, 3, 3, 1, 4, 30, 40]);
        assert_eq!((Values::parse(&values.to_vec()), values.chunk_lens()), (values, 2404..=2404));
        let names = NUMBERS.map(|(_, name)| name).join(" ");
        assert_eq!(names, "u1 i1 u2 i2 u4 i4 u8 i8 f4 f8 f2");
        assert_eq!(Values::parse(&[1, 3, 0, 0, ANY_CHANGE, 10]).chunk_lens(), 1..=65_556);
        assert_eq!(Values::parse(&[]), Values { level: 0, format_version: 0, layout: None });
    }

    #[test]
    fn many_axes_are_joined_from_the_slowest() {
        let layout = Layout::new(Number::BYTE, &[2; 33], Some(0)).unwrap();
        assert_eq!(layout.shape, [1 << 23, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2]);
        assert_eq!(Layout::new(Number::BYTE, &[1 << 32], Some(0)), None);
    }
}
