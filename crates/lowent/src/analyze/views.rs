//! Finds the view that suits some bytes, by compressing samples of them.

use super::WORTHWHILE;
use crate::{
    ArrayInfo, ByteOrder, ElementType, IntType, Options, Profile, Result, View, describe, inspect,
};
use std::borrow::Cow;

/// A sample is this many stripes, spread over the data.
const STRIPES: usize = 8;
const STRIPE_LEN: usize = 32 << 10;

/// The best profile, which is slow, tries the views that the fast one puts within this times the
/// smallest. On regular data its models gain that much more in one view than in another.
const CONTENDS_WITHIN: usize = 4;

/// Each unsigned type with its signed twin, which codes to the same size.
const INT_TYPES: [(IntType, IntType); 4] = [
    (IntType::U8, IntType::I8),
    (IntType::U16, IntType::I16),
    (IntType::U32, IntType::I32),
    (IntType::U64, IntType::I64),
];

/// The simplest view that no other beats by a twentieth under the best profile, or by a hundredth
/// under both.
pub(super) fn best(bytes: &[u8]) -> Result<View> {
    if is_pbm(bytes)? {
        return Ok(View::Pbm);
    }
    let sample = sample(bytes);
    let mut views = vec![View::Bits, View::Bytes];
    for (unsigned, signed) in INT_TYPES {
        if bytes.len().is_multiple_of(unsigned.size()) {
            views.extend([ByteOrder::Little, ByteOrder::Big].map(|order| {
                let narrower = spread(&sample, signed, order) < spread(&sample, unsigned, order);
                View::Ints(if narrower { signed } else { unsigned }, order)
            }));
        }
    }
    for (size, float) in [(4, View::F32 as fn(ByteOrder) -> View), (8, View::F64)] {
        if bytes.len().is_multiple_of(size) {
            views.extend([ByteOrder::Little, ByteOrder::Big].map(float));
        }
    }
    let size = |view, profile| {
        Ok(Options::new().view(view).profile(profile).compress_bytes(&sample)?.len())
    };
    let sizes = views.iter().map(|&view| size(view, Profile::Fast)).collect::<Result<Vec<_>>>()?;
    let smallest = sizes.iter().copied().min().unwrap_or(0);
    let (mut best, mut least, mut least_fast) = (View::Bytes, sample.len(), sample.len());
    let beats = |size: usize, other: usize, part: usize| size < other - other / part;
    for (view, fast) in
        views.into_iter().zip(sizes).filter(|&(_, size)| size <= CONTENDS_WITHIN * smallest)
    {
        let size = size(view, Profile::Best)?;
        if beats(size, least, 20) || beats(size, least, 100) && beats(fast, least_fast, 100) {
            (best, least, least_fast) = (view, size, fast);
        }
    }
    Ok(best)
}

/// Whether the encoder's own guess, which can skip a header and change its mind, beats `view`.
pub(super) fn automatic_beats(view: View, bytes: &[u8]) -> Result<bool> {
    let best = Options::new().profile(Profile::Best);
    let size =
        |view| best.clone().view(view).compress_bytes(bytes).map(|packed| packed.len() as f64);
    Ok(size(View::Auto)? < (1.0 - WORTHWHILE) * size(view)?)
}

/// A `.npy` file.
pub(super) struct Npy<'a> {
    pub(super) array: ArrayInfo,
    pub(super) view: View,
    pub(super) elements: &'a [u8],
}

/// `bytes` as the `.npy` file that an encoder takes them for.
pub(super) fn npy(bytes: &[u8]) -> Result<Option<Npy<'_>>> {
    if !bytes.starts_with(b"\x93NUMPY") {
        return Ok(None);
    }
    Ok(describe(&Options::new().compress_bytes(bytes)?)?.array.and_then(|array| {
        let order = array.npy_header().1;
        let view = match array.element {
            ElementType::Int(int) => View::Ints(int, order),
            ElementType::F32 => View::F32(order),
            ElementType::F64 => View::F64(order),
            _ => View::Bytes,
        };
        let start = bytes.len().checked_sub(array.count()? * array.element.size())?;
        Some(Npy { array, view, elements: &bytes[start..] })
    }))
}

/// Whether an encoder takes `bytes` for an image, or the start of one.
fn is_pbm(bytes: &[u8]) -> Result<bool> {
    if !bytes.starts_with(b"P4") {
        return Ok(false);
    }
    let frames = inspect(Options::new().compress_bytes(bytes)?.as_slice())?;
    Ok(frames.iter().flat_map(|frame| &frame.blocks).any(|block| block.view == "pbm"))
}

/// Its stripes start at whole integers of every size.
fn sample(bytes: &[u8]) -> Cow<'_, [u8]> {
    if bytes.len() <= STRIPES * STRIPE_LEN {
        return bytes.into();
    }
    let parts = bytes.chunks_exact(bytes.len() / STRIPES / 8 * 8);
    parts.flat_map(|part| &part[..STRIPE_LEN]).copied().collect()
}

/// The distance from the least integer to the greatest.
fn spread(bytes: &[u8], int: IntType, order: ByteOrder) -> Option<i128> {
    let values = ints(bytes, int, order);
    Some(values.clone().max()? - values.min()?)
}

/// The whole integers in `bytes`.
pub(super) fn ints(
    bytes: &[u8],
    int: IntType,
    order: ByteOrder,
) -> impl Iterator<Item = i128> + Clone {
    let unused_bits = i128::BITS as usize - 8 * int.size();
    bytes.chunks_exact(int.size()).map(move |bytes| {
        let append = |high: i128, &byte: &u8| high << 8 | i128::from(byte);
        let value = match order {
            ByteOrder::Big => bytes.iter().fold(0, append),
            _ => bytes.iter().rfold(0, append),
        };
        if int.is_signed() { value << unused_bits >> unused_bits } else { value }
    })
}
