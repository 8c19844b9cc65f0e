//! The element types and shapes of arrays.

mod dtype;
mod element;
mod info;
mod npy;
mod shape;

pub(crate) use dtype::Dtype;
pub use element::{Element, ElementType, Elements};
pub(crate) use element::{NOT_A_BOOL, overwrite_from_bytes};
pub use info::ArrayInfo;
pub(crate) use info::{Descriptor, FileLayout, MAX_AXES, MAX_SLICE_BYTES, axis_length, count_of};
pub(crate) use npy::NPY_MAGIC;
pub use shape::FileShape;
