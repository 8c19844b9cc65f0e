//! A sequence in exp-Golomb codewords, which suit a heavy tail with no model to store.

use super::{Numbers, Opening, READ_LEN, Reader, copy_fitting, golomb};
use crate::prelude::*;
use crate::thresholds::EXP_GOLOMB_MUST_SAVE;
use lowent_bits::{BitReader, BitWriter, IntCode, Lsb0};
use lowent_golomb::ExpGolomb;
use lowent_kernels::bit_length;

const BYTE: u8 = 2;
/// The best k lies at most this far below the bit length of the median.
const ORDERS_TRIED: u32 = 4;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Code("exp-golomb"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

fn bits<T: Lane>(code: ExpGolomb, values: &[T]) -> u64 {
    dispatch!(_ => values.iter().map(|&value| code.codeword_len(value.into()).unwrap_or(0)).sum())
}

/// A sample picks k, and decides whether its size is worth counting in full.
pub(super) fn offer<'a, T: Lane>(
    numbers: &'a Numbers<'a, T>,
    _: Context,
    chooser: &mut Chooser<'a>,
) {
    if numbers.is_for_tree() || !numbers.may_have_heavy_tail(chooser.size_to_beat()) {
        return;
    }
    let few = numbers.sorted_few();
    let top = bit_length(few[few.len() / 2].into());
    let codes = (top.saturating_sub(ORDERS_TRIED)..=top).filter_map(|k| ExpGolomb::new(k).ok());
    let Some((sampled_bits, code)) =
        codes.map(|code| (bits(code, few), code)).min_by_key(|&(bits, _)| bits)
    else {
        return;
    };
    let size_of = |bits: f32| golomb::size_with_header(bits / (1.0 - EXP_GOLOMB_MUST_SAVE), 0) - 1;
    if size_of(sampled_bits as f32 * numbers.len() / few.len() as f32) < chooser.size_to_beat() {
        chooser.offer(size_of(bits(code, numbers.values) as f32), move |out| {
            write(code, numbers.values, out)
        });
    }
}

fn write<T: Lane>(code: ExpGolomb, values: &[T], out: &mut Vec<u8>) {
    out.extend([BYTE, code.k() as u8]);
    let mut writer = BitWriter::<Lsb0>::appending(std::mem::take(out));
    let written = match T::slice(values) {
        Slice::U64(values) => code.write_all(&mut writer, values),
        _ => code.write_all(
            &mut writer,
            &Vec::from_iter(values.iter().map(|value| value.cast::<u32>())),
        ),
    };
    written.expect("exp-Golomb codewords are short");
    *out = writer.finish();
}

struct Codewords<'a> {
    code: ExpGolomb,
    bits: BitReader<'a, Lsb0>,
    buffer: Vec<u32>,
}

pub(super) fn open<'a>(
    payload: &mut Payload<'a>,
    _: Context,
    _: Opening,
) -> Result<Box<dyn Reader + 'a>> {
    let code = ExpGolomb::new(payload.byte()?.into())?;
    Ok(Box::new(Codewords { code, bits: BitReader::new(payload.rest()), buffer: Vec::new() }))
}

impl Codewords<'_> {
    /// The code reads nothing narrower than `u32`, so narrower numbers pass through a buffer.
    fn read_narrow<T: Lane>(&mut self, numbers: &mut [T]) -> Result<()> {
        for part in numbers.chunks_mut(READ_LEN) {
            self.buffer.resize(part.len(), 0);
            self.code.read_into(&mut self.bits, &mut self.buffer)?;
            copy_fitting(&self.buffer, T::slice_mut(part))?;
        }
        Ok(())
    }
}

impl Reader for Codewords<'_> {
    fn read(&mut self, numbers: SliceMut) -> Result<()> {
        match numbers {
            SliceMut::U8(numbers) => self.read_narrow(numbers),
            SliceMut::U16(numbers) => self.read_narrow(numbers),
            SliceMut::U32(numbers) => self.code.read_into(&mut self.bits, numbers),
            SliceMut::U64(numbers) => self.code.read_into(&mut self.bits, numbers),
        }
    }

    fn finish(&mut self, payload: &mut Payload) -> Result<()> {
        if self.bits.read_bits((self.bits.remaining() % 8) as u32)? != 0 {
            return Err(Error::corrupt("the padding after exp-Golomb codewords is not zero"));
        }
        payload.take(self.bits.position() / 8).map(drop)
    }
}
