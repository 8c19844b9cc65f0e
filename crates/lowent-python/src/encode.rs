//! Compression.

use crate::Bytes;
use crate::failure::{misaligned, quickly, unlocked};
use lowent::{ArrayInfo, ElementType, Options};
use numpy::PyArrayMethods;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// The level, the threads and the format version. What is not given is the default.
#[derive(FromPyObject)]
pub(crate) struct Settings(Option<u8>, usize, Option<u8>);

impl Settings {
    fn options(self) -> Options {
        let Self(level, threads, format_version) = self;
        let mut options = Options::new().threads(threads);
        if let Some(level) = level {
            options = options.level(level);
        }
        if let Some(version) = format_version {
            options = options.format_version(version);
        }
        options
    }
}

/// The fields of an [`ArrayInfo`], with NumPy's kind and size for the element, such as `i2`.
#[derive(FromPyObject)]
pub(crate) struct Layout(String, Vec<usize>, bool, Option<String>);

#[pyfunction]
pub(crate) fn compress(bytes: Bytes<'_>, layout: Layout, settings: Settings) -> PyResult<Vec<u8>> {
    let Layout(element, shape, fortran_order, descr) = layout;
    let element = ElementType::from_descr(&format!("<{element}"))
        .ok_or_else(|| PyValueError::new_err(format!("{element} is no type of element")))?;
    let mut info = ArrayInfo::of_element(element, &shape).with_fortran_order(fortran_order);
    info.descr = descr;
    let (py, bytes, options) = (bytes.py(), bytes.try_readonly()?, settings.options());
    let bytes = bytes.as_slice()?;
    quickly(py, bytes.len(), || options.compress_array_bytes(bytes, &info))
}

/// `size` is the bytes of a member, 4 or 8.
#[pyfunction]
pub(crate) fn compress_set(bytes: Bytes<'_>, size: usize, settings: Settings) -> PyResult<Vec<u8>> {
    let (py, bytes, options) = (bytes.py(), bytes.try_readonly()?, settings.options());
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
