//! Payloads: how each kind of block is viewed, transformed and coded.
//!
//! Each module holds one form of the format, with its writer and its reader side by side.

mod bits;
mod bytes;
mod choice;
mod estimate;
mod ints;
mod lane;
mod numbers;
mod payload;
mod positions;
mod sample;
mod sequence;

pub(crate) use bytes::{Layout, Segment, encode_bytes};
pub(crate) use choice::Policy;
pub(crate) use numbers::{Signs, encode_list, encode_set, first_disorder, first_member};
pub(crate) use payload::Steps;

use crate::chunk::Content;
use crate::container::Block;
use crate::int::sealed::{Unsigned, UnsignedMut};
use crate::{Error, ErrorKind, Kind, Result};
use bits::{Bitmap, Rows};
use lowent_bits::internal::bitvec_from_bytes;
use payload::Payload;

/// A block, coded.
#[derive(Debug)]
pub(crate) struct Coded {
    pub(crate) count: usize,
    pub(crate) payload: Vec<u8>,
    /// Its order-0 entropy, if it is a bitmap or carries a set on.
    pub(crate) entropy_bits: Option<f64>,
}

/// Codes the first `len` bits of `bytes`: pixels, if they have a `width`.
pub(crate) fn encode_bits(bytes: &[u8], len: usize, width: Option<usize>, policy: Policy) -> Coded {
    let bitmap = Bitmap::new(bytes, len, width.map(Rows::Unpadded));
    let payload = policy.payload(|policy, out| bitmap.choose(policy).write(out));
    Coded { count: len, payload, entropy_bits: None }
}

pub(crate) fn encode_ints(values: Unsigned, policy: Policy) -> Coded {
    fn encode<T: lane::Lane>(values: &[T], policy: Policy) -> Coded {
        let payload = policy.payload(|policy, out| ints::choose(values, policy).write(out));
        Coded { count: values.len(), payload, entropy_bits: None }
    }
    match values {
        Unsigned::U8(values) => encode(values, policy),
        Unsigned::U16(values) => encode(values, policy),
        Unsigned::U32(values) => encode(values, policy),
        Unsigned::U64(values) => encode(values, policy),
    }
}

pub(crate) fn decode_bytes(block: &Block<&[u8]>, out: &mut [u8]) -> Result<()> {
    payload::read(block, |payload| bytes::read(payload, out)).map(drop)
}

pub(crate) fn decode_bits(block: &Block<&[u8]>, out: &mut [u8]) -> Result<()> {
    payload::read(block, |payload| read_bits(block, payload, out)).map(drop)
}

pub(crate) fn decode_ints(block: &Block<&[u8]>, out: UnsignedMut) -> Result<()> {
    let read = |payload: &mut Payload| match out {
        UnsignedMut::U8(out) => ints::read(payload, out),
        UnsignedMut::U16(out) => ints::read(payload, out),
        UnsignedMut::U32(out) => ints::read(payload, out),
        UnsignedMut::U64(out) => ints::read(payload, out),
    };
    payload::read(block, read).map(drop)
}

pub(crate) fn decode_set(block: &Block<&[u8]>, out: &mut [u64]) -> Result<()> {
    if block.kind == Kind::List && block.count > 0 && first_member(block.payload).is_none() {
        return Err(not_a_set());
    }
    payload::read(block, |payload| positions::read_members(payload, out)).map(drop)
}

pub(crate) fn not_a_set() -> Error {
    Error::new(
        ErrorKind::WrongKind,
        "the numbers are not a set: they do not strictly increase from 0 or above",
    )
}

/// Decodes a block of any kind, and says how it was coded. Bytes go into `out`, whatever it holds.
pub(crate) fn decode_content(block: &Block<&[u8]>, mut out: Vec<u8>) -> Result<(Content, Steps)> {
    match block.kind {
        Kind::Bytes => {
            out.resize(block.count, 0);
            let steps = payload::read(block, |payload| bytes::read(payload, &mut out))?;
            Ok((Content::Bytes(out), steps))
        }
        Kind::Bits | Kind::Image { .. } => {
            out.resize(block.count.div_ceil(8), 0);
            let steps = payload::read(block, |payload| read_bits(block, payload, &mut out))?;
            Ok((Content::Bits(bitvec_from_bytes(out, block.count)), steps))
        }
        Kind::Ints(_) | Kind::Set | Kind::List => {
            let (mut words, mut signs) = (vec![0; block.count], Signs::Members);
            let read = |payload: &mut Payload| {
                numbers::read(payload, block.kind, &mut words).map(|read| signs = read)
            };
            let steps = payload::read(block, read)?;
            Ok((Content::Numbers(words, signs), steps))
        }
    }
}

fn read_bits(
    block: &Block<&[u8]>,
    payload: &mut Payload,
    out: &mut [u8],
) -> lowent_bits::Result<()> {
    let (view, rows) = match block.kind {
        Kind::Image { width } => ("image", Some(Rows::Unpadded(width))),
        _ => ("bits", None),
    };
    payload.steps.view = view;
    bits::read(payload, block.count, rows, out)
}
