//! The library's errors as exceptions.

use lowent::{Error, ErrorKind};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind};

pyo3::create_exception!(
    lowent,
    DecodeError,
    PyValueError,
    "The data is damaged, is not what was asked for, or decodes to more than is allowed."
);

/// Runs `work` without the interpreter's lock.
pub(crate) fn unlocked<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> lowent::Result<T> + Send,
) -> PyResult<T> {
    match py.detach(|| catch_unwind(AssertUnwindSafe(work))) {
        Ok(result) => result.map_err(exception),
        // PyO3's own exception for a panic would slip past `except Exception`.
        Err(_) => Err(PyRuntimeError::new_err(
            "lowent failed inside; if no other thread changed the data meanwhile, this is a bug",
        )),
    }
}

fn exception(error: Error) -> PyErr {
    match error.kind() {
        ErrorKind::InvalidInput | ErrorKind::InvalidOptions => {
            PyValueError::new_err(error.to_string())
        }
        ErrorKind::OutputLimit => DecodeError::new_err(format!("{error}; raise it with max_bytes")),
        _ => DecodeError::new_err(error.to_string()),
    }
}

pub(crate) fn misaligned(_: bytemuck::PodCastError) -> PyErr {
    PyValueError::new_err("the bytes are not whole, aligned elements")
}
