//! Floats as integers.

use crate::predictor::{Unsigned, signed};
use lowent_bits::internal::Lane;
use lowent_bits::{Error, Result, dispatch};

/// Turns the bits of floats into signed integers of the same order, or back again: it inverts all
/// but the sign of each negative one. Near floats are then near integers, across zero too.
///
/// The lowest `kept_bits` stay as they are. Floats that were widened from a narrower type all end
/// in zeros, and keep that common factor so.
///
/// ```
/// let mut bits = [-2.0f32, -0.5, 0.0, 3.0].map(f32::to_bits);
/// lowent_predict::order_floats(&mut bits, 0);
/// assert!(bits.map(u32::cast_signed).is_sorted());
/// ```
pub fn order_floats<T: Unsigned>(bits: &mut [T], kept_bits: u32) {
    let inverted = T::truncate(u64::MAX.unbounded_shl(kept_bits)) & T::MAX >> 1;
    // Zero less the sign bit is all ones for a negative float, so no branch stops the vectors.
    dispatch!(_ => for value in bits {
        *value ^= T::ZERO.minus(*value >> (T::BITS - 1)) & inverted;
    });
}

/// The bits of a float: `u32` for `f32`, and `u64` for `f64`. Sealed.
///
/// ```
/// // The type of the bits says which float is meant.
/// let tenths = lowent_predict::Decimals::new(1)?;
/// assert_eq!(tenths.to_float(3u32), 0.3f32.to_bits());
/// assert_eq!(tenths.to_float(3u64), 0.3f64.to_bits());
/// # Ok::<(), lowent_predict::Error>(())
/// ```
pub trait FloatBits: Unsigned {
    /// The float's value.
    #[doc(hidden)]
    fn value(self) -> f64;
    /// The bits of the float nearest to `value`.
    #[doc(hidden)]
    fn nearest(value: f64) -> Self;
}

impl FloatBits for u32 {
    #[inline(always)]
    fn value(self) -> f64 {
        f32::from_bits(self).into()
    }
    #[inline(always)]
    fn nearest(value: f64) -> Self {
        (value as f32).to_bits()
    }
}

impl FloatBits for u64 {
    #[inline(always)]
    fn value(self) -> f64 {
        f64::from_bits(self)
    }
    #[inline(always)]
    fn nearest(value: f64) -> Self {
        value.to_bits()
    }
}

/// Floats that were written with a number of decimal places, as whole numbers of that last place.
///
/// The signed integer n stands for n / 10^places: both as `f64`, divided, and for `f32` rounded once
/// more. Those operations are exact IEEE ones. Some floats have no integer, such as NaN and −0.
///
/// ```
/// let cents = lowent_predict::Decimals::new(2)?;
/// assert_eq!(cents.to_integer(19.99f32.to_bits()), Some(1999));
/// assert_eq!(f32::from_bits(cents.to_float(1999)), 19.99);
/// assert_eq!(cents.to_integer(0.125f32.to_bits()), None);
/// # Ok::<(), lowent_predict::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Decimals {
    scale: f64,
}

const INTEGER_LIMIT: f64 = (1u64 << 51) as f64;
/// Adding this to a number below that limit rounds it to an integer, which then stands in the low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

impl Decimals {
    /// The most places: 10²² is the last power of ten that `f64` holds exactly.
    pub const MAX_PLACES: u32 = 22;

    /// Floats with so many decimal places.
    ///
    /// # Errors
    /// If they are more than [`MAX_PLACES`](Self::MAX_PLACES).
    pub fn new(places: u32) -> Result<Self> {
        if places > Self::MAX_PLACES {
            return Err(Error::invalid_parameter("floats have at most 22 decimal places"));
        }
        Ok(Self { scale: (0..places).fold(1.0, |scale, _| 10.0 * scale) })
    }

    /// The float that `integer` stands for.
    #[inline(always)]
    pub fn to_float<B: FloatBits>(self, integer: B) -> B {
        let whole =
            if B::BITS == 32 { f64::from(signed(integer) as i32) } else { signed(integer) as f64 };
        B::nearest(if self.scale == 1.0 { whole } else { whole / self.scale })
    }

    /// The integer, below 2⁵¹ in size, that gives exactly these `bits` back.
    #[inline(always)]
    pub fn to_integer<B: FloatBits>(self, bits: B) -> Option<B> {
        let scaled = bits.value() * self.scale;
        let integer = B::truncate((scaled + ROUNDER).to_bits().minus(ROUNDER.to_bits()));
        ((scaled.abs() < INTEGER_LIMIT) & (self.to_float(integer) == bits)).then_some(integer)
    }
}
