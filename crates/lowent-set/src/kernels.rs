//! Loops over bytes, words and lists of `u16`. They know nothing of chunks or sets.

pub(crate) mod bits;
pub(crate) mod fields;
pub(crate) mod load;
pub(crate) mod marks;
pub(crate) mod merge;
pub(crate) mod sorted;
