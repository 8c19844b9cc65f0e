//! A sequence in exp-Golomb codewords, which suit a heavy tail with no model to store.

use super::{Numbers, Opening, READ_LEN, Reader, copy_fitting};
use crate::estimate::{ROUGH_ONE, rough_log};
use crate::prelude::*;
use crate::sample::WINDOW_LEN;
use lowent_bits::{BitReader, BitWriter, IntCode, Lsb0};
use lowent_golomb::ExpGolomb;

const BYTE: u8 = 2;
/// The best k is one of so many, up to the mean logarithm of the numbers.
const ORDERS_TRIED: u32 = 3;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Code("exp-golomb"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

/// About the bits of `values` in `code`. A codeword has twice the logarithm of its value plus 2ᵏ.
fn bits<T: Lane>(code: ExpGolomb, values: &[T]) -> u64 {
    let offset = T::truncate((1 << code.k()) - 1);
    let logs: u32 = dispatch!(_ => values.iter().map(|&value| rough_log(value.plus(offset).max(value)) / ROUGH_ONE as u32).sum());
    (2 * u64::from(logs) + values.len() as u64)
        .saturating_sub(u64::from(code.k()) * values.len() as u64)
}

/// Its codewords are read one by one.
const NS: f32 = 3.5;

pub(super) fn bid<T: Lane>(numbers: &Numbers<T>, _: Context) -> Option<Bid<'static, [T]>> {
    let (sample, windows) = (&numbers.sample, &numbers.windows);
    // For a few numbers, its short header may decide.
    if !windows.has_heavy_tail() && numbers.len > WINDOW_LEN {
        return None;
    }
    let top = windows.mean_log as u32;
    let codes = (top.saturating_sub(ORDERS_TRIED - 1)..=top).filter_map(|k| ExpGolomb::new(k).ok());
    let (bits, code) =
        codes.map(|code| (bits(code, sample), code)).min_by_key(|&(bits, _)| bits)?;
    let each = Cost::new(bits as f32 / sample.len() as f32, NS);
    Bid::new(each.times(numbers.len as f32) + Cost::new(20.0, 0.0), move |values, _, out| {
        write(code, values, out)
    })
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
