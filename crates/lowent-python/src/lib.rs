//! `lowent._native`: moves bytes between Python and the library. NumPy's types and layouts are the
//! job of the Python code beside it, which hands every array over as aligned, contiguous bytes.

#![cfg(feature = "python")]

mod decode;
mod encode;
mod failure;
mod report;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::decode::{decompress, decompress_set};
    #[pymodule_export]
    use crate::encode::{compress, compress_set};
    #[pymodule_export]
    use crate::failure::DecodeError;
    #[pymodule_export]
    use crate::report::{analyze, inspect};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

/// A NumPy array of one axis.
type Bytes<'py> = pyo3::Bound<'py, numpy::PyArray1<u8>>;
