//! At the best level, a block of numbers is also tried as several, each with a coding of its own.

use lowent_payload::{Coded, Context, Layout, Level, NumberLayout};

/// Codes a block's bytes, which lie as the layout says.
pub(crate) type Code = fn(&[u8], &Layout, Context) -> Coded;

const PARTS: usize = 8;
/// Fewer numbers cannot pay for a model of their own.
const MIN_PART_LEN: usize = 2048;
/// About a block's framing, with its entry in the index.
const FRAMING: usize = 24;
/// The parts are coded in earnest only if they come below this share of the whole at the default level.
const PROMISING_SHARE: f32 = 0.99;

/// About the bytes that `blocks` take in a frame.
pub(crate) fn size(blocks: &[Coded]) -> usize {
    blocks.iter().map(|coded| coded.payload.len() + FRAMING).sum()
}

/// `bytes` as one block, or as several of which the last has `least_last` bytes at least.
pub(crate) fn smallest(
    bytes: &[u8],
    layout: &Layout,
    least_last: usize,
    context: Context,
    code: Code,
) -> Vec<Coded> {
    let whole = vec![code(bytes, layout, context)];
    let &Layout::Numbers(numbers) = layout else { return whole };
    let len = (bytes.len() - numbers.head) / numbers.size;
    if context.level() < Level::BEST || len < PARTS * MIN_PART_LEN {
        return whole;
    }
    let part_len = len.div_ceil(PARTS);
    let part_len =
        part_len.next_multiple_of(numbers.lags.map_or(1, |lags| lags.longest_within(part_len)));
    // The first part takes the bytes before the numbers, and the last those after them.
    let inner = (part_len..len).step_by(part_len).map(|start| numbers.head + start * numbers.size);
    let inner = inner.filter(|cut| bytes.len() - cut >= least_last);
    let cuts = Vec::from_iter([0].into_iter().chain(inner).chain([bytes.len()]));
    let parts = |context| {
        Vec::from_iter(cuts.array_windows().map(|&[start, end]| {
            let head = if start == 0 { numbers.head } else { 0 };
            code(&bytes[start..end], &Layout::Numbers(NumberLayout { head, ..numbers }), context)
        }))
    };
    let quick = context.at_level(Level::DEFAULT);
    let is_promising = || {
        (size(&parts(quick)) as f32) < PROMISING_SHARE * size(&[code(bytes, layout, quick)]) as f32
    };
    if cuts.len() == 2 || !is_promising() {
        return whole;
    }
    std::cmp::min_by_key(whole, parts(context), |blocks| size(blocks))
}
