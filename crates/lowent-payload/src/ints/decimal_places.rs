//! Finds the decimal places of floats, by a few of them.

use lowent_kernels::{Lane, Slice, dispatch};
use lowent_predict::Decimals;
use lowent_predict::internal::FloatBits;

/// Floats are decimals if those need so many bits less than the floats have. Of floats that are
/// not, one in 2⁴ passes by chance.
const MIN_SAVED_BITS: u32 = 4;
/// At least this share of the distinct floats must be decimals.
const MIN_FITTING_SHARE: f32 = 0.5;

/// The decimal places of a `few` sampled floats, if they are decimals, and the share that has them.
pub(super) fn places_of<T: Lane>(few: &[T]) -> Option<(u32, f32)> {
    match T::slice(few) {
        Slice::U32(few) => fewest_places(few, f32::MANTISSA_DIGITS),
        Slice::U64(few) => fewest_places(few, f64::MANTISSA_DIGITS),
        _ => None,
    }
}

/// The decimal places that leave the least of a `few` floats, where one that has more is a misfit. Its
/// integer must hold much less than its `precision` in bits, since with enough places any float is a decimal.
fn fewest_places<B: FloatBits>(few: &[B], precision: u32) -> Option<(u32, f32)> {
    /// What a place adds to an integer.
    const PLACE_BITS: f32 = std::f32::consts::LOG2_10;
    // A mark for no data may be common, and counts once.
    let mut distinct = few.to_vec();
    distinct.dedup();
    let longest = (1u64 << (precision - MIN_SAVED_BITS - 1)) as f64;
    let (mut best, mut least_bits, mut scale) = (None, f32::INFINITY, 1.0);
    for places in 0..=Decimals::MAX_PLACES {
        let decimals = Decimals::new(places).ok()?;
        let (mut short, mut fitting) = (0u32, 0u32);
        dispatch!(_ => for &float in &distinct {
            let is_short = (float.value() * scale).abs() < longest;
            short += u32::from(is_short);
            fitting += u32::from(is_short & decimals.to_integer_bits(float).is_some());
        });
        let share = fitting as f32 / distinct.len() as f32;
        let bits = (1.0 - share) * B::BITS as f32 + share * PLACE_BITS * places as f32;
        if share >= MIN_FITTING_SHARE && bits < least_bits {
            (best, least_bits) = (Some((places, share)), bits);
        }
        if fitting == short || (short as f32) < MIN_FITTING_SHARE * distinct.len() as f32 {
            break;
        }
        scale *= 10.0;
    }
    best
}
