//! A sequence in one Golomb code, in the split layout.

use super::{Numbers, Opening, Reader};
use crate::estimate::{golomb_bits, log2};
use crate::prelude::*;
use lowent_golomb::Golomb;
use lowent_golomb::internal::{Moduli, SplitReader, encode_split};
use lowent_kernels::bit_length;

const BYTE: u8 = 1;
/// The method byte, a small m, the length of a stream, and padding.
pub(super) const HEADER_BITS: f32 = 32.0;
/// A number whose quotient reaches this is listed apart by the split layout, at a few bytes.
const ESCAPE_QUOTIENT: u64 = 64;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Code("golomb"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

/// The time of a number in the split layout, whose codeword has so many `bits`.
pub(super) fn ns<T>(bits: f32) -> f32 {
    /// Longer codewords do not fit the lanes, and are handled one by one.
    const MAX_VECTOR_BITS: f32 = 25.0;
    if bits > MAX_VECTOR_BITS { 5.0 } else { 0.7 + 0.05 * size_of::<T>() as f32 }
}

/// The sample picks m, so writing takes one pass. What it has missed costs an escape at most.
pub(super) fn bid<T: Lane>(numbers: &Numbers<T>, _: Context) -> Option<Bid<'static, [T]>> {
    /// An escape takes its whole group out of the vectors.
    const ESCAPE_NS: f32 = 100.0;
    let (sample, mut mean) = (&numbers.sample, numbers.windows.mean);
    let mut each = Cost::new(golomb_bits(mean), 0.0);
    if numbers.windows.has_heavy_tail() {
        let usual_bits = (numbers.windows.mean_log as u32).min(u64::BITS - 8);
        let (count, sum) = count_and_sum_up_to(sample, (ESCAPE_QUOTIENT << usual_bits) - 1);
        if (1..sample.len()).contains(&count) {
            let (usual_mean, len) = (sum / count as f32, sample.len() as f32);
            // An escape has its place and its quotient as varints, beside a usual codeword.
            let escape_bits =
                16.0 + 8.0 / 7.0 * (log2(mean + 1.0) - log2(usual_mean + 1.0)).max(8.0);
            let bits = golomb_bits(usual_mean) + (1.0 - count as f32 / len) * escape_bits;
            if bits < each.bits {
                (mean, each) =
                    (usual_mean, Cost::new(bits, ESCAPE_NS * (1.0 - count as f32 / len)));
            }
        }
    }
    let each = each + Cost::new(0.0, ns::<T>(each.bits));
    let header = Cost::new(HEADER_BITS + log2(mean + 1.0), 0.0);
    Bid::new(each.times(numbers.len as f32) + header, move |values: &[T], _, out| {
        out.reserve((each.bits * values.len() as f32 / 7.0) as usize);
        out.push(BYTE);
        write_with_m(for_mean(mean), values, out);
    })
}

/// Those of the numbers of a `sample` that are at most `most`.
fn count_and_sum_up_to<T: Lane>(sample: &[T], most: u64) -> (usize, f32) {
    /// A sample's sum of numbers with so many bits fits 32.
    const KEPT_BITS: u32 = 18;
    let most = most.min(T::MAX.into());
    let dropped = bit_length(most).saturating_sub(KEPT_BITS) as usize;
    let (most, mut count, mut sum) = (T::truncate(most), 0u32, 0u32);
    dispatch!(_ => for &number in sample {
        let is_usual = u32::from(number <= most);
        count += is_usual;
        sum += (number >> (dropped % T::BITS)).cast::<u32>() & is_usual.wrapping_neg();
    });
    (count as usize, sum as f32 * (1u64 << dropped) as f32)
}

fn for_mean(mean: f32) -> Golomb {
    /// Keeps the fraction of a small mean.
    const COUNT: u64 = 1 << 12;
    Golomb::for_mean((mean * COUNT as f32) as u128, COUNT)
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
