//! The types of elements.

use super::buffers::refuse;
use super::status::Outcome;
use lowent::{ElementType, IntType};
use std::ffi::c_int;

/// The type of an array's elements, which are in this machine's byte order.
pub type Type = c_int;

/// uint8_t.
pub const LOWENT_U8: Type = 1;
/// int8_t.
pub const LOWENT_I8: Type = 2;
/// uint16_t.
pub const LOWENT_U16: Type = 3;
/// int16_t.
pub const LOWENT_I16: Type = 4;
/// uint32_t.
pub const LOWENT_U32: Type = 5;
/// int32_t.
pub const LOWENT_I32: Type = 6;
/// uint64_t.
pub const LOWENT_U64: Type = 7;
/// int64_t.
pub const LOWENT_I64: Type = 8;
/// float.
pub const LOWENT_F32: Type = 9;
/// double.
pub const LOWENT_F64: Type = 10;
/// One byte, which is 0 or 1.
pub const LOWENT_BOOL: Type = 11;

const TYPES: [(Type, ElementType); 11] = [
    (LOWENT_U8, ElementType::Int(IntType::U8)),
    (LOWENT_I8, ElementType::Int(IntType::I8)),
    (LOWENT_U16, ElementType::Int(IntType::U16)),
    (LOWENT_I16, ElementType::Int(IntType::I16)),
    (LOWENT_U32, ElementType::Int(IntType::U32)),
    (LOWENT_I32, ElementType::Int(IntType::I32)),
    (LOWENT_U64, ElementType::Int(IntType::U64)),
    (LOWENT_I64, ElementType::Int(IntType::I64)),
    (LOWENT_F32, ElementType::F32),
    (LOWENT_F64, ElementType::F64),
    (LOWENT_BOOL, ElementType::Bool),
];

pub(super) fn element_of(wanted: Type) -> Outcome<ElementType> {
    match TYPES.iter().find(|&&(code, _)| code == wanted) {
        Some(&(_, element)) => Ok(element),
        None => refuse(format!("{wanted} is no lowent_type")),
    }
}

pub(super) fn type_of(wanted: ElementType) -> Type {
    TYPES.iter().find(|&&(_, element)| element == wanted).expect("every type has a code").0
}
