//! What nearly every method's file uses.

pub(super) use super::chooser::Chooser;
pub(super) use super::context::{Context, Rows, Stage};
pub(super) use super::method::ANYWHERE;
pub(super) use super::payload::{
    Name, Payload, TOO_WIDE, UNKNOWN_METHOD, fitted, put_counted, put_field,
};
pub(super) use crate::codec::Codec;
pub(super) use crate::version::Version;
pub(super) use lowent_bits::internal::{Lane, Slice, SliceMut, put_varint, varint_len};
pub(super) use lowent_bits::{Error, Result, dispatch, each_width};
