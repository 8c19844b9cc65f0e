//! Integers to and from the bytes of a file.

use lowent_kernels::{Lane, dispatch};
use std::borrow::Cow;

/// Whether integers in memory have another byte order than a file that is `big_endian` or not.
const fn needs_swap<T>(big_endian: bool) -> bool {
    size_of::<T>() > 1 && big_endian != cfg!(target_endian = "big")
}

/// The integers that `bytes` hold, without a copy where their order and alignment allow.
pub(crate) fn from_bytes<T: Lane>(bytes: &[u8], big_endian: bool) -> Cow<'_, [T]> {
    match bytemuck::try_cast_slice(bytes) {
        Ok(values) if !needs_swap::<T>(big_endian) => values.into(),
        _ => {
            let mut values = vec![T::ZERO; bytes.len() / size_of::<T>()];
            bytemuck::cast_slice_mut(&mut values).copy_from_slice(bytes);
            reorder(&mut values, big_endian);
            values.into()
        }
    }
}

/// The inverse of `from_bytes`.
pub fn to_bytes<T: Lane>(values: &[T], big_endian: bool) -> Cow<'_, [u8]> {
    match from_bytes::<T>(bytemuck::cast_slice(values), big_endian) {
        Cow::Borrowed(values) => bytemuck::cast_slice(values).into(),
        Cow::Owned(swapped) => bytemuck::cast_slice(&swapped).to_vec().into(),
    }
}

/// Turns integers between this machine's byte order and a file's.
pub fn reorder<T: Lane>(values: &mut [T], big_endian: bool) {
    if needs_swap::<T>(big_endian) {
        dispatch!(_ => values.iter_mut().for_each(|value| *value = Lane::swap_bytes(*value)));
    }
}
