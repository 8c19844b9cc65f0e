//! A sequence in one Golomb code, in the split layout.

use super::{Numbers, Opening, Reader};
use crate::prelude::*;
use lowent_golomb::Golomb;
use lowent_golomb::internal::{Moduli, SplitReader, encode_split};

const BYTE: u8 = 1;
/// A number whose quotient reaches this is listed apart by the split layout, at a few bytes.
const ESCAPE_QUOTIENT: u64 = 64;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Code("golomb"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

pub(super) fn offer<'a, T: Lane>(
    numbers: &'a Numbers<'a, T>,
    context: Context,
    chooser: &mut Chooser<'a>,
) {
    if context.is_best() || !numbers.is_for_tree() {
        let code = Golomb::for_mean(numbers.sums().1, numbers.values.len() as u64);
        offer_code(code, numbers.single_golomb_bits(), numbers.values, chooser);
    }
}

/// With an m that leaves a heavy tail to the layout's list of escapes. It is offered after partitions,
/// whose saving shows whether there may be such a tail.
pub(super) fn offer_with_escapes<'a, T: Lane>(
    numbers: &'a Numbers<'a, T>,
    _: Context,
    chooser: &mut Chooser<'a>,
) {
    if numbers.is_for_tree() || !numbers.may_have_heavy_tail(chooser.size_to_beat()) {
        return;
    }
    let few = numbers.sorted_few();
    let median: u64 = few[few.len() / 2].into();
    let usual = &few[..few.partition_point(|&number| number.into() / ESCAPE_QUOTIENT <= median)];
    let code = Golomb::for_mean(
        usual.iter().map(|&number| u128::from(number.into())).sum(),
        usual.len() as u64,
    );
    let sampled_size = code.split_bits(few) as f32 * numbers.len() / few.len() as f32 / 8.0;
    if sampled_size < chooser.size_to_beat() as f32 {
        offer_code(code, code.split_bits(numbers.values) as f32, numbers.values, chooser);
    }
}

pub(super) fn offer_code<'a, T: Lane>(
    code: Golomb,
    bits: f32,
    values: &'a [T],
    chooser: &mut Chooser<'a>,
) {
    let size = size_with_header(bits, code.m());
    chooser.offer(size, move |out| {
        out.reserve(size + size / 8);
        write_in_golomb(code, values, out);
    });
}

/// Appends `values`, of which there is one at least, as a sequence in this `code`.
pub(crate) fn write_in_golomb<T: Lane>(code: Golomb, values: &[T], out: &mut Vec<u8>) {
    out.push(BYTE);
    write_with_m(code, values, out);
}

/// About the bytes of a method whose codewords take `bits`, after a `parameter`.
pub(super) fn size_with_header(bits: f32, parameter: u64) -> usize {
    (bits / 8.0) as usize + 3 + varint_len(parameter)
}

pub(super) fn write_with_m<T: Lane>(code: Golomb, values: &[T], out: &mut Vec<u8>) {
    put_varint(out, code.m());
    encode_split(&Moduli::single(code), T::slice(values), out);
}

pub(super) fn open<'a>(
    payload: &mut Payload<'a>,
    _: Context,
    opening: Opening,
) -> Result<Box<dyn Reader + 'a>> {
    let moduli = Moduli::single(Golomb::new(payload.varint()?)?);
    open_split(payload, moduli, opening.len)
}

pub(super) fn open_split<'a>(
    payload: &Payload<'a>,
    moduli: Moduli,
    len: usize,
) -> Result<Box<dyn Reader + 'a>> {
    Ok(Box::new(SplitReader::new(moduli, payload.rest(), len)?))
}

impl Reader for SplitReader<'_> {
    fn read(&mut self, numbers: SliceMut) -> Result<()> {
        each_width!(SliceMut, numbers, numbers => SplitReader::read(self, numbers))
    }

    fn finish(&mut self, payload: &mut Payload) -> Result<()> {
        payload.take(SplitReader::finish(self)? as u64).map(drop)
    }
}
