//! At the best level, a block of numbers is also tried as several, each with a coding of its own.

use lowent_kernels::{Lane, Slice, each_width};
use lowent_payload::{
    Coded, Context, Lags, Layout, Level, NumberLayout, encode_bytes, encode_ints,
};
use std::ops::Range;

const PARTS: usize = 8;
/// Fewer numbers cannot pay for a model of their own.
const MIN_PART_LEN: usize = 2048;
/// About a block's framing, with its entry in the index.
const FRAMING: usize = 24;
/// The parts are coded in earnest only if they come below this share of the whole at the default level.
const PROMISING_SHARE: f32 = 0.99;

pub(crate) fn of_ints(values: Slice, lags: Option<Lags>, context: Context) -> Vec<Coded> {
    each_width!(Slice, values, values => smallest(values.len(), lags, context, &|part, context| {
        encode_ints(Lane::slice(&values[part]), context)
    }))
}

pub(crate) fn of_bytes(bytes: &[u8], layout: &Layout, context: Context) -> Vec<Coded> {
    let &Layout::Numbers(numbers) = layout else {
        return vec![encode_bytes(bytes, layout, context)];
    };
    let len = (bytes.len() - numbers.head) / numbers.size;
    smallest(len, numbers.lags, context, &|part, context| {
        // The first part takes the bytes before the numbers, and the last those after them.
        let head = if part.start == 0 { numbers.head } else { 0 };
        let start = numbers.head + part.start * numbers.size - head;
        let end =
            if part.end == len { bytes.len() } else { numbers.head + part.end * numbers.size };
        encode_bytes(
            &bytes[start..end],
            &Layout::Numbers(NumberLayout { head, ..numbers }),
            context,
        )
    })
}

/// `len` numbers as one block or as several, which `code` makes.
fn smallest(
    len: usize,
    lags: Option<Lags>,
    context: Context,
    code: &dyn Fn(Range<usize>, Context) -> Coded,
) -> Vec<Coded> {
    let cut = |part_len: usize, context| {
        Vec::from_iter(
            (0..len).step_by(part_len).map(|start| code(start..len.min(start + part_len), context)),
        )
    };
    let whole = cut(len, context);
    if context.level() < Level::BEST || len < PARTS * MIN_PART_LEN {
        return whole;
    }
    let size = |blocks: &[Coded]| {
        blocks.iter().map(|coded| coded.payload.len() + FRAMING).sum::<usize>() as f32
    };
    let part_len = len.div_ceil(PARTS);
    let part_len = part_len.next_multiple_of(lags.map_or(1, |lags| lags.longest_within(part_len)));
    let quick = context.at_level(Level::DEFAULT);
    if size(&cut(part_len, quick)) >= PROMISING_SHARE * size(&cut(len, quick)) {
        return whole;
    }
    let parts = cut(part_len, context);
    if size(&parts) < size(&whole) { parts } else { whole }
}
