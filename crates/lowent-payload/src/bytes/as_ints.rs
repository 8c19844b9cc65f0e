//! Bytes as integers of one width and byte order.

use super::{Bytes, Layout, NumberLayout};
use crate::byte_order::{from_bytes, reorder};
use crate::ints;
use crate::payload::view_of_ints;
use crate::prelude::*;
use crate::thresholds::MIN_LEN_TO_JUDGE_VIEWS;
use lowent_kernels::narrowest;
use lowent_rle::internal::count_runs;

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

pub(super) fn offer<'a>(block: &'a Bytes, context: Context, chooser: &mut Chooser<'a>) {
    let bytes = block.bytes;
    let as_bytes = move |out: &mut Vec<u8>| write(bytes, NumberLayout::BYTES, context, out);
    chooser.offer_stored(2 + bytes.len(), |out| {
        out.push(SINGLE_BYTES);
        ints::write_stored(bytes, out);
    });
    match *block.layout {
        Layout::Numbers(numbers)
            if numbers.head == 0 && bytes.len().is_multiple_of(numbers.size) =>
        {
            chooser.conclude(|out| write(bytes, numbers, context, out));
        }
        Layout::Numbers(_) | Layout::Pbm(_) => {}
        // The bits have been written. A run of bytes takes about a byte at least.
        _ if chooser.written().is_some()
            && !context.is_best()
            && bytes.len() >= MIN_LEN_TO_JUDGE_VIEWS =>
        {
            // Counting can stop once the runs have lost.
            let (mut pieces, mut runs) = (bytes.chunks(MIN_LEN_TO_JUDGE_VIEWS), 0);
            while Some(runs) <= chooser.written()
                && let Some(piece) = pieces.next()
            {
                runs += count_runs(piece);
            }
            chooser.offer(runs, as_bytes);
        }
        _ => chooser.try_now(as_bytes),
    }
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
