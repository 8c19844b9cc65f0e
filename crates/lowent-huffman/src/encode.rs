//! From values to the streams of a tree's nodes.

use crate::buffer::batch_len;
use crate::model::Model;
use crate::ranking::{Ranker, subtract};
use crate::splitter::Splitter;
use alloc::vec::Vec;
use lowent_bits::{Error, Result};
use lowent_kernels::{Lane, Slice, Upcoming, each_width, narrowest};

/// The values of a segment. Each has its own streams, which then fit the second-level cache.
pub(crate) const SEGMENT: usize = 1 << 18;

/// Takes a node's stream, its length in bits, and whether it is a fork's bitmap.
pub(crate) type TakeStream<'a> = &'a mut dyn FnMut(&mut [u8], u64, bool);

/// Appends a fork's `Lsb0` bitmap, given its length in bits. It may change those bytes.
pub(crate) type PutBitmap<'a> = &'a mut dyn FnMut(&mut [u8], usize, &mut Vec<u8>);

/// Appends `values` as one segment, with the forks' bitmaps as `put_bitmap` writes them.
///
/// # Errors
/// If a value has no codeword.
pub fn encode_with(
    model: &Model,
    values: Slice,
    out: &mut Vec<u8>,
    put_bitmap: PutBitmap,
) -> Result<()> {
    split(model, values, usize::MAX, &mut |stream, bits, is_bitmap| {
        if is_bitmap {
            put_bitmap(stream, bits as usize, out)
        } else {
            out.extend_from_slice(stream)
        }
    })
}

/// Gives `take` the streams of each `segment_len` values in turn.
pub(crate) fn split(
    model: &Model,
    values: Slice,
    segment_len: usize,
    take: TakeStream,
) -> Result<()> {
    each_width!(Slice, values, values => split_typed(model, values, segment_len, take))
}

fn split_typed<T: Lane>(
    model: &Model,
    values: &[T],
    segment_len: usize,
    take: TakeStream,
) -> Result<()> {
    if model.greatest() > T::MAX.into() {
        // The kernels compare in the values' own type, which this code's thresholds may not fit.
        let wide: Vec<u64> = values.iter().map(|&value| value.into()).collect();
        return split(model, Slice::U64(&wide), segment_len, take);
    }
    let span = model.tree.last - model.tree.first;
    let is_whole =
        narrowest!(span, T, L => split_in_lanes::<T, L>(model, values, segment_len, take));
    if is_whole { Ok(()) } else { Err(first_without_codeword(model, values)) }
}

/// Says whether every value had a codeword.
fn split_in_lanes<T: Lane, L: Lane>(
    model: &Model,
    values: &[T],
    segment_len: usize,
    take: TakeStream,
) -> bool {
    let mut splitter = Splitter::<L>::new(&model.tree);
    let mut ranker = model.ranking.as_ref().map(|ranking| (ranking, Ranker::new(ranking)));
    for segment in values.chunks(segment_len) {
        let mut batches = segment.chunks(batch_len::<L>());
        while let Some(batch) = batches.next() {
            let numbers = splitter.next_batch(batch.len());
            let in_range = match &mut ranker {
                Some((ranking, ranker)) => ranker.rank(ranking, batch, numbers),
                None => subtract(batch, model.tree.first, model.tree.last, numbers),
            };
            let upcoming =
                Upcoming(bytemuck::cast_slice(batches.clone().next().unwrap_or_default()));
            if !in_range || !splitter.split(batches.len() == 0, upcoming) {
                return false;
            }
        }
        splitter.drain(&mut *take);
    }
    true
}

#[cold]
fn first_without_codeword<T: Lane>(model: &Model, values: &[T]) -> Error {
    let mut ranked = model.ranking.as_ref().map(|ranking| ranking.values.clone());
    ranked.iter_mut().for_each(|ranked| ranked.sort_unstable());
    let lacks_codeword = |&value: &T| match &ranked {
        Some(ranked) => ranked.binary_search(&value.into()).is_err(),
        None => model.tree.leaf_of(value.into()).is_none(),
    };
    let position = values.iter().position(lacks_codeword).expect("a kernel met one");
    Error::invalid_input("a value has no codeword: the code was fitted without it")
        .at(position as u64)
}
