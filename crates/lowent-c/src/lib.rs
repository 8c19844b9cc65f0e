//! lowent's C library and HDF5 filter. They convert, and hold no coding logic.

#[cfg(feature = "api")]
pub mod api;
#[cfg(feature = "api")]
pub mod from_rust;
pub mod hdf5;

use lowent::Options;
use std::ops::RangeInclusive;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Runs the body of a C function, which no panic may leave. The error is the panic's message.
fn without_panic<T>(body: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(body)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("unknown");
        format!("a bug in lowent: {text}")
    })
}

/// The options for a level and a format version, where 0 means the default.
fn options(level: i64, format_version: i64) -> Result<Options, String> {
    let pick = |name, number: i64, choices: RangeInclusive<u8>| {
        let (first, last) = (choices.start(), choices.end());
        let known = u8::try_from(number).ok().filter(|number| choices.contains(number));
        known.ok_or_else(|| {
            format!("there is no {name} {number}; the choices are {first} to {last}")
        })
    };
    let mut options = Options::new();
    if level != 0 {
        options = options.level(pick("level", level, Options::LEVELS)?);
    }
    if format_version != 0 {
        let version = pick("format version", format_version, Options::FORMAT_VERSIONS)?;
        options = options.format_version(version);
    }
    Ok(options)
}
