//! Decompression of every kind of frame, into room that Python provides.

use crate::Bytes;
use crate::failure::unlocked;
use lowent::Options;
use numpy::{IntoPyArray, PyArray1, PyArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// Takes a dtype's name, a shape and whether the order is Fortran's, and gives the bytes to fill.
type Allocate<'py> = Bound<'py, PyAny>;

/// `limit` bounds only the kinds that are decoded before `allocate` is asked.
#[pyfunction]
pub(crate) fn decompress(
    data: Bytes<'_>,
    allocate: Allocate<'_>,
    threads: usize,
    limit: u64,
) -> PyResult<()> {
    let (py, data) = (data.py(), data.try_readonly()?);
    let packed = data.as_slice()?;
    let options = Options::new().threads(threads).output_limit(limit);
    let frame = unlocked(py, || options.open_array(packed))?;
    let info = frame.info();
    let room: Bytes = allocate
        .call1((info.numpy_descr(), info.numpy_shape(), info.fortran_order))?
        .cast_into()?;
    let mut room = room
        .try_readwrite()
        .map_err(|_| PyValueError::new_err("out is in use by another call of lowent"))?;
    let room = room.as_slice_mut()?;
    unlocked(py, || frame.decompress_to(room))
}

#[pyfunction]
pub(crate) fn decompress_set(
    data: Bytes<'_>,
    threads: usize,
    limit: u64,
) -> PyResult<Bound<'_, PyArray1<u64>>> {
    let (py, data) = (data.py(), data.try_readonly()?);
    let (packed, options) = (data.as_slice()?, Options::new().threads(threads).output_limit(limit));
    Ok(unlocked(py, || options.decompress_set(packed))?.into_pyarray(py))
}
