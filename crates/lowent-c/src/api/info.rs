//! What compressed data holds.

use super::buffers::{check, input, refuse};
use super::status::{Failure, LOWENT_ERROR_CAPACITY, LOWENT_ERROR_TYPE, Outcome, Status, guarded};
use super::types::{Type, type_of};
use lowent::{ArrayInfo, ElementType, ErrorKind, Kind, Options};
use std::ffi::{c_char, c_int, c_void};

/// The most axes of an array that is described: 32, and one for the two parts of a complex number.
pub const LOWENT_MAX_NDIM: usize = 33;

/// What lowent_decompress_array would give. Data without a shape has one axis, and bytes are LOWENT_U8.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct Info {
    /// The type of the elements.
    pub r#type: Type,
    /// Nonzero if the first axis changes fastest, and not the last.
    pub fortran_order: c_int,
    /// The number of axes. With none, the array has one element.
    pub ndim: usize,
    /// The length of each axis.
    pub shape: [usize; LOWENT_MAX_NDIM],
    /// The bytes that lowent_decompress_array writes.
    pub array_len: usize,
    /// The bytes that lowent_decompress_bytes writes, or 0 if the data was not compressed as bytes.
    /// It is more than `array_len` for a .npy file, whose header is no part of its array.
    pub bytes_len: usize,
    /// NumPy's name for the type, if the data keeps one, or "". For example, "<f2" rides on LOWENT_U16. Values come in this machine's byte order, whatever this says.
    pub dtype: [c_char; 40],
}

/// Checks the checksums of compressed data, and fills `info`. `info_size` is sizeof(lowent_info).
/// Nothing is decoded, but for a list of numbers from a text file, whose values decide its type.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowent_describe(
    packed: *const c_void,
    packed_len: usize,
    info: *mut Info,
    info_size: usize,
) -> Status {
    guarded(|| {
        check("info", info, 1)?;
        check("info", info.cast::<u8>(), info_size)?;
        let Some(later_fields) = info_size.checked_sub(size_of::<Info>()) else {
            return refuse(format!("info_size is {info_size}, and not sizeof(lowent_info)"));
        };
        // SAFETY: the module's terms. `info` has `info_size` bytes, and is aligned and not null.
        unsafe {
            info.write(Info::of(input("packed", packed.cast(), packed_len)?)?);
            info.add(1).cast::<u8>().write_bytes(0, later_fields);
        }
        Ok(())
    })
}

impl Info {
    pub(super) fn of(packed: &[u8]) -> Outcome<Self> {
        let (kind, count, array) = survey(packed)?;
        let too_large =
            || Failure(LOWENT_ERROR_CAPACITY, "the data is too large for this machine".into());
        let count = usize::try_from(count).map_err(|_| too_large())?;
        let array = match (array, kind) {
            (Some(array), _) => array,
            (_, Kind::Bytes) => ArrayInfo::new::<u8>(&[count]),
            (_, Kind::Bits) => ArrayInfo::new::<bool>(&[count]),
            (_, Kind::Image { width, .. }) => ArrayInfo::new::<bool>(&[count / width, width]),
            (_, Kind::Ints(int)) => ArrayInfo::of_element(ElementType::Int(int), &[count]),
            (_, Kind::Set) => ArrayInfo::new::<u64>(&[count]),
            _ => Options::new().open_array(packed)?.info().clone(),
        };
        let mut info = Self {
            r#type: type_of(array.element),
            fortran_order: array.fortran_order.into(),
            ndim: array.shape.len(),
            shape: [0; _],
            array_len: array.count().ok_or_else(too_large)? * array.element.size(),
            bytes_len: if kind == Kind::Bytes { count } else { 0 },
            dtype: [0; _],
        };
        info.shape[..array.shape.len()].copy_from_slice(&array.shape);
        for (slot, byte) in info.dtype.iter_mut().zip(array.descr.unwrap_or_default().bytes()) {
            *slot = byte as c_char;
        }
        Ok(info)
    }
}

/// The kind, the count and the array of one frame, or of several that are joined and so make no array.
fn survey(mut packed: &[u8]) -> Outcome<(Kind, u64, Option<ArrayInfo>)> {
    match lowent::describe(packed) {
        Err(error) if error.kind() == ErrorKind::WrongKind => {}
        one => return Ok(one.map(|one| (one.kind, one.count, one.array))?),
    }
    let (mut first_kind, mut count) = (None, 0);
    loop {
        let frame;
        (frame, packed) = packed.split_at(lowent::frame_len(packed)?);
        let description = lowent::describe(frame)?;
        let kind = *first_kind.get_or_insert(description.kind);
        if description.kind != kind {
            let message = format!("a frame of {} follows one of {kind}", description.kind);
            return Err(Failure(LOWENT_ERROR_TYPE, message));
        }
        count += description.count;
        if packed.is_empty() {
            return Ok((kind, count, None));
        }
    }
}
