//! The names of types, such as NumPy's `<f4` or `bfloat16`, and the element types that they ride on.

use super::ElementType;
use crate::{ByteOrder, IntType};

/// The most bytes of a name. A time's unit, as in `<M8[25ns]`, makes the longest.
pub(super) const MAX_DESCR_LEN: usize = 32;

/// Types that NumPy's names cannot tell apart, by those that the package `ml_dtypes` gives them. Each has
/// the type that it rides on, and whether it is a float.
const OTHER_NAMES: [(&str, IntType, bool); 11] = [
    ("bfloat16", IntType::U16, true),
    ("float8_e3m4", IntType::U8, true),
    ("float8_e4m3", IntType::U8, true),
    ("float8_e4m3b11fnuz", IntType::U8, true),
    ("float8_e4m3fn", IntType::U8, true),
    ("float8_e4m3fnuz", IntType::U8, true),
    ("float8_e5m2", IntType::U8, true),
    ("float8_e5m2fnuz", IntType::U8, true),
    ("float8_e8m0fnu", IntType::U8, true),
    ("int4", IntType::U8, false),
    ("uint4", IntType::U8, false),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dtype {
    pub(crate) element: ElementType,
    pub(crate) order: ByteOrder,
    /// Each value is then two elements.
    pub(crate) is_complex: bool,
    /// Whether the elements are the bits of floats, as those of float16 are too.
    pub(crate) is_float: bool,
    /// Whether NumPy knows the name. Others need format version 3.
    pub(crate) is_numpys: bool,
}

impl Dtype {
    pub(crate) fn parse(descr: &str) -> Option<Self> {
        use {ElementType::*, IntType::*};
        if let Some(&(_, int, is_float)) = OTHER_NAMES.iter().find(|(name, ..)| *name == descr) {
            return Some(Self {
                element: Int(int),
                order: ByteOrder::Little,
                is_complex: false,
                is_float,
                is_numpys: false,
            });
        }
        let (order, name) = descr.split_at_checked(1).filter(|_| descr.len() <= MAX_DESCR_LEN)?;
        let name = match name.strip_suffix(']').and_then(|name| name.split_once('[')) {
            Some((time @ ("m8" | "M8"), unit))
                if unit.bytes().all(|byte| byte.is_ascii_alphanumeric()) =>
            {
                time
            }
            _ => name,
        };
        let element = match name {
            "b1" => Bool,
            "u1" => Int(U8),
            "i1" => Int(I8),
            "u2" | "f2" => Int(U16),
            "i2" => Int(I16),
            "u4" => Int(U32),
            "i4" => Int(I32),
            "u8" => Int(U64),
            "i8" | "m8" | "M8" => Int(I64),
            "f4" | "c8" => F32,
            "f8" | "c16" => F64,
            _ => return None,
        };
        let order = match order {
            "<" => ByteOrder::Little,
            ">" => ByteOrder::Big,
            "|" if element.size() == 1 => ByteOrder::Little,
            _ => return None,
        };
        Some(Self {
            element,
            order,
            is_complex: name.starts_with('c'),
            is_float: name.starts_with(['f', 'c']),
            is_numpys: true,
        })
    }

    /// Whether an array of `element` may bear this name. NumPy's bools may be any bytes, so they
    /// ride on `u8` too.
    pub(super) fn suits(self, element: ElementType) -> bool {
        self.element == element
            || (self.element, element) == (ElementType::Bool, ElementType::Int(IntType::U8))
    }
}

impl ElementType {
    /// The type that NumPy's type of this name rides on, as [`ArrayInfo::with_descr`](crate::ArrayInfo::with_descr)
    /// describes; none if there is no such type.
    ///
    /// ```
    /// # use lowent_frame as lowent;
    /// assert_eq!(lowent::ElementType::from_descr("<c8"), Some(lowent::ElementType::F32));
    /// ```
    #[doc(hidden)]
    pub fn from_descr(descr: &str) -> Option<Self> {
        Dtype::parse(descr).map(|dtype| dtype.element)
    }
}

/// The name of little-endian `element`.
pub(super) fn usual_descr(element: ElementType) -> String {
    let kind = match element {
        ElementType::Int(int) if int.is_signed() => 'i',
        ElementType::Int(_) => 'u',
        ElementType::Bool => 'b',
        _ => 'f',
    };
    format!("{}{kind}{}", if element.size() == 1 { '|' } else { '<' }, element.size())
}
