//! Decompression of a part of an array's first axis.

use crate::Packed;
use crate::decode::{Allocate, fill, name_of};
use crate::failure::unlocked;
use lowent::{Archive, ArrayInfo};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PySlice;
use std::io::Cursor;

/// Increasing places on the first axis.
#[derive(Clone, Copy)]
struct Rows {
    first: u64,
    step: u64,
    count: usize,
}

/// Gives the `rows` in increasing order, whatever the sign of their step. It gives `None` unless the
/// data is one frame with a shape and a sound index.
#[pyfunction]
pub(crate) fn decompress_rows<'py>(
    data: Packed<'py>,
    rows: Bound<'py, PySlice>,
    allocate: Allocate<'py>,
    limit: u64,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    let packed = data.as_slice()?;
    let Some(mut archive) = unlocked(rows.py(), || Ok(Archive::open(Cursor::new(packed)).ok()))?
    else {
        return Ok(None);
    };
    let Some(info) = archive.array() else { return Ok(None) };
    let mut shape = info.numpy_shape().to_vec();
    let len = shape
        .first_mut()
        .ok_or_else(|| PyValueError::new_err("the data has no axis, and so no rows"))?;
    let chosen = rows.indices((*len).try_into()?)?;
    let (step, count) = (chosen.step.unsigned_abs() as u64, chosen.slicelength);
    let back = if chosen.step < 0 { step * count.saturating_sub(1) as u64 } else { 0 };
    let rows = Rows { first: chosen.start.max(0) as u64 - back, step, count };
    *len = count;
    let wanted = (name_of(&info), &shape[..], info.fortran_order, limit);
    fill(&allocate, wanted, |room| read_rows(&mut archive, &info, rows, room)).map(Some)
}

fn read_rows(
    archive: &mut Archive<Cursor<&[u8]>>,
    info: &ArrayInfo,
    rows: Rows,
    room: &mut [u8],
) -> lowent::Result<()> {
    if room.is_empty() {
        return Ok(());
    }
    // In Fortran's order the first axis is the fastest, so each column has a piece of every row.
    let (size, all_rows) = (info.element.size(), info.numpy_shape()[0] as u64);
    let piece = match info.fortran_order {
        true => 1 + usize::from(info.is_complex()),
        false => room.len() / rows.count / size,
    };
    let read_at_once = if rows.step == 1 { rows.count } else { 1 };
    for (column, room) in (0..).zip(room.chunks_exact_mut(rows.count * piece * size)) {
        for (index, room) in (0..).zip(room.chunks_exact_mut(read_at_once * piece * size)) {
            let row = rows.first + index * rows.step;
            archive.read_array_bytes((column * all_rows + row) * piece as u64, room)?;
        }
    }
    Ok(())
}
