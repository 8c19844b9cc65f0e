//! Ways to put the choice among the methods for integers to the test.
//!
//! The tests themselves lie outside the library, or they would compile all of it a second time.

use super::{Integers, write, writers};
use crate::context::{Context, Stage};
use crate::planner::Bids;

/// The payload of `values`, if the methods are asked in the order of the `key` of their number.
pub fn written_in_order(
    values: &[u32],
    context: Context,
    key: &mut dyn FnMut(usize) -> u64,
) -> Vec<u8> {
    let mut order = Vec::from_iter(writers().iter().cloned().enumerate());
    order.sort_by_cached_key(|&(number, _)| key(number));
    let order = Vec::from_iter(order.into_iter().map(|(_, writer)| writer));
    let (integers, mut out) = (Integers::new(values, context), Vec::new());
    Bids::gather(&order, context, integers.bytes(), |bid| bid(&integers, context))
        .write(values, &mut out);
    out
}

/// The real score in `context` of each method that bids when it is `searching`, the best bid first.
pub fn real_scores(
    values: &[u32],
    context: Context,
    searching: Context,
) -> Vec<(&'static str, f32)> {
    let integers = Integers::new(values, searching);
    Bids::gather(writers(), context, integers.bytes(), |bid| bid(&integers, searching))
        .real_scores(values)
}

/// The payload of `values` as the indices of a palette, which is the last map.
pub fn written_inside_maps(values: &[u32], context: Context) -> Vec<u8> {
    let mut out = Vec::new();
    write(values, context.mapped(Stage::Palette, context.lags), &mut out);
    out
}
