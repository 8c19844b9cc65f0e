//! The form Bits: a bit sequence of known length, which may be the pixels of an image.

mod bitmap;
mod constant;
mod image;
mod own_rows;
mod rare;
mod ryabko;
mod stored;
mod tree;
mod tunstall;

pub(crate) use bitmap::{Bitmap, byte_sample};

use crate::coded::Coded;
use crate::context::Context;
use crate::masks::reverse_each_byte;
use crate::method::{Method, find_reader};
use crate::payload::Name;
use crate::payload::Payload;
use crate::planner::{Bid, Bids, Cost, Writer};
use crate::settings::Codec::{self, Auto, Golomb, Huffman, Rle, Ryabko, Tunstall};
use lowent_bits::{Error, Result};
use lowent_kernels::BitCounts;

type Bidder = for<'a> fn(&Bitmap<'a>, Context) -> Option<Bid<'static, Bitmap<'a>>>;
/// Takes the method byte and the number of bits. It overwrites all the bytes, with zero padding.
type Read = fn(&mut Payload, Context, u8, usize, &mut [u8]) -> Result<()>;

const READERS: &[(Method, Read)] = &[
    (stored::METHOD, stored::read),
    (constant::METHOD, constant::read),
    (image::METHOD, image::read),
    (own_rows::METHOD, own_rows::read),
    (tunstall::METHOD, tunstall::read),
    (tree::METHOD, tree::read),
    (rare::METHOD, rare::read),
    (ryabko::METHOD, ryabko::read),
];

const WRITERS: &[Writer<Bidder>] = &[
    ("stored", stored::METHOD, Codec::ALL, stored::bid),
    ("constant", constant::METHOD, Codec::ALL, constant::bid),
    ("image", image::METHOD, &[Auto, Ryabko], image::bid),
    ("own rows", own_rows::METHOD, &[Auto], own_rows::bid),
    ("tunstall", tunstall::METHOD, &[Tunstall], tunstall::bid),
    ("tree of bits", tree::METHOD, &[Auto, Huffman], tree::bid),
    ("tree of own bytes", tree::METHOD, &[Auto, Huffman], tree::bid_own_bytes),
    ("rare bits", rare::METHOD, &[Auto, Golomb, Rle], rare::bid),
    ("ryabko", ryabko::METHOD, &[Auto, Ryabko], ryabko::bid),
];

pub(crate) fn methods() -> impl Iterator<Item = &'static Method> {
    READERS.iter().map(|(method, _)| method)
}

pub(crate) fn write(bitmap: &Bitmap, context: Context, out: &mut Vec<u8>) {
    bids(bitmap, context).write(bitmap, out);
}

pub(crate) fn price(bitmap: &Bitmap, context: Context) -> Cost {
    bids(bitmap, context).cost().expect("bits can always be stored")
}

/// What a mask takes that has not been made, of which only about so many bits are set, in so many runs.
pub(crate) fn price_mask(len: usize, ones: f32, runs: f32, context: Context) -> Cost {
    let ones = (ones as u64).min(len as u64);
    let runs = (runs as u64).min(ones).min(len as u64 - ones + 1).max(ones.min(1));
    price(&Bitmap::unmade(len, BitCounts { ones, runs }), context.unforced())
}

fn bids<'a>(bitmap: &Bitmap<'a>, context: Context) -> Bids<'static, Bitmap<'a>> {
    let context = context.as_part();
    Bids::gather(WRITERS, context, bitmap.len.div_ceil(8), |bid| bid(bitmap, context))
}

/// Overwrites `out` with `len` bits, one at least, and zero padding.
pub(crate) fn read(
    payload: &mut Payload,
    context: Context,
    len: usize,
    out: &mut [u8],
) -> Result<()> {
    let (read, byte) = find_reader(READERS, payload, context)?;
    read(payload, context, byte, len, out)
}

/// The bits of the last byte that come after `len` bits.
pub(crate) fn padding(len: usize) -> u8 {
    ((1u32 << (len.wrapping_neg() % 8)) - 1) as u8
}

fn clear_padding(len: usize, bytes: &mut [u8]) {
    bytes[bytes.len() - 1] &= !padding(len);
}

fn check_padding(len: usize, bytes: &[u8]) -> Result<()> {
    if bytes[bytes.len() - 1] & padding(len) != 0 {
        return Err(Error::corrupt("the padding of stored bits is not zero"));
    }
    Ok(())
}

/// Codes the first `len` bits of `bytes`.
pub fn encode_bits(bytes: &[u8], len: usize, context: Context) -> Coded {
    let bitmap = Bitmap::new(bytes, len);
    Coded::new(len, context, |context, out| write(&bitmap, context.for_positions(), out))
}

/// Overwrites `out` with a block of `len` bits.
pub fn read_bits(
    payload: &mut Payload,
    context: Context,
    len: usize,
    out: &mut [u8],
) -> Result<()> {
    payload.note(Name::View(if context.rows.is_some() { "image" } else { "bits" }));
    read(payload, context, len, out)
}

/// Appends a mask of `len` bits whose lowest bits come first. Its bytes are changed.
pub(crate) fn write_mask(mask: &mut [u8], len: usize, context: Context, out: &mut Vec<u8>) {
    reverse_each_byte(mask);
    write(&Bitmap::new(mask, len), context, out);
}

/// Reads what [`write_mask`] wrote.
pub(crate) fn read_mask(payload: &mut Payload, context: Context, len: usize) -> Result<Vec<u8>> {
    let mut mask = vec![0; len.div_ceil(8)];
    read(payload, context, len, &mut mask)?;
    reverse_each_byte(&mut mask);
    Ok(mask)
}
