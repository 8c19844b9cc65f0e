//! Reports, as JSON.

use crate::Bytes;
use crate::failure::unlocked;
use lowent::View;
use numpy::PyArrayMethods;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

fn report<T: serde::Serialize + Send>(
    bytes: Bytes<'_>,
    of_bytes: fn(&[u8]) -> lowent::Result<T>,
) -> PyResult<String> {
    let (py, bytes) = (bytes.py(), bytes.try_readonly()?);
    let bytes = bytes.as_slice()?;
    let report = unlocked(py, || of_bytes(bytes))?;
    serde_json::to_string(&report).map_err(|error| PyRuntimeError::new_err(error.to_string()))
}

#[pyfunction]
pub(crate) fn inspect(data: Bytes<'_>) -> PyResult<String> {
    report(data, |packed| lowent::inspect(packed))
}

/// `file` is a `.npy` file.
#[pyfunction]
pub(crate) fn analyze(file: Bytes<'_>) -> PyResult<String> {
    report(file, |file| lowent::analyze::analyze_bytes(file, View::Auto))
}
