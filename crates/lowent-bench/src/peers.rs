//! The libraries that lowent is timed beside, or that its formats must agree with.

pub(crate) mod bip158;
pub(crate) mod cfitsio;
pub(crate) mod dsi;
pub(crate) mod huff0;
pub(crate) mod libaec;
pub(crate) mod libsz;
