//! Integers in another order of their axes: rows of cells, stored column by column.

use super::changes::{MAX_RARE_SHARE, listed_bits};
use super::integers::MIN_LEN_TO_REGROUP;
use super::transposition::{LINE, Matrix};
use super::{Integers, read_part, runs};
use crate::estimate::bit_entropy;
use crate::planner::Level;
use crate::prelude::*;

const BYTE: u8 = 33;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("transposed"),
    since: Version::V3,
    may_nest: |nesting| nesting.allows_once(Stage::Order) && !nesting.in_residuals,
};

/// The two lengths, and a second planning. A transposition takes as long as so many plain passes.
const HEADER: Cost = Cost::new(40.0, 3000.0);
const PASSES: f32 = 4.0;

/// The lengths of a cell and of a row, in integers. The first divides the second.
#[derive(Clone, Copy)]
struct Order {
    cell: usize,
    row: usize,
}

impl Order {
    fn matrix<T>(self, len: usize) -> Matrix {
        let Self { cell, row } = self;
        Matrix { rows: len / row, columns: row / cell, cell: cell * size_of::<T>() }
    }

    /// For the transposed values.
    fn inner(self, len: usize, context: Context) -> Context {
        let lags = context.lags.map(|lags| lags.transposed(self.cell, self.row, len));
        context.inside(Stage::Order).of_array(lags, context.is_float)
    }

    fn apply<T: Lane>(self, values: &[T]) -> Scratch<T> {
        let mut transposed = Scratch::new(values.len());
        transpose(self.matrix::<T>(values.len()), values, &mut transposed);
        transposed
    }

    /// A transposition moves whole tiles, however few of their cells are used.
    fn cost<T>(self, len: usize) -> Cost {
        let Matrix { rows, columns, cell } = self.matrix::<T>(len);
        let waste = (LINE as f32 / (rows.min(columns) * cell) as f32).max(1.0);
        HEADER + Cost::of_pass::<T>(len).times(PASSES * waste)
    }

    fn write<T: Lane>(self, transposed: &[T], context: Context, out: &mut Vec<u8>) {
        out.push(BYTE);
        put_varint(out, self.cell as u64);
        put_varint(out, (self.row / self.cell) as u64);
        super::write(transposed, self.inner(transposed.len(), context), out);
    }

    /// `gain` is the share of its price that the transposed form is known to take.
    fn bid<'a, T: Lane>(self, values: &[T], gain: f32, context: Context) -> Option<Bid<'a, [T]>> {
        let transposed = self.apply(values);
        let inner = super::price_values(&transposed, self.inner(values.len(), context));
        let cost = Cost { bits: gain * inner.bits, ..inner } + self.cost::<T>(values.len());
        Bid::new(cost, move |_, context, out| self.write(&transposed, context, out))
    }
}

fn transpose<T: Lane>(matrix: Matrix, from: &[T], to: &mut [T]) {
    matrix.transpose(
        (bytemuck::cast_slice(from), matrix.columns * matrix.cell),
        (bytemuck::cast_slice_mut(to), matrix.rows * matrix.cell),
    );
}

/// The lengths of rows that the shape allows.
fn rows<T: Lane>(integers: &Integers<T>) -> impl Iterator<Item = usize> + Clone {
    let len = integers.len;
    let lags = integers.stated_lags().within(len);
    lags.filter(move |&lag| len >= MIN_LEN_TO_REGROUP && len.is_multiple_of(lag))
}

/// For values whose runs lie along another axis than the fastest, as in masks that are stacked on the last.
pub(super) fn bid_runs<'a, T: Lane>(
    integers: &'a Integers<T>,
    context: Context,
) -> Option<Bid<'a, [T]>> {
    /// The other axis must have so many times fewer changes, and still so with a few more.
    const FEWER: usize = 3;
    const CHANCE: usize = 4;
    let (values, sample) = (integers.values?, &integers.sample);
    let changes = |lag| sample.own.iter().zip(&*sample.at(lag)).filter(|(a, b)| a != b).count();
    let most =
        ((integers.run_share / FEWER as f32).min(MAX_RARE_SHARE) * sample.len() as f32) as usize;
    // The shortest row that will do leaves the other axes in their order, which outlines need.
    let row = rows(integers).find(|&row| most >= CHANCE && changes(row) + CHANCE <= most)?;
    Order { cell: 1, row }.bid(values, 1.0, context)
}

/// For scattered values that keep to some columns, as the counts of words in documents do.
pub(super) fn bid_columns<'a, T: Lane>(
    integers: &'a Integers<T>,
    _: Context,
) -> Option<Bid<'a, [T]>> {
    /// A value must have another above it so many times as often as chance has it, and this often.
    const OVER_CHANCE: f32 = 4.0;
    const MIN_SHARE: f32 = 0.125;
    /// A shorter column ends before a code has adapted to its rate.
    const MIN_ROWS: usize = 256;
    let row = rows(integers).filter(|row| integers.len / row >= MIN_ROWS).last()?;
    let (values, changes) =
        (integers.values?, integers.rare_changes().filter(|changes| changes.are_scattered())?);
    let density = changes.others / integers.len as f32;
    // Rows that lie far apart tell the same, unless the values are shapes that run downwards.
    let share = changes.clustered_share(values, MIN_ROWS / 16 * row);
    if share < MIN_SHARE.max(OVER_CHANCE * density) {
        return None;
    }
    // The rate of a value's column lies between the two, and nearer to the one that was measured there.
    let place_bits = (2.0 * bit_entropy(share) / share + bit_entropy(density) / density) / 3.0;
    let others =
        Vec::from_iter(changes.to.iter().copied().filter(|&value| value != changes.background));
    let (each, order) =
        (Cost::new(place_bits + listed_bits(&others), runs::NS), Order { cell: 1, row });
    Bid::new(
        each.times(changes.others) + order.cost::<T>(values.len()),
        move |values, context, out| {
            order.write(&order.apply(values), context, out);
        },
    )
}

/// No sample shows what most orders gain. So a wide search writes each at the default level.
pub(super) fn bid_tried<'a, T: Lane>(
    integers: &'a Integers<T>,
    context: Context,
) -> Option<Bid<'a, [T]>> {
    /// A smaller gain at the default level seldom holds for the models.
    const MAX_SHARE: f32 = 0.96;
    let values = integers.values.filter(|_| context.effort().tries_orders)?;
    let quick = context.at_level(Level::DEFAULT);
    let size = |values: &[T], context| {
        let mut out = Vec::new();
        super::write(values, context, &mut out);
        out.len()
    };
    let rows = rows(integers);
    let orders = rows.clone().flat_map(|row| {
        let cells = rows.clone().filter(move |&cell| cell < row && row.is_multiple_of(cell));
        cells.chain([1]).map(move |cell| Order { cell, row })
    });
    let sized =
        orders.map(|order| (size(&order.apply(values), order.inner(values.len(), quick)), order));
    let (least, order) = sized.min_by_key(|&(size, _)| size)?;
    let gain = least as f32 / size(values, quick) as f32;
    (gain < MAX_SHARE).then(|| order.bid(values, gain, context))?
}

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    _: u8,
    out: &mut [T],
) -> Result<()> {
    let (cell, columns) = (payload.varint()?, payload.varint()?);
    let row = cell.checked_mul(columns).filter(|&row| (out.len() as u64).is_multiple_of(row));
    let row = row.ok_or(Error::corrupt(
        "an order is no permutation: cell × columns does not divide the count",
    ))?;
    let matrix = Order { cell: cell as usize, row: row as usize }.matrix::<T>(out.len());
    let transposed = read_part(payload, context.inside(Stage::Order), out.len())?;
    transpose(matrix.transposed(), &transposed, out);
    Ok(())
}
