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

pub(super) use bitmap::Bitmap;

use super::chooser::Chooser;
use super::context::Context;
use super::method::{self, find_reader, write_cheapest};
use super::payload::Payload;
use lowent_bits::{Error, Result};

type Offer = for<'a> fn(&'a Bitmap<'a>, Context, &mut Chooser<'a>);
/// Takes the method byte and the number of bits. It overwrites all the bytes, with zero padding.
type Read = fn(&mut Payload, Context, u8, usize, &mut [u8]) -> Result<()>;
type Method = method::Method<Offer, Read>;

/// In the order in which they are offered.
const METHODS: &[Method] = &[
    stored::METHOD,
    constant::METHOD,
    image::METHOD,
    own_rows::METHOD,
    tunstall::METHOD,
    tree::METHOD,
    rare::METHOD,
    ryabko::METHOD,
];

pub(super) fn write(bitmap: &Bitmap, context: Context, out: &mut Vec<u8>) {
    write_cheapest(METHODS, context, out, |offer, chooser| offer(bitmap, context, chooser));
}

/// Overwrites `out` with `len` bits, one at least, and zero padding.
pub(super) fn read(
    payload: &mut Payload,
    context: Context,
    len: usize,
    out: &mut [u8],
) -> Result<()> {
    let (read, byte) = find_reader(METHODS, payload, context)?;
    read(payload, context, byte, len, out)
}

/// The bits of the last byte that come after `len` bits.
pub(super) fn padding(len: usize) -> u8 {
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
