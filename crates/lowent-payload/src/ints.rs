//! The form Integers: integers of one width whose count is known. All arithmetic wraps at that
//! width, so signedness does not matter.
//!
//! Its methods make a pipeline. The early ones set values apart or map them to smaller ones, and
//! hand what is left to this form again. The last predicts, and ends in a sequence.

pub mod audit;
mod axes;
mod census;
mod changes;
mod channels;
mod columns;
mod constant;
mod contexts;
mod copies;
mod decimal_places;
mod decimals;
mod differences;
mod field_borders;
mod fields;
mod filler;
mod grid;
mod integers;
mod joined;
mod label_model;
mod ladder;
mod levels;
mod like_rows;
mod linear;
mod matches;
mod misfits;
mod no_data;
mod order;
mod ordered_floats;
mod outlines;
mod palette;
mod planes;
mod prediction;
mod residuals;
mod run_list;
mod runs;
mod scaled;
mod sorting_rule;
mod steps;
mod stored;
mod transposition;
mod tunstall;
mod v1_palette;
mod v1_scaled;

pub(crate) use grid::common_factor;
pub(crate) use stored::write as write_stored;

use crate::byte_order::from_bytes;
use crate::bytes::{Layout, NumberLayout};
use crate::coded::Coded;
use crate::context::Context;
use crate::method::{Method, find_reader};
use crate::payload::Payload;
use crate::payload::view_of_ints;
use crate::planner::{Bid, Bids, Cost, Writer};
use crate::scratch::Scratch;
use crate::settings::Codec::{self, Auto, Golomb, Huffman, Rle, Tunstall};
use integers::Integers;
use lowent_bits::{Error, Result};
use lowent_kernels::Lane;
use lowent_kernels::{SliceMut, each_width, narrowest};

type Bidder<T> = for<'a, 'b> fn(&'a Integers<'b, T>, Context) -> Option<Bid<'a, [T]>>;
/// Takes the method byte, and overwrites the integers.
type Read<T> = fn(&mut Payload, Context, u8, &mut [T]) -> Result<()>;

fn readers<T: Lane>() -> &'static [(Method, Read<T>)] {
    const {
        &[
            (stored::METHOD, stored::read),
            (constant::METHOD, constant::read),
            (channels::METHOD, channels::read),
            (filler::METHOD, filler::read),
            (outlines::METHOD, outlines::read),
            (label_model::METHOD, label_model::read),
            (runs::METHOD, runs::read),
            (decimals::METHOD, decimals::read),
            (ordered_floats::METHOD, ordered_floats::read),
            (misfits::METHOD, misfits::read),
            (scaled::METHOD, scaled::read),
            (palette::METHOD, palette::read),
            (differences::METHOD, differences::read),
            (axes::METHOD, axes::read),
            (linear::METHOD, linear::read),
            (copies::METHOD, copies::read),
            (contexts::METHOD, contexts::read),
            (fields::METHOD, fields::read),
            (steps::METHOD, steps::read),
            (order::METHOD, order::read),
            (joined::METHOD, joined::read),
            (tunstall::METHOD, tunstall::read),
            (v1_palette::METHOD, v1_palette::read),
            (v1_scaled::METHOD, v1_scaled::read),
        ]
    }
}

/// The codecs that a map or a predictor can lead to.
const CODES: &[Codec] = &[Auto, Golomb, Huffman];

fn writers<T: Lane>() -> &'static [Writer<Bidder<T>>] {
    const {
        &[
            ("stored", stored::METHOD, Codec::ALL, stored::bid),
            ("constant", constant::METHOD, Codec::ALL, constant::bid),
            ("channels", channels::METHOD, &[Auto], channels::bid),
            ("filler", filler::METHOD, &[Auto], filler::bid),
            ("filler of no data", filler::METHOD, &[Auto], filler::bid_no_data),
            ("outlines", outlines::METHOD, &[Auto], outlines::bid),
            ("label model", label_model::METHOD, &[Auto], label_model::bid),
            ("runs", runs::METHOD, &[Auto, Rle], runs::bid),
            ("decimals", decimals::METHOD, CODES, decimals::bid),
            ("ordered floats", ordered_floats::METHOD, CODES, ordered_floats::bid),
            ("misfits", misfits::METHOD, &[Auto], misfits::bid),
            ("scaled", scaled::METHOD, CODES, scaled::bid),
            ("rising palette", palette::METHOD, CODES, palette::bid_rising),
            ("ranked palette", palette::METHOD, CODES, palette::bid_ranked),
            ("values", differences::METHOD, CODES, differences::bid::<T, 0>),
            ("differences", differences::METHOD, CODES, differences::bid::<T, 1>),
            ("second differences", differences::METHOD, CODES, differences::bid::<T, 2>),
            ("axes", axes::METHOD, CODES, axes::bid),
            ("mean", axes::METHOD, CODES, axes::bid_mean),
            ("median", axes::METHOD, CODES, axes::bid_median),
            ("repeats", axes::METHOD, &[Auto], axes::bid_repeats),
            ("linear", linear::METHOD, &[Auto], linear::bid),
            ("copies", copies::METHOD, &[Auto], copies::bid),
            ("like rows", copies::METHOD, &[Auto], copies::bid_like_rows),
            ("contexts above", contexts::METHOD, &[Auto], contexts::bid_above),
            ("contexts before", contexts::METHOD, &[Auto], contexts::bid_before),
            ("fields", fields::METHOD, &[Auto], fields::bid),
            ("steps", steps::METHOD, CODES, steps::bid),
            ("order of runs", order::METHOD, &[Auto], order::bid_runs),
            ("order of columns", order::METHOD, &[Auto], order::bid_columns),
            ("tried order", order::METHOD, &[Auto], order::bid_tried),
            ("joined", joined::METHOD, &[Auto], joined::bid),
            ("tunstall", tunstall::METHOD, &[Tunstall], tunstall::bid),
        ]
    }
}

pub(crate) fn methods() -> impl Iterator<Item = &'static Method> {
    readers::<u8>().iter().map(|(method, _)| method)
}

/// Appends `values`, which take no bytes if there are none.
pub(crate) fn write<T: Lane>(values: &[T], context: Context, out: &mut Vec<u8>) {
    if !values.is_empty() {
        bids(&Integers::new(values, context), context).write(values, out);
    }
}

/// What `values` take.
pub(crate) fn price_values<T: Lane>(values: &[T], context: Context) -> Cost {
    if values.is_empty() {
        Cost::default()
    } else {
        price(&Integers::new(values, context), context)
    }
}

/// What integers with these facts take. A transform prices its inner form so, from its own sample.
fn price<T: Lane>(integers: &Integers<T>, context: Context) -> Cost {
    bids(integers, context).cost().expect("integers can always be stored")
}

fn bids<'a, T: Lane>(integers: &'a Integers<T>, context: Context) -> Bids<'a, [T]> {
    Bids::gather(writers(), context, integers.bytes(), |bid| bid(integers, context))
}

/// Overwrites `out`, which holds one integer at least.
pub(crate) fn read<T: Lane>(payload: &mut Payload, context: Context, out: &mut [T]) -> Result<()> {
    let (read, byte) = find_reader(readers(), payload, context)?;
    read(payload, context, byte, out)
}

/// Reads `len` integers, which take no bytes if there are none. A group more can be had after them.
fn read_part<T: Lane>(payload: &mut Payload, context: Context, len: usize) -> Result<Scratch<T>> {
    let mut values = Scratch::new(len + lowent_kernels::GROUP);
    values.set_len(len);
    if len > 0 {
        read(payload, context, &mut values)?;
    }
    Ok(values)
}

/// A varint that says how far back a neighbour lies among `len` integers.
fn read_lag(payload: &mut Payload, len: usize) -> Result<usize> {
    let lag = usize::try_from(payload.varint()?).ok().filter(|lag| (1..=len).contains(lag));
    lag.ok_or(Error::corrupt("a lag is 0, or too long"))
}

/// Codes a block of integers, which are whole numbers if the `layout` says so, and else single bytes.
pub fn encode_ints(bytes: &[u8], layout: &Layout, context: Context) -> Coded {
    let layout = if let Layout::Numbers(numbers) = *layout { numbers } else { NumberLayout::BYTES };
    let context = context.of_array(layout.lags, layout.is_float);
    narrowest!(1 << (8 * layout.size - 1), u64, T => {
        let values = from_bytes::<T>(bytes, layout.big_endian);
        Coded::new(values.len(), context, |context, out| write(&values, context, out))
    })
}

/// Whether some wide `values` look packed from several fields.
pub(crate) fn have_fields<T: Lane>(values: &[T], context: Context) -> bool {
    fields::METHOD.is_legal(context) && fields::borders(&Integers::new(values, context)).is_some()
}

/// Overwrites `out` with a block of integers.
pub fn read_ints(payload: &mut Payload, context: Context, out: SliceMut) -> Result<()> {
    each_width!(SliceMut, out, out => {
        payload.note(view_of_ints(size_of_val(&out[0])));
        read(payload, context, out)
    })
}
