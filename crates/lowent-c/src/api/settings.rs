//! `lowent_options`.

use super::buffers::input;
use super::status::{Failure, LOWENT_ERROR_OPTIONS, Outcome};
use lowent::Options;
use std::ffi::c_int;

/// Start from LOWENT_OPTIONS_INIT, and change what you need. Decompressing checks them all, and uses only `threads`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// sizeof(lowent_options), which lets the struct grow.
    pub struct_size: usize,
    /// From 1, the fastest, to 9, the smallest. The default is 3, and 0 means that too.
    pub level: c_int,
    /// The most threads to use; 0 means one for each core. The default is 1. The bytes do not depend on it.
    pub threads: c_int,
    /// The version of the format to write, or 0 for the newest. lowent 0.2 reads version 2.
    pub format_version: c_int,
    /// Nonzero if the first axis of the array to compress changes fastest, and not the last.
    pub fortran_order: c_int,
}

/// No release will have a larger struct, so a larger size was left uninitialised.
const MOST_STRUCT_SIZE: usize = 1024;

impl Settings {
    pub(crate) const DEFAULT: Self = Self {
        struct_size: size_of::<Self>(),
        level: 0,
        threads: 1,
        format_version: 0,
        fortran_order: 0,
    };

    /// # Safety
    /// `options` is null, or has as many bytes as its first field says.
    pub(super) unsafe fn read(options: *const Self) -> Outcome<Self> {
        if options.is_null() {
            return Ok(Self::DEFAULT);
        }
        // SAFETY: the struct of every release starts with its size.
        let size = unsafe { input("options", options.cast::<usize>(), 1) }?[0];
        if !(size_of::<Self>()..=MOST_STRUCT_SIZE).contains(&size) {
            return refuse(format!(
                "the options' struct_size is {size}; start from LOWENT_OPTIONS_INIT"
            ));
        }
        // SAFETY: it has `size` bytes, which is at least a whole struct, and is aligned as its first field is.
        let (bytes, known) = unsafe { (input("options", options.cast::<u8>(), size)?, *options) };
        if bytes[size_of::<Self>()..].iter().any(|&byte| byte != 0) {
            return refuse(
                "an option is set that this release of the library does not know".into(),
            );
        }
        Ok(known)
    }

    pub(super) fn options(self) -> Outcome<Options> {
        let Ok(threads) = self.threads.try_into() else {
            return refuse(format!("{} is no number of threads", self.threads));
        };
        let options = crate::options(self.level.into(), self.format_version.into());
        options.map(|options| options.threads(threads)).or_else(refuse)
    }
}

fn refuse<T>(message: String) -> Outcome<T> {
    Err(Failure(LOWENT_ERROR_OPTIONS, message))
}
