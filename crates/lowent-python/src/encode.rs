//! Compression.

use crate::Bytes;
use crate::failure::{misaligned, unlocked};
use lowent::{ArrayInfo, Element, Options, Profile};
use numpy::PyArrayMethods;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

fn options(best: bool, threads: usize) -> Options {
    Options::new().profile(if best { Profile::Best } else { Profile::Fast }).threads(threads)
}

/// The fields of an [`ArrayInfo`], with NumPy's kind and size for the element, such as `i2`.
#[derive(FromPyObject)]
pub(crate) struct Layout(String, Vec<usize>, bool, Option<String>);

#[pyfunction]
pub(crate) fn compress(
    bytes: Bytes<'_>,
    layout: Layout,
    best: bool,
    threads: usize,
) -> PyResult<Vec<u8>> {
    let compress = match layout.0.as_str() {
        "u1" => compress_as::<u8>,
        "i1" => compress_as::<i8>,
        "u2" => compress_as::<u16>,
        "i2" => compress_as::<i16>,
        "u4" => compress_as::<u32>,
        "i4" => compress_as::<i32>,
        "u8" => compress_as::<u64>,
        "i8" => compress_as::<i64>,
        "f4" => compress_as::<f32>,
        "f8" => compress_as::<f64>,
        other => return Err(PyValueError::new_err(format!("{other} is no type of element"))),
    };
    compress(bytes.py(), bytes.try_readonly()?.as_slice()?, layout, options(best, threads))
}

fn compress_as<T: Element + bytemuck::Pod>(
    py: Python<'_>,
    bytes: &[u8],
    Layout(_, shape, fortran_order, descr): Layout,
    options: Options,
) -> PyResult<Vec<u8>> {
    let mut info = ArrayInfo::new::<T>(&shape).with_fortran_order(fortran_order);
    info.descr = descr;
    let values = cast::<T>(bytes)?;
    unlocked(py, || options.compress_array_as(values, &info))
}

/// `size` is the bytes of a member, 4 or 8.
#[pyfunction]
pub(crate) fn compress_set(
    bytes: Bytes<'_>,
    size: usize,
    best: bool,
    threads: usize,
) -> PyResult<Vec<u8>> {
    let (py, bytes, options) = (bytes.py(), bytes.try_readonly()?, options(best, threads));
    if size == size_of::<u32>() {
        let members = cast(bytes.as_slice()?)?;
        unlocked(py, || options.compress_set_u32(members))
    } else {
        let members = cast(bytes.as_slice()?)?;
        unlocked(py, || options.compress_set(members))
    }
}

/// NumPy does not align an empty array.
fn cast<T: bytemuck::Pod>(bytes: &[u8]) -> PyResult<&[T]> {
    if bytes.is_empty() { Ok(&[]) } else { bytemuck::try_cast_slice(bytes).map_err(misaligned) }
}
