//! The libraries that lowent's formats must agree with.

pub(crate) mod bip158;
pub(crate) mod cfitsio;
pub(crate) mod dsi;
pub(crate) mod libaec;
