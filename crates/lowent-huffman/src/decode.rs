//! From the streams of a tree's nodes to values.

use crate::buffer::batch_len;
use crate::merger::{Merger, Source};
use crate::model::Model;
use crate::ranking::ByteTable;
use alloc::borrow::Cow;
use lowent_bits::{Error, ErrorKind, Result};
use lowent_kernels::{Lane, SliceMut, Upcoming, dispatch, each_width};

/// A merger in the narrowest lanes that hold its tree's numbers.
#[derive(Debug)]
enum AnyMerger<'a> {
    U8(Merger<'a, u8>),
    U16(Merger<'a, u16>),
    U32(Merger<'a, u32>),
    U64(Merger<'a, u64>),
}

/// Decodes a segment, a few values at a time.
#[derive(Debug)]
pub struct Reader<'a> {
    model: Cow<'a, Model>,
    merger: AnyMerger<'a>,
    progress: Progress,
}

#[derive(Clone, Copy, Debug, Default)]
struct Progress {
    /// The segment's values after the last batch.
    unmade: usize,
    /// The values of that batch, and how many of them have been handed out.
    batch_len: usize,
    taken: usize,
}

impl<'a> Reader<'a> {
    /// A reader that has no segment yet.
    pub fn new(model: Cow<'a, Model>) -> Self {
        let (tree, table) = (&model.tree, model.ranking.as_ref().and_then(ByteTable::new));
        let merger = match tree.last - tree.first {
            ..0x100 => AnyMerger::U8(Merger::new(tree, table)),
            0x100..0x1_0000 => AnyMerger::U16(Merger::new(tree, table)),
            0x1_0000..0x1_0000_0000 => AnyMerger::U32(Merger::new(tree, table)),
            _ => AnyMerger::U64(Merger::new(tree, table)),
        };
        Self { model, merger, progress: Progress::default() }
    }

    /// Takes the streams of a segment of `count` values from `source`.
    ///
    /// # Errors
    /// If they are not all there, or one has bits past its count.
    pub fn open(&mut self, count: usize, source: &mut dyn Source<'a>) -> Result<()> {
        self.progress = Progress { unmade: count, ..Progress::default() };
        each_width!(AnyMerger, &mut self.merger, merger => merger.open(&self.model.tree, count, source))
    }

    /// Fills `values` with the next ones of the segment, which must have as many.
    ///
    /// # Errors
    /// If the code has values that do not fit their type, or a field lies past its leaf.
    pub fn read(&mut self, values: SliceMut) -> Result<()> {
        let Self { model, merger, progress } = self;
        each_width!(SliceMut, values, values => each_width!(AnyMerger, merger, merger => {
            read(model, merger, progress, values)
        }))
    }
}

fn read<T: Lane, L: Lane>(
    model: &Model,
    merger: &mut Merger<L>,
    progress: &mut Progress,
    mut values: &mut [T],
) -> Result<()> {
    if const { L::BITS > T::BITS } || model.greatest() > T::MAX.into() {
        return Err(Error::new(ErrorKind::TooNarrow, "the tree has values wider than their type"));
    }
    while !values.is_empty() {
        if progress.taken == progress.batch_len {
            let len = progress.unmade.min(batch_len::<L>());
            assert!(len > 0, "more values are read than the segment has");
            let upcoming = Upcoming(bytemuck::cast_slice(&values[..len.min(values.len())]));
            merger.next_batch(&model.tree, len, upcoming)?;
            *progress = Progress { unmade: progress.unmade - len, batch_len: len, taken: 0 };
        }
        let numbers = &merger.last_batch(progress.batch_len)[progress.taken..];
        let filled;
        (filled, values) = values.split_at_mut(numbers.len().min(values.len()));
        progress.taken += filled.len();
        match &model.ranking {
            None => add(numbers, model.tree.first, filled),
            Some(ranking) if ranking.fits_bytes() => add(numbers, ranking.least, filled),
            Some(ranking) => {
                for (value, &rank) in filled.iter_mut().zip(numbers) {
                    *value = T::truncate(ranking.values[rank.into() as usize]);
                }
            }
        }
    }
    Ok(())
}

/// Widens each number to the values' type and adds `base`, in a loop that the compiler vectorises.
fn add<T: Lane, L: Lane>(numbers: &[L], base: u64, values: &mut [T]) {
    let base = T::truncate(base);
    dispatch!(_ => for (value, number) in values.iter_mut().zip(numbers) {
        *value = base.plus(number.cast());
    });
}
