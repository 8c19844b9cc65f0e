//! The form Bytes: a block of a file, viewed as bits, as integers, or as pieces of PBM images.

mod as_bits;
mod as_ints;
mod as_low_bits;
mod as_pbm;
mod block;
mod with_margins;

pub use block::{Layout, NumberLayout, Segment};

use crate::coded::Coded;
use crate::context::Context;
use crate::estimate::bitmap_bits;
use crate::method::{Method, find_reader};
use crate::payload::Payload;
use crate::planner::{Bid, Bids, Writer};
use crate::settings::Codec::{self, Auto, Golomb, Rle};
use block::Bytes;
use lowent_bits::Result;

type Bidder = for<'a> fn(&Bytes<'a>, Context) -> Option<Bid<'static, Bytes<'a>>>;
/// Takes the view byte, and overwrites the bytes.
type Read = fn(&mut Payload, Context, u8, &mut [u8]) -> Result<()>;

const READERS: &[(Method, Read)] = &[
    (as_low_bits::METHOD, as_low_bits::read),
    (as_bits::METHOD, as_bits::read),
    (as_ints::METHOD, as_ints::read),
    (with_margins::METHOD, with_margins::read),
    (as_pbm::METHOD, as_pbm::read),
];

const WRITERS: &[Writer<Bidder>] = &[
    ("stored", as_ints::METHOD, Codec::ALL, as_ints::bid_stored),
    ("bits", as_bits::METHOD, Codec::ALL, as_bits::bid),
    ("bits, lowest first", as_low_bits::METHOD, &[Auto, Golomb, Rle], as_low_bits::bid),
    ("integers", as_ints::METHOD, Codec::ALL, as_ints::bid),
    ("margins", with_margins::METHOD, Codec::ALL, with_margins::bid),
    ("pbm", as_pbm::METHOD, Codec::ALL, as_pbm::bid),
];

pub(crate) fn methods() -> impl Iterator<Item = &'static Method> {
    READERS.iter().map(|(method, _)| method)
}

/// Codes a block of a file.
pub fn encode_bytes(bytes: &[u8], layout: &Layout, context: Context) -> Coded {
    let block = Bytes::new(bytes, layout);
    let coded = Coded::new(bytes.len(), context, |context, out| {
        Bids::gather(WRITERS, context, bytes.len(), |bid| bid(&block, context)).write(&block, out);
    });
    let is_bitmap = [as_bits::METHOD, as_low_bits::METHOD]
        .iter()
        .any(|view| view.bytes.contains(&coded.payload[0]));
    let entropy_bits = || bitmap_bits(block.bitmap().counts.ones as f64, 8.0 * bytes.len() as f64);
    Coded { entropy_bits: is_bitmap.then(entropy_bits), ..coded }
}

/// Overwrites `out` with a block of a file.
pub fn read_bytes(payload: &mut Payload, context: Context, out: &mut [u8]) -> Result<()> {
    let (read, byte) = find_reader(READERS, payload, context)?;
    read(payload, context, byte, out)
}
