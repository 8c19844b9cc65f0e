//! Decompression of every kind of frame, into room that Python provides.

use crate::failure::{misaligned, quickly, unlocked};
use crate::{Bytes, Packed};
use lowent::{ArrayFrame, ElementType, IntType, Options};
use numpy::{IntoPyArray, PyArray1, PyArrayDyn, PyArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// Arrays up to this size are made here, which saves microseconds. NumPy's binding panics where
/// memory runs out, so larger ones are left to Python.
const MOST_MADE_HERE: usize = 1 << 20;

/// Takes a dtype's name, a shape, whether the order is Fortran's, and the limit. Gives an array and its bytes.
pub(crate) type Allocate<'py> = Bound<'py, PyAny>;

/// Gives the array that was filled. With `is_new`, any new array would do, and `allocate` may not be asked.
#[pyfunction]
pub(crate) fn decompress<'py>(
    data: Packed<'py>,
    allocate: Allocate<'py>,
    is_new: bool,
    threads: usize,
    limit: u64,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, packed) = (allocate.py(), data.as_slice()?);
    let options = Options::new().threads(threads).output_limit(limit);
    let frame = unlocked(py, || options.open_array(packed))?;
    let info = frame.info();
    if is_new
        && info.descr.is_none()
        && frame.byte_len() <= MOST_MADE_HERE
        && frame.byte_len() as u64 <= limit
        && !info.shape.contains(&0)
        && let Some(array) = new_plain(py, &frame)
    {
        return array;
    }
    fill(&allocate, (name_of(info), info.numpy_shape(), info.fortran_order, limit), |room| {
        frame.decompress_to(room)
    })
}

/// The name that the frame keeps, whether or not NumPy knows it.
pub(crate) fn name_of(info: &lowent::ArrayInfo) -> String {
    info.descr.clone().unwrap_or_else(|| info.numpy_descr())
}

/// Has `allocate` make an array, and `decode` fill its bytes.
pub(crate) fn fill<'py>(
    allocate: &Allocate<'py>,
    wanted: (String, &[usize], bool, u64),
    decode: impl FnOnce(&mut [u8]) -> lowent::Result<()> + Send,
) -> PyResult<Bound<'py, PyAny>> {
    let (array, room): (Bound<PyAny>, Bytes) = allocate.call1(wanted)?.extract()?;
    let mut room = room
        .try_readwrite()
        .map_err(|_| PyValueError::new_err("out is in use by another call of lowent"))?;
    let room = room.as_slice_mut()?;
    unlocked(allocate.py(), || decode(room)).map(|()| array)
}

/// The decoded array, if its elements are plain numbers.
fn new_plain<'py>(py: Python<'py>, frame: &ArrayFrame) -> Option<PyResult<Bound<'py, PyAny>>> {
    fn of<'py, T: numpy::Element + bytemuck::Pod>(
        py: Python<'py>,
        frame: &ArrayFrame,
    ) -> PyResult<Bound<'py, PyAny>> {
        let array = PyArrayDyn::<T>::zeros(py, &frame.info().shape[..], frame.info().fortran_order);
        let mut values = array.try_readwrite()?;
        let room = bytemuck::try_cast_slice_mut(values.as_slice_mut()?).map_err(misaligned)?;
        quickly(py, room.len(), || frame.decompress_to(room))?;
        drop(values);
        Ok(array.into_any())
    }
    Some(match frame.info().element {
        ElementType::Int(IntType::U8) => of::<u8>(py, frame),
        ElementType::Int(IntType::I8) => of::<i8>(py, frame),
        ElementType::Int(IntType::U16) => of::<u16>(py, frame),
        ElementType::Int(IntType::I16) => of::<i16>(py, frame),
        ElementType::Int(IntType::U32) => of::<u32>(py, frame),
        ElementType::Int(IntType::I32) => of::<i32>(py, frame),
        ElementType::Int(IntType::U64) => of::<u64>(py, frame),
        ElementType::Int(IntType::I64) => of::<i64>(py, frame),
        ElementType::F32 => of::<f32>(py, frame),
        ElementType::F64 => of::<f64>(py, frame),
        _ => return None,
    })
}

#[pyfunction]
pub(crate) fn decompress_set<'py>(
    py: Python<'py>,
    data: Packed<'py>,
    threads: usize,
    limit: u64,
) -> PyResult<Bound<'py, PyArray1<u64>>> {
    let (packed, options) = (data.as_slice()?, Options::new().threads(threads).output_limit(limit));
    Ok(unlocked(py, || options.decompress_set(packed))?.into_pyarray(py))
}
