//! `lowent._native`: moves bytes between Python and the library. NumPy's types and layouts are the
//! job of the Python code beside it, which hands every array over as aligned, contiguous bytes.

#![cfg(feature = "python")]

mod decode;
mod encode;
mod failure;
mod report;
mod rows;

use pyo3::prelude::*;
use pyo3::types::PyBytes;

// Nothing has been tested without the lock, so free-threaded Python is asked to keep it.
#[pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::decode::{decompress, decompress_set};
    #[pymodule_export]
    use crate::encode::{compress, compress_set};
    #[pymodule_export]
    use crate::failure::{DecodeError, OutputLimitError};
    #[pymodule_export]
    use crate::report::{analyze, inspect};
    #[pymodule_export]
    use crate::rows::decompress_rows;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const FORMAT_VERSIONS: (u8, u8) = ends(lowent::Options::FORMAT_VERSIONS);

    #[pymodule_export]
    const LEVELS: (u8, u8) = ends(lowent::Options::LEVELS);

    #[pymodule_export]
    const HDF5_FILTER_ID: i32 = lowent_c::hdf5::FILTER_ID;

    /// The address of the struct that HDF5 registers.
    #[pyo3::pyfunction]
    fn hdf5_filter() -> usize {
        std::ptr::from_ref(&lowent_c::hdf5::FILTER).expose_provenance()
    }

    #[pymodule_init]
    fn init(_module: &pyo3::Bound<'_, pyo3::types::PyModule>) -> pyo3::PyResult<()> {
        // A panic becomes an exception with its text. The hook is this library's own, and no other extension's.
        std::panic::set_hook(Box::new(|_| {}));
        Ok(())
    }

    const fn ends(range: std::ops::RangeInclusive<u8>) -> (u8, u8) {
        (*range.start(), *range.end())
    }
}

/// A NumPy array of one axis.
type Bytes<'py> = pyo3::Bound<'py, numpy::PyArray1<u8>>;

/// Compressed data. `bytes` need no array to be made of them.
enum Packed<'py> {
    Plain(Bound<'py, PyBytes>),
    Array(numpy::PyReadonlyArray1<'py, u8>),
}

impl<'py> FromPyObject<'_, 'py> for Packed<'py> {
    type Error = PyErr;

    fn extract(data: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        use numpy::PyArrayMethods;
        match data.cast::<PyBytes>() {
            Ok(bytes) => Ok(Self::Plain(bytes.to_owned())),
            Err(_) => Ok(Self::Array(data.extract::<Bytes>()?.try_readonly()?)),
        }
    }
}

impl Packed<'_> {
    fn as_slice(&self) -> PyResult<&[u8]> {
        match self {
            Self::Plain(bytes) => Ok(bytes.as_bytes()),
            Self::Array(array) => Ok(array.as_slice()?),
        }
    }
}
