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
    #[pymodule_export]
    const FORMAT_VERSIONS: (u8, u8) = ends(lowent::Options::FORMAT_VERSIONS);

    #[pymodule_export]
    const LEVELS: (u8, u8) = ends(lowent::Options::LEVELS);

    const fn ends(range: std::ops::RangeInclusive<u8>) -> (u8, u8) {
        (*range.start(), *range.end())
    }
}

/// A NumPy array of one axis.
type Bytes<'py> = pyo3::Bound<'py, numpy::PyArray1<u8>>;
