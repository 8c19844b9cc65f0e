//! What nearly every method's file uses.

pub(crate) use crate::context::{Context, Rows, Stage};
pub(crate) use crate::method::{ANYWHERE, Method};
pub(crate) use crate::payload::{
    Name, Payload, TOO_WIDE, UNKNOWN_METHOD, fitted, put_counted, put_field,
};
pub(crate) use crate::planner::{Bid, Cost};
pub(crate) use crate::scratch::Scratch;
pub(crate) use crate::settings::Codec;
pub(crate) use crate::version::Version;
pub(crate) use lowent_bits::{Error, Result};
pub(crate) use lowent_kernels::{
    Lane, Slice, SliceMut, dispatch, each_width, put_varint, varint_len,
};
