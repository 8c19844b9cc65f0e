//! The form Positions: one or more rising numbers, which are a set's members or a bitmap's rare bits.

mod gaps;
mod integer_gaps;
mod marked;
mod pairs;
mod runs;

pub(crate) use marked::{Positions, Runs, worth_trying};

use crate::chooser::Chooser;
use crate::context::Context;
use crate::method::{Method, Writer, find_reader, write_cheapest};
use crate::payload::Payload;
use crate::settings::Codec::{self, Auto, Golomb, Huffman, Rle};
use lowent_bits::{Error, Result};
use lowent_kernels::{Cursor, Lane};

type Offer<W> = for<'a> fn(&'a Positions<'a, W>, Context, &mut Chooser<'a>);
/// Takes the first position, which every method starts with.
type Read = fn(&mut Payload, Context, u64, Target) -> Result<()>;

/// A list has the method bytes that are missing here.
const READERS: &[(Method, Read)] = &[
    (integer_gaps::METHOD, integer_gaps::read),
    (pairs::METHOD, pairs::read),
    (runs::METHOD, runs::read),
    (gaps::METHOD, gaps::read),
];

/// In the order in which they are offered.
fn writers<W: Lane>() -> &'static [Writer<Offer<W>>] {
    const {
        &[
            (integer_gaps::METHOD, &[Auto, Golomb, Huffman], integer_gaps::offer),
            (pairs::METHOD, &[Auto, Rle], pairs::offer),
            (runs::METHOD, Codec::ALL, runs::offer),
            (gaps::METHOD, Codec::ALL, gaps::offer),
        ]
    }
}

pub(crate) fn methods() -> impl Iterator<Item = &'static Method> {
    READERS.iter().map(|(method, _)| method)
}

const OVERSHOOT: Error = Error::corrupt("the positions overshoot the length");
const PAST_64_BITS: Error = Error::corrupt("a member is past 64 bits");

/// What positions are read into.
pub(crate) enum Target<'a> {
    /// Exactly as many as this holds.
    Members(&'a mut [u64]),
    /// Positions below `len`, which become the only set bits.
    Bitmap { len: usize, bytes: &'a mut [u8] },
}

pub(crate) fn write<W: Lane>(positions: &Positions<W>, context: Context, out: &mut Vec<u8>) {
    write_cheapest(writers(), context, out, |offer, chooser| offer(positions, context, chooser));
}

pub(crate) fn read(payload: &mut Payload, context: Context, target: Target) -> Result<()> {
    let (read, _) = find_reader(READERS, payload, context)?;
    let first = payload.varint()?;
    if matches!(target, Target::Bitmap { len, .. } if first >= len as u64) {
        return Err(OVERSHOOT);
    }
    read(payload, context, first, target)
}

/// The first member of a block that is coded as a set.
pub fn first_member(payload: &[u8]) -> Option<u64> {
    let mut cursor = Cursor::new(payload);
    let is_method = |byte: &u8| methods().any(|method| method.bytes.contains(byte));
    cursor.byte().ok().filter(is_method)?;
    cursor.varint().ok()
}
