//! The form Positions: one or more rising numbers, which are a set's members or a bitmap's rare bits.

mod gaps;
mod integer_gaps;
mod marked;
mod pairs;
mod runs;

pub(crate) use marked::{Counts, Positions, Runs};

use crate::context::Context;
use crate::method::{Method, find_reader};
use crate::payload::Payload;
use crate::planner::{Bid, Bids, Cost, Writer};
use crate::settings::Codec::{self, Auto, Golomb, Huffman, Rle};
use lowent_bits::{Error, Result};
use lowent_kernels::{Cursor, Lane};
use std::borrow::Cow;

type Bidder<W> = for<'a> fn(&Positions<'a, W>, Context) -> Option<Bid<'static, Positions<'a, W>>>;
/// Takes the first position, which every method starts with.
type Read = fn(&mut Payload, Context, u64, Target) -> Result<()>;

/// A list has the method bytes that are missing here.
const READERS: &[(Method, Read)] = &[
    (integer_gaps::METHOD, integer_gaps::read),
    (pairs::METHOD, pairs::read),
    (runs::METHOD, runs::read),
    (gaps::METHOD, gaps::read),
];

fn writers<W: Lane>() -> &'static [Writer<Bidder<W>>] {
    const {
        &[
            ("gaps", gaps::METHOD, &[Auto, Golomb, Huffman], gaps::bid),
            ("gaps as integers", integer_gaps::METHOD, &[Auto, Golomb, Huffman], integer_gaps::bid),
            ("runs", runs::METHOD, Codec::ALL, runs::bid),
            ("pairs", pairs::METHOD, &[Auto, Rle], pairs::bid),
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
    bids(positions, context).write(positions, out);
}

/// What the positions of a bitmap take, unless they are too many.
pub(crate) fn price(counts: Counts, context: Context) -> Option<Cost> {
    let unmade =
        Positions::<u32> { counts, gaps: &|| Cow::default(), runs: &Runs::default, set_gaps: None };
    bids(&unmade, context).cost()
}

fn bids<'a, W: Lane>(
    positions: &Positions<'a, W>,
    context: Context,
) -> Bids<'static, Positions<'a, W>> {
    let context = context.as_part();
    Bids::gather(writers(), context, positions.counts.bytes(), |bid| bid(positions, context))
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
