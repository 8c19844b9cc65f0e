//! Arrays: their element types, shapes, and the calls that code them.

mod calls;
mod dtype;
mod element;
mod info;
mod npy;
mod shape;

pub use calls::{Array, Description, OneFrame, describe, first_kind, max_array_frame_len};
pub(crate) use element::NOT_A_BOOL;
pub use element::{Element, ElementType, Elements};
pub use info::ArrayInfo;
pub(crate) use info::{Descriptor, FileLayout, MAX_AXES, axis_length, count_of};
pub(crate) use npy::parse_npy;
pub use shape::FileShape;
