//! Decompression of every kind of frame, into room that Python provides.

use crate::Bytes;
use crate::failure::{misaligned, unlocked};
use lowent::bitvec::{order::Msb0, slice::BitSlice};
use lowent::{ArrayInfo, ErrorKind, Int, IntType, Kind, Options};
use lowent_frame::internal::OneFrame;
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
    let Some((frame, info)) = unlocked(py, || OneFrame::of_array(packed))? else {
        return other_kinds(
            packed,
            &allocate,
            &Options::new().threads(threads).output_limit(limit),
        );
    };
    with_room(&allocate, &info, |room| match info.element.size() {
        _ if room.is_empty() => unlocked(py, || frame.decode::<u8>(threads, room)),
        1 => decode_as::<u8>(py, &frame, threads, room),
        2 => decode_as::<u16>(py, &frame, threads, room),
        4 => decode_as::<u32>(py, &frame, threads, room),
        _ => decode_as::<u64>(py, &frame, threads, room),
    })
}

fn decode_as<T: lowent::Element + bytemuck::Pod>(
    py: Python<'_>,
    frame: &OneFrame,
    threads: usize,
    room: &mut [u8],
) -> PyResult<()> {
    let room = bytemuck::try_cast_slice_mut::<u8, T>(room).map_err(misaligned)?;
    unlocked(py, || frame.decode(threads, room))
}

fn with_room(
    allocate: &Allocate<'_>,
    info: &ArrayInfo,
    fill: impl FnOnce(&mut [u8]) -> PyResult<()>,
) -> PyResult<()> {
    let room: Bytes = allocate
        .call1((info.numpy_descr(), info.numpy_shape(), info.fortran_order))?
        .cast_into()?;
    let mut room = room.try_readwrite().map_err(|_| {
        pyo3::exceptions::PyValueError::new_err("out is in use by another call of lowent")
    })?;
    let room = room.as_slice_mut()?;
    if info.count() != Some(room.len() / info.element.size()) {
        return Err(PyValueError::new_err("the room is not the size of the array"));
    }
    fill(room)
}

/// Frames that Rust or the command line wrote without a shape.
fn other_kinds(packed: &[u8], allocate: &Allocate<'_>, options: &Options) -> PyResult<()> {
    let py = allocate.py();
    match unlocked(py, || lowent_frame::internal::first_kind(packed))? {
        Kind::Bits => {
            let bits = unlocked(py, || options.decompress_bits(packed))?;
            give_bits(allocate, &bits, &[bits.len()])
        }
        Kind::Image { .. } => {
            let image = unlocked(py, || options.decompress_image(packed))?;
            give_bits(allocate, &image.pixels, &[image.pixels.len() / image.width, image.width])
        }
        Kind::Ints(IntType::U8) => give_ints::<u8>(packed, allocate, options),
        Kind::Ints(IntType::I8) => give_ints::<i8>(packed, allocate, options),
        Kind::Ints(IntType::U16) => give_ints::<u16>(packed, allocate, options),
        Kind::Ints(IntType::I16) => give_ints::<i16>(packed, allocate, options),
        Kind::Ints(IntType::U32) => give_ints::<u32>(packed, allocate, options),
        Kind::Ints(IntType::I32) => give_ints::<i32>(packed, allocate, options),
        Kind::Ints(IntType::I64) => give_ints::<i64>(packed, allocate, options),
        Kind::Ints(IntType::U64) | Kind::Set => give_ints::<u64>(packed, allocate, options),
        Kind::List => match unlocked(py, || if_they_fit(options.decompress_ints::<i64>(packed)))? {
            Some(numbers) => give(allocate, &numbers),
            None => give_ints::<u64>(packed, allocate, options),
        },
        _ => give(allocate, &unlocked(py, || options.decompress_bytes(packed))?),
    }
}

fn if_they_fit<T>(numbers: lowent::Result<T>) -> lowent::Result<Option<T>> {
    match numbers {
        Err(error) if error.kind() == ErrorKind::TooNarrow => Ok(None),
        numbers => numbers.map(Some),
    }
}

fn give_ints<T: Int + lowent::Element + bytemuck::Pod>(
    packed: &[u8],
    allocate: &Allocate<'_>,
    options: &Options,
) -> PyResult<()> {
    give(allocate, &unlocked(allocate.py(), || options.decompress_ints::<T>(packed))?)
}

fn give<T: lowent::Element + bytemuck::Pod>(allocate: &Allocate<'_>, values: &[T]) -> PyResult<()> {
    with_room(allocate, &ArrayInfo::new::<T>(&[values.len()]), |room| {
        room.copy_from_slice(bytemuck::cast_slice(values));
        Ok(())
    })
}

fn give_bits(allocate: &Allocate<'_>, bits: &BitSlice<u8, Msb0>, shape: &[usize]) -> PyResult<()> {
    with_room(allocate, &ArrayInfo::new::<bool>(shape), |room| {
        unlocked(allocate.py(), || {
            room.iter_mut().zip(bits.iter().by_vals()).for_each(|(slot, bit)| *slot = bit.into());
            Ok(())
        })
    })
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
