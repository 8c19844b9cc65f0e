//! Internal: the parts of the `lowent` command that its tests and fuzz targets call.
//! Anything here may change in any release. The library is the crate `lowent`.

#[doc(hidden)]
pub mod list;
#[doc(hidden)]
pub mod permissions;
