//! Interleaved channels, laid one after another.

use super::transposition::Matrix;
use crate::scratch::Scratch;
use lowent_kernels::{Lane, dispatch};

/// The rows that are turned at a time, so that they stay in the first-level cache.
const TILE_ROWS: usize = 64;

pub(super) struct Planes<T> {
    values: Scratch<T>,
    len: usize,
    count: usize,
    /// The room for each plane.
    stride: usize,
}

impl<T: Lane> Planes<T> {
    /// Room for `len` values in `count` channels. The last row may lack some.
    pub(super) fn new(len: usize, count: usize) -> Self {
        // Planes that lay a multiple of the page size apart would crowd each other out of the cache.
        let stride = len.div_ceil(count).next_multiple_of(128) + 64;
        Self { values: Scratch::new(stride * count), len, count, stride }
    }

    pub(super) fn plane(&mut self, channel: usize) -> &mut [T] {
        &mut self.values[channel * self.stride..][..(self.len - channel).div_ceil(self.count)]
    }

    pub(super) fn with_the_one_before(&mut self, channel: usize) -> (&mut [T], &[T]) {
        let (before, own) = self.values[(channel - 1) * self.stride..].split_at_mut(self.stride);
        (&mut own[..(self.len - channel).div_ceil(self.count)], before)
    }

    /// The whole rows of the interleaved values.
    fn matrix(&self) -> Matrix {
        Matrix { rows: self.len / self.count, columns: self.count, cell: size_of::<T>() }
    }

    pub(super) fn take_from(&mut self, interleaved: &[T]) {
        let (matrix, planes) = (self.matrix(), &mut *self.values);
        let (count, stride) = (self.count, self.stride);
        let done = match count {
            2 => dispatch!(_ => part::<T, 2>(interleaved, planes, stride)),
            3 => dispatch!(_ => part::<T, 3>(interleaved, planes, stride)),
            4 => dispatch!(_ => part::<T, 4>(interleaved, planes, stride)),
            _ => {
                matrix.transpose(
                    (bytemuck::cast_slice(interleaved), count * matrix.cell),
                    (bytemuck::cast_slice_mut(planes), stride * matrix.cell),
                );
                matrix.rows
            }
        };
        for (at, &value) in interleaved.iter().enumerate().skip(done * count) {
            planes[at % count * stride + at / count] = value;
        }
    }

    pub(super) fn put_into(&self, interleaved: &mut [T]) {
        let (matrix, planes) = (self.matrix(), &*self.values);
        let (count, stride) = (self.count, self.stride);
        match count {
            2 => dispatch!(_ => weave::<T, 2>(planes, stride, interleaved)),
            3 => dispatch!(_ => weave::<T, 3>(planes, stride, interleaved)),
            4 => dispatch!(_ => weave::<T, 4>(planes, stride, interleaved)),
            _ => matrix.transposed().transpose(
                (bytemuck::cast_slice(planes), stride * matrix.cell),
                (bytemuck::cast_slice_mut(interleaved), count * matrix.cell),
            ),
        }
        for (channel, slot) in interleaved[matrix.rows * count..].iter_mut().enumerate() {
            *slot = planes[channel * stride + matrix.rows];
        }
    }
}

/// Copies whole tiles to the planes, and returns their rows. With a fixed count the compiler makes
/// shuffles of it.
#[inline(always)]
fn part<T: Lane, const COUNT: usize>(interleaved: &[T], planes: &mut [T], stride: usize) -> usize {
    let tiles = interleaved.as_chunks::<COUNT>().0.as_chunks::<TILE_ROWS>().0;
    for (row, tile) in (0..).step_by(TILE_ROWS).zip(tiles) {
        let mut turned = [[T::ZERO; TILE_ROWS]; COUNT];
        for (at, values) in tile.iter().enumerate() {
            (0..COUNT).for_each(|channel| turned[channel][at] = values[channel]);
        }
        for (channel, turned) in turned.iter().enumerate() {
            planes[channel * stride + row..][..TILE_ROWS].copy_from_slice(turned);
        }
    }
    tiles.len() * TILE_ROWS
}

/// The inverse of [`part`].
#[inline(always)]
fn weave<T: Lane, const COUNT: usize>(planes: &[T], stride: usize, interleaved: &mut [T]) {
    let rows = interleaved.as_chunks_mut::<COUNT>().0;
    let planes: [&[T]; COUNT] =
        std::array::from_fn(|channel| &planes[channel * stride..][..rows.len()]);
    for at in 0..rows.len() {
        (0..COUNT).for_each(|channel| rows[at][channel] = planes[channel][at]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use lowent_testkit::{Source, on_every_isa};

    #[test]
    fn each_plane_is_its_channel_and_goes_back_to_its_places() {
        for (count, len) in (1..=7).flat_map(|count| [7, 256, 1001].map(|len| (count, len))) {
            let values = Source::new(1).bytes(len);
            on_every_isa(|| {
                let (mut planes, mut back) = (Planes::new(len, count), vec![0; len]);
                planes.take_from(&values);
                assert!((0..count).all(|channel| {
                    planes.plane(channel).iter().eq(values[channel..].iter().step_by(count))
                }));
                planes.put_into(&mut back);
                assert_eq!(back, values);
            });
        }
    }
}
