//! Bytes as integers of one width and byte order.

use super::block::EVIDENT;
use super::{Bytes, Layout, NumberLayout};
use crate::byte_order::{from_bytes, reorder};
use crate::ints;
use crate::payload::view_of_ints;
use crate::prelude::*;
use lowent_kernels::narrowest;

/// Single bytes. Then come 16, 32 and 64 bits, each little- and then big-endian.
const SINGLE_BYTES: u8 = 2;
const LAST_BYTE: u8 = 8;

pub(super) const METHOD: Method = Method {
    bytes: SINGLE_BYTES..=LAST_BYTE,
    name: |byte| view_of_ints(size_of_view(byte)),
    since: Version::V1,
    may_nest: ANYWHERE,
};

fn size_of_view(byte: u8) -> usize {
    1 << (byte - SINGLE_BYTES).div_ceil(2)
}

pub(super) fn bid_stored<'a>(block: &Bytes<'a>, _: Context) -> Option<Bid<'static, Bytes<'a>>> {
    Bid::exact(Cost::new(8.0 * (2 + block.bytes.len()) as f32, 0.0), |block: &Bytes, _, out| {
        out.push(SINGLE_BYTES);
        ints::write_stored(block.bytes, out);
    })
}

pub(super) fn bid<'a>(block: &Bytes<'a>, context: Context) -> Option<Bid<'static, Bytes<'a>>> {
    /// Below so many bytes, a sample of the bits says too little to rule the bytes out.
    const MIN_LEN_TO_JUDGE: usize = 1 << 12;
    let bytes = block.bytes;
    let (numbers, cost) = match *block.layout {
        Layout::Numbers(numbers)
            if numbers.head == 0 && bytes.len().is_multiple_of(numbers.size) =>
        {
            (numbers, EVIDENT)
        }
        Layout::Numbers(_) | Layout::Pbm(_) | Layout::Bits => return None,
        _ if context.codec == Codec::Ryabko => return None,
        _ if !block.may_be_bits(context) => (NumberLayout::BYTES, EVIDENT),
        _ if bytes.len() >= MIN_LEN_TO_JUDGE
            && block.looks_like_bits()
            && block.bitmap().looks_independent() =>
        {
            return None;
        }
        _ => (NumberLayout::BYTES, ints::price_values(bytes, context)),
    };
    Bid::new(cost, move |block: &Bytes, context, out| write(block.bytes, numbers, context, out))
}

/// `bytes` are whole numbers.
pub(super) fn write(bytes: &[u8], numbers: NumberLayout, context: Context, out: &mut Vec<u8>) {
    let NumberLayout { size, big_endian, is_float, lags, .. } = numbers;
    out.push(SINGLE_BYTES + 2 * size.ilog2() as u8 - u8::from(size > 1 && !big_endian));
    let context = context.of_array(lags, is_float);
    narrowest!(1 << (8 * size - 1), u64, T => ints::write::<T>(&from_bytes(bytes, big_endian), context, out));
}

pub(super) fn read(
    payload: &mut Payload,
    context: Context,
    byte: u8,
    out: &mut [u8],
) -> Result<()> {
    let big_endian = byte.is_multiple_of(2);
    narrowest!(1 << (8 * size_of_view(byte) - 1), u64, T => read_as::<T>(payload, context, big_endian, out))
}

fn read_as<T: Lane>(
    payload: &mut Payload,
    context: Context,
    big_endian: bool,
    out: &mut [u8],
) -> Result<()> {
    if !out.len().is_multiple_of(size_of::<T>()) {
        return Err(Error::corrupt("the length is no whole number of integers"));
    }
    if let Ok(values) = bytemuck::try_cast_slice_mut::<u8, T>(out) {
        return ints::read(payload, context, values).map(|()| reorder(values, big_endian));
    }
    let mut values = vec![T::ZERO; out.len() / size_of::<T>()];
    ints::read(payload, context, &mut values)?;
    reorder(&mut values, big_endian);
    out.copy_from_slice(bytemuck::cast_slice(&values));
    Ok(())
}
