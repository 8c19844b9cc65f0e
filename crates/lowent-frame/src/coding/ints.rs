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
mod runs;
mod scaled;
mod stored;
mod surroundings;
mod tunstall;
mod v1_palette;
mod v1_scaled;

pub(super) use grid::common_factor;
pub(super) use stored::write as write_stored;

use super::chooser::Chooser;
use super::context::Context;
use super::method::{self, find_reader, write_cheapest};
use super::payload::Payload;
use integers::{Background, Integers};
use lowent_bits::{Error, Result};
use lowent_kernels::Lane;

type Offer<T> = for<'a> fn(&'a Integers<'a, T>, Context, &mut Chooser<'a>);
/// Takes the method byte, and overwrites the integers.
type Read<T> = fn(&mut Payload, Context, u8, &mut [T]) -> Result<()>;
type Method<T> = method::Method<Offer<T>, Read<T>>;

/// In the order in which they are offered.
fn methods<T: Lane>() -> &'static [Method<T>] {
    const {
        &[
            stored::method(),
            constant::method(),
            few::method(),
            channels::method(),
            filler::method(),
            outlines::method(),
            label_model::method(),
            runs::method(),
            decimals::method(),
            ordered_floats::method(),
            misfits::of_no_data(),
            misfits::method(),
            scaled::method(),
            palette::method(),
            runs::when_short(),
            differences::method(),
            axes::method(),
            linear::method(),
            tunstall::method(),
            v1_palette::method(),
            v1_scaled::method(),
        ]
    }
}

/// Appends `values`, which take no bytes if there are none.
pub(super) fn write<T: Lane>(values: &[T], context: Context, out: &mut Vec<u8>) {
    if !values.is_empty() {
        write_studied(&Integers::new(values), context, out);
    }
}

/// The same for integers of which something is known already.
fn write_studied<T: Lane>(integers: &Integers<T>, context: Context, out: &mut Vec<u8>) {
    write_cheapest(methods(), context, out, |offer, chooser| offer(integers, context, chooser));
}

/// Overwrites `out`, which holds one integer at least.
pub(super) fn read<T: Lane>(payload: &mut Payload, context: Context, out: &mut [T]) -> Result<()> {
    let (read, byte) = find_reader(methods(), payload, context)?;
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
