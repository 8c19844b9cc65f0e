//! Self-contained payloads for the frame: a dictionary and then its stream.

use crate::decode::{BitRows, ByteRows};
use crate::encode::{Encoder, Input};
use crate::plan::{Plan, max_block_width};
use crate::shape::Shape;
use crate::tree::Tree;
use alloc::vec::Vec;
use lowent_bits::{Error, Result};
use lowent_kernels::Cursor;

/// The plan for bytes with these counts, unless fewer than two values occur.
pub fn plan_bytes(histogram: &[u32; 256]) -> Option<Plan> {
    Plan::for_bytes(&histogram.map(u64::from))
}

/// The plan for `len` bits of which `ones` are set, unless all are alike.
pub fn plan_bits(ones: u64, len: u64) -> Option<Plan> {
    Plan::for_bits(&[len.checked_sub(ones)?, ones])
}

/// Appends the payload of `bytes`.
///
/// # Panics
/// If `plan` was made for more bytes, or without one of these values.
pub fn encode_bytes(plan: &Plan, bytes: &[u8], out: &mut Vec<u8>) {
    encode(plan, Input::Bytes(bytes), out);
}

/// Appends the payload of the first `len` bits of the `Msb0` `bytes`.
///
/// # Panics
/// If `plan` was not made for these bits, or `bytes` holds fewer.
pub fn encode_bits(plan: &Plan, bytes: &[u8], len: usize, out: &mut Vec<u8>) {
    assert!(plan.shape.is_binary(), "the plan is for bits");
    encode(plan, Input::Bits(bytes, len), out);
}

fn encode(plan: &Plan, input: Input, out: &mut Vec<u8>) {
    assert!(plan.shape.width <= max_block_width(input.len() as u64), "the plan is for this length");
    let tree = Tree::new(plan.shape.clone()).expect("a planned dictionary is valid");
    plan.shape.write(out);
    let encoder = Encoder::new(&tree, input.len());
    encoder.encode(&tree, input, out).expect("the plan has every symbol of the input");
}

/// Fills `out` from the whole of `payload`.
///
/// # Errors
/// If the payload breaks the format, or does not hold exactly `out.len()` bytes.
pub fn decode_bytes(payload: &[u8], out: &mut [u8]) -> Result<()> {
    let (tree, stream) = open(payload, out.len())?;
    used_up(stream, ByteRows::new(&tree).decode(&tree, stream, out)?)
}

/// Overwrites `out` with `len` bits in `Msb0` order and zero padding, from the whole of `payload`.
///
/// # Errors
/// If the payload breaks the format or does not hold exactly `len` bits, or if `out` is not
/// `len.div_ceil(8)` bytes long.
pub fn decode_bits(payload: &[u8], len: usize, out: &mut [u8]) -> Result<()> {
    if out.len() != len.div_ceil(8) {
        return Err(Error::invalid_parameter("the output does not have the length of the bits"));
    }
    let (tree, stream) = open(payload, len)?;
    if !tree.shape.is_binary() {
        return Err(Error::corrupt("a block of bits has symbols other than 0 and 1"));
    }
    used_up(stream, BitRows::new(&tree).decode(&tree, stream, len, out)?)
}

fn open(payload: &[u8], len: usize) -> Result<(Tree, &[u8])> {
    let mut cursor = Cursor::new(payload);
    let shape = Shape::read(&mut cursor)?;
    if shape.width > max_block_width(len as u64) {
        return Err(Error::corrupt("a dictionary is too large for its block"));
    }
    Ok((Tree::new(shape)?, cursor.rest()))
}

fn used_up(stream: &[u8], read: usize) -> Result<()> {
    if read < stream.len() {
        return Err(Error::corrupt("bytes follow a block's last codeword"));
    }
    Ok(())
}
