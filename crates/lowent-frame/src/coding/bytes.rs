//! A block of bytes: viewed as bits, as integers, or as pieces of PBM images.

use super::bits::{self, Bitmap, Rows};
use super::choice::{Choice, Policy};
use super::lane::{Lane, from_bytes, reorder};
use super::payload::{Payload, UNKNOWN_METHOD};
use super::sample::ByteSample;
use super::{Coded, ints};
use crate::pbm::usual_header;
use crate::{ByteOrder, Codec, View};
use lowent_bits::internal::put_varint;
use lowent_bits::{Error, Result};
use lowent_rle::internal::count_runs;

/// The view bytes. From `WIDE` on, they are 16, 32 and 64 bits, each little- and then big-endian.
const BITS: u8 = 0;
const PBM: u8 = 1;
const BYTES: u8 = 2;
const WIDE: u8 = 3;

/// What a block of bytes holds.
#[derive(Clone, Debug)]
pub(crate) enum Layout {
    Plain(View),
    Pbm(Vec<Segment>),
}

/// Bytes that are no pixels, such as a header, and then whole rows. Either may be missing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    pub(crate) literal: usize,
    pub(crate) width: usize,
    pub(crate) rows: usize,
}

impl Segment {
    pub(crate) fn len(&self) -> usize {
        self.literal + self.rows * self.width.div_ceil(8)
    }
}

pub(crate) fn encode_bytes(bytes: &[u8], layout: &Layout, policy: Policy) -> Coded {
    let payload = policy.payload(|policy, out| match layout {
        Layout::Pbm(segments) => {
            let mut choice = Choice::or_stored(policy, 2 + bytes.len(), |out| {
                out.push(BYTES);
                ints::write_stored(bytes, out);
            });
            choice.offer_coded(|out| write_segments(bytes, segments, policy, out));
            choice.write(out);
        }
        Layout::Plain(View::Ints(int, order)) if int.size() > 1 => {
            let big_endian = *order == ByteOrder::Big;
            out.push(WIDE + 2 * (int.size().ilog2() as u8 - 1) + u8::from(big_endian));
            match int.size() {
                2 => ints::choose(&from_bytes::<u16>(bytes, big_endian), policy).write(out),
                4 => ints::choose(&from_bytes::<u32>(bytes, big_endian), policy).write(out),
                _ => ints::choose(&from_bytes::<u64>(bytes, big_endian), policy).write(out),
            }
        }
        Layout::Plain(view) => choose_view(bytes, *view, policy).write(out),
    });
    let entropy_bits =
        (payload[0] == BITS).then(|| Bitmap::new(bytes, 8 * bytes.len(), None).entropy_bits());
    Coded { count: bytes.len(), payload, entropy_bits }
}

fn choose_view(bytes: &[u8], view: View, policy: Policy) -> Choice<'_> {
    let mut choice = Choice::new(policy);
    if matches!(view, View::Bytes | View::Ints(..)) {
        choice.offer_after(BYTES, ints::choose(bytes, policy));
        return choice;
    }
    let bitmap = Bitmap::new(bytes, 8 * bytes.len(), None);
    if view == View::Bits || policy.forces(Codec::Ryabko) {
        choice.offer_after(BITS, bitmap.choose(policy));
        return choice;
    }
    // The view that looks better goes first, so that the other can mostly be ruled out unplanned.
    // Both are judged on the same sample, whose noise then cancels.
    let sample = ByteSample::of(bytes);
    if sample.bits().min(ByteSample::of_differences(bytes).bits()) >= 0.95 * sample.bits_as_bitmap()
    {
        choice.offer_after(BITS, bitmap.choose(policy));
        // A run of bytes takes about a byte at least.
        if policy.thorough || bytes.len() < 1 << 12 || count_runs(bytes) < choice.size() {
            choice.offer_after(BYTES, ints::choose(bytes, policy));
        }
    } else {
        choice.offer_after(BYTES, ints::choose(bytes, policy));
        if bitmap.likely_floor() < choice.size() {
            choice.offer_after(BITS, bitmap.choose(policy));
        }
    }
    choice
}

fn write_segments(mut bytes: &[u8], segments: &[Segment], policy: Policy, out: &mut Vec<u8>) {
    out.push(PBM);
    for segment in segments {
        let (literal, raster) = bytes[..segment.len()].split_at(segment.literal);
        bytes = &bytes[segment.len()..];
        // Padding that is not zero is kept by counting it as pixels.
        let padding = ((1u32 << (segment.width.wrapping_neg() % 8)) - 1) as u8;
        let stride = segment.width.div_ceil(8).max(1);
        let clean = raster.chunks(stride).all(|row| row[stride - 1] & padding == 0);
        let width = if clean { segment.width } else { 8 * stride };
        put_varint(out, segment.rows as u64);
        if segment.rows > 0 {
            put_varint(out, width as u64);
        }
        if segment.rows > 0 && literal == usual_header(width, segment.rows).as_bytes() {
            put_varint(out, 0);
        } else {
            put_varint(out, literal.len() as u64 + 1);
            if !literal.is_empty() {
                ints::choose(literal, Policy::FAST).write(out);
            }
        }
        if segment.rows > 0 {
            Bitmap::new(raster, 8 * raster.len(), Some(Rows::Padded(width)))
                .choose(policy)
                .write(out);
        }
    }
}

pub(super) fn read(payload: &mut Payload, out: &mut [u8]) -> Result<()> {
    match payload.byte()? {
        BITS => {
            payload.steps.view = "bits";
            bits::read(payload, 8 * out.len(), None, out)
        }
        PBM => read_segments(payload, out).map(|()| payload.steps.view = "pbm"),
        BYTES => ints::read(payload, out),
        view @ WIDE..9 => {
            let read = [read_wide::<u16>, read_wide::<u32>, read_wide::<u64>]
                [usize::from(view - WIDE) / 2];
            read(payload, (view - WIDE) % 2 == 1, out)
        }
        _ => Err(UNKNOWN_METHOD),
    }
}

fn read_wide<T: Lane>(payload: &mut Payload, big_endian: bool, out: &mut [u8]) -> Result<()> {
    if !out.len().is_multiple_of(size_of::<T>()) {
        return Err(Error::corrupt("the length is no whole number of integers"));
    }
    if let Ok(values) = bytemuck::try_cast_slice_mut::<u8, T>(out) {
        return ints::read(payload, values).map(|()| reorder(values, big_endian));
    }
    let mut values = vec![T::default(); out.len() / size_of::<T>()];
    ints::read(payload, &mut values)?;
    reorder(&mut values, big_endian);
    out.copy_from_slice(bytemuck::cast_slice(&values));
    Ok(())
}

fn read_segments(payload: &mut Payload, mut out: &mut [u8]) -> Result<()> {
    const OVERSHOOT: Error = Error::corrupt("an image's pieces overshoot the length");
    while !out.is_empty() {
        let rows = payload.count(out.len())?;
        let width =
            out.len().checked_div(rows).map_or(Ok(0), |stride| payload.count(8 * stride))?;
        match payload.count(out.len() + 1)? {
            0 | 1 if rows == 0 => return Err(Error::corrupt("a piece of an image is empty")),
            0 => {
                let header = usual_header(width, rows);
                out.split_off_mut(..header.len())
                    .ok_or(OVERSHOOT)?
                    .copy_from_slice(header.as_bytes());
            }
            1 => {}
            more => ints::read(payload, out.split_off_mut(..more - 1).ok_or(OVERSHOOT)?)?,
        }
        if rows > 0 {
            if width == 0 {
                return Err(Error::corrupt("an image has rows but no width"));
            }
            let raster = out.split_off_mut(..rows * width.div_ceil(8)).ok_or(OVERSHOOT)?;
            bits::read(payload, 8 * raster.len(), Some(Rows::Padded(width)), raster)?;
        }
    }
    Ok(())
}
