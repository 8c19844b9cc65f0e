//! The form Integers: integers of one width whose count is known. All arithmetic wraps at that
//! width, so signedness does not matter.
//!
//! Its methods make a pipeline. The early ones set values apart or map them to smaller ones, and
//! hand what is left to this form again. The last predicts, and ends in a sequence.

mod axes;
mod channels;
mod constant;
mod decimals;
mod differences;
mod few;
mod filler;
mod grid;
mod integers;
mod label_model;
mod linear;
mod misfits;
mod no_data;
mod ordered_floats;
mod outlines;
mod palette;
mod prediction;
mod run_list;
mod runs;
mod scaled;
mod stored;
mod surroundings;
mod tunstall;
mod v1_palette;
mod v1_scaled;

pub(crate) use grid::common_factor;
pub(crate) use stored::write as write_stored;

use crate::chooser::Chooser;
use crate::coded::Coded;
use crate::context::Context;
use crate::method::{Method, Writer, find_reader, write_cheapest};
use crate::payload::Payload;
use crate::payload::view_of_ints;
use crate::settings::Codec::{self, Auto, Golomb, Huffman, Rle, Tunstall};
use integers::{Background, Integers};
use lowent_bits::{Error, Result};
use lowent_kernels::Lane;
use lowent_kernels::{Slice, SliceMut, each_width};

type Offer<T> = for<'a> fn(&'a Integers<'a, T>, Context, &mut Chooser<'a>);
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
            (tunstall::METHOD, tunstall::read),
            (v1_palette::METHOD, v1_palette::read),
            (v1_scaled::METHOD, v1_scaled::read),
        ]
    }
}

/// In the order in which they are offered.
fn writers<T: Lane>() -> &'static [Writer<Offer<T>>] {
    const {
        &[
            (stored::METHOD, Codec::ALL, stored::offer),
            (constant::METHOD, Codec::ALL, constant::offer),
            (differences::METHOD, &[Auto], few::offer),
            (channels::METHOD, &[Auto], channels::offer),
            (filler::METHOD, &[Auto], filler::offer),
            (outlines::METHOD, &[Auto], outlines::offer),
            (label_model::METHOD, &[Auto], label_model::offer),
            (runs::METHOD, &[Auto, Rle], runs::offer),
            (decimals::METHOD, &[Auto, Golomb, Huffman], decimals::offer),
            (ordered_floats::METHOD, &[Auto, Golomb, Huffman], ordered_floats::offer),
            (misfits::METHOD, &[Auto], misfits::offer_no_data),
            (misfits::METHOD, &[Auto, Golomb, Huffman], misfits::offer),
            (scaled::METHOD, &[Auto, Golomb, Huffman], scaled::offer),
            (palette::METHOD, &[Auto, Golomb, Huffman], palette::offer),
            (runs::METHOD, &[Auto], runs::offer_short),
            (differences::METHOD, &[Auto, Golomb, Huffman], differences::offer),
            (axes::METHOD, &[Auto, Golomb, Huffman], axes::offer),
            (linear::METHOD, &[Auto], linear::offer),
            (tunstall::METHOD, &[Tunstall], tunstall::offer),
        ]
    }
}

pub(crate) fn methods() -> impl Iterator<Item = &'static Method> {
    readers::<u8>().iter().map(|(method, _)| method)
}

/// Appends `values`, which take no bytes if there are none.
pub(crate) fn write<T: Lane>(values: &[T], context: Context, out: &mut Vec<u8>) {
    if !values.is_empty() {
        write_studied(&Integers::new(values), context, out);
    }
}

/// The same for integers of which something is known already.
fn write_studied<T: Lane>(integers: &Integers<T>, context: Context, out: &mut Vec<u8>) {
    write_cheapest(writers(), context, out, |offer, chooser| offer(integers, context, chooser));
}

/// Overwrites `out`, which holds one integer at least.
pub(crate) fn read<T: Lane>(payload: &mut Payload, context: Context, out: &mut [T]) -> Result<()> {
    let (read, byte) = find_reader(readers(), payload, context)?;
    read(payload, context, byte, out)
}

/// Reads `len` integers, which take no bytes if there are none.
fn read_vec<T: Lane>(payload: &mut Payload, context: Context, len: usize) -> Result<Vec<T>> {
    let mut values = Vec::with_capacity(len + lowent_kernels::GROUP);
    values.resize(len, T::ZERO);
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

/// Codes a block of integers.
pub fn encode_ints(values: Slice, context: Context) -> Coded {
    each_width!(Slice, values, values => {
        Coded::new(values.len(), context, |context, out| write(values, context, out))
    })
}

/// Overwrites `out` with a block of integers.
pub fn read_ints(payload: &mut Payload, context: Context, out: SliceMut) -> Result<()> {
    each_width!(SliceMut, out, out => {
        payload.note(view_of_ints(size_of_val(&out[0])));
        read(payload, context, out)
    })
}
