//! Conversion from and to other types.

#[cfg(feature = "bitvec")]
mod bit_slice;
#[cfg(feature = "roaring")]
mod roaring;
#[cfg(feature = "serde")]
mod serde;
mod words;
