//! The form Positions: one or more rising numbers, which are a set's members or a bitmap's rare bits.

mod gaps;
mod integer_gaps;
mod marked;
mod pairs;
mod runs;

pub(super) use marked::{Positions, Runs, worth_trying};

use super::chooser::Chooser;
use super::context::Context;
use super::method::{self, find_reader, write_cheapest};
use super::payload::Payload;
use lowent_bits::{Error, Result};
use lowent_kernels::{Cursor, Lane};

type Offer<W> = for<'a> fn(&'a Positions<'a, W>, Context, &mut Chooser<'a>);
/// Takes the first position, which every method starts with.
type Read = fn(&mut Payload, Context, u64, Target) -> Result<()>;
type Method<W> = method::Method<Offer<W>, Read>;

/// In the order in which they are offered. A list has the method bytes that are missing here.
fn methods<W: Lane>() -> &'static [Method<W>] {
    const { &[integer_gaps::method(), pairs::method(), runs::method(), gaps::method()] }
}

const OVERSHOOT: Error = Error::corrupt("the positions overshoot the length");
const PAST_64_BITS: Error = Error::corrupt("a member is past 64 bits");

/// What positions are read into.
pub(super) enum Target<'a> {
    /// Exactly as many as this holds.
    Members(&'a mut [u64]),
    /// Positions below `len`, which become the only set bits.
    Bitmap { len: usize, bytes: &'a mut [u8] },
}

pub(super) fn write<W: Lane>(positions: &Positions<W>, context: Context, out: &mut Vec<u8>) {
    write_cheapest(methods(), context, out, |offer, chooser| offer(positions, context, chooser));
}

pub(super) fn read(payload: &mut Payload, context: Context, target: Target) -> Result<()> {
    let (read, _) = find_reader(methods::<u64>(), payload, context)?;
    let first = payload.varint()?;
    if matches!(target, Target::Bitmap { len, .. } if first >= len as u64) {
        return Err(OVERSHOOT);
    }
    read(payload, context, first, target)
}

/// The first member of a block that is coded as a set.
pub(crate) fn first_member(payload: &[u8]) -> Option<u64> {
    let mut cursor = Cursor::new(payload);
    let is_method = |byte: &u8| methods::<u64>().iter().any(|method| method.bytes.contains(byte));
    cursor.byte().ok().filter(is_method)?;
    cursor.varint().ok()
}
