//! Pixels of 4 or 8 bytes as planes: every first byte, then every second, and so on.

use alloc::vec;
use alloc::vec::Vec;
use lowent_kernels::dispatch;

pub(super) fn split(size: usize, pixels: &[u8]) -> Vec<u8> {
    let mut planes = vec![0; pixels.len()];
    match size {
        4 => dispatch!(_ => split_as::<4>(pixels, &mut planes)),
        _ => dispatch!(_ => split_as::<8>(pixels, &mut planes)),
    }
    planes
}

pub(super) fn join(size: usize, planes: &[u8], pixels: &mut [u8]) {
    match size {
        4 => dispatch!(_ => join_as::<4>(planes, pixels)),
        _ => dispatch!(_ => join_as::<8>(planes, pixels)),
    }
}

#[inline(always)]
fn split_as<const SIZE: usize>(pixels: &[u8], planes: &mut [u8]) {
    let pixels = pixels.as_chunks::<SIZE>().0;
    for (place, plane) in planes.chunks_mut(pixels.len().max(1)).enumerate() {
        for (byte, pixel) in plane.iter_mut().zip(pixels) {
            // A shift of the whole pixel is vectorised, and an index into it is not.
            let mut word = [0; 8];
            word[..SIZE].copy_from_slice(pixel);
            *byte = (u64::from_le_bytes(word) >> (8 * place)) as u8;
        }
    }
}

#[inline(always)]
fn join_as<const SIZE: usize>(planes: &[u8], pixels: &mut [u8]) {
    let pixels = pixels.as_chunks_mut::<SIZE>().0;
    let count = pixels.len();
    let planes: [_; SIZE] = core::array::from_fn(|place| &planes[place * count..][..count]);
    for (index, pixel) in pixels.iter_mut().enumerate() {
        for (byte, plane) in pixel.iter_mut().zip(planes) {
            *byte = plane[index];
        }
    }
}
