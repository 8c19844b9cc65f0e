//! What nearly every method's file uses.

pub(super) use super::chooser::Chooser;
pub(super) use super::context::{Context, Rows, Stage};
pub(super) use super::method::ANYWHERE;
pub(super) use super::payload::{
    Name, Payload, TOO_WIDE, UNKNOWN_METHOD, fitted, put_counted, put_field,
};
pub(super) use crate::codec::Codec;
pub(super) use crate::version::Version;
pub(super) use lowent_bits::{Error, Result};
pub(super) use lowent_kernels::{
    Lane, Slice, SliceMut, dispatch, each_width, put_varint, varint_len,
};
