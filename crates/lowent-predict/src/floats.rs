//! Floats as integers.

use crate::predictor::{Unsigned, signed};
use lowent_kernels::{Error, Lane, Result, dispatch};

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
    invert_negatives(T::as_lanes_mut(bits), kept_bits);
}

fn invert_negatives<T: Lane>(bits: &mut [T], kept_bits: u32) {
    let inverted = T::truncate(u64::MAX.unbounded_shl(kept_bits)) & T::MAX >> 1;
    // Zero less the sign bit is all ones for a negative float, so no branch stops the vectors.
    dispatch!(_ => for value in bits {
        *value ^= T::ZERO.minus(*value >> (T::BITS - 1)) & inverted;
    });
}

/// `f32` or `f64`. Sealed.
pub trait Float: Copy + sealed::Bits {}

impl Float for f32 {}
impl Float for f64 {}

mod sealed {
    pub trait Bits {
        type Bits: super::FloatBits;
        fn into_bits(self) -> Self::Bits;
        fn of_bits(bits: Self::Bits) -> Self;
    }

    impl Bits for f32 {
        type Bits = u32;
        fn into_bits(self) -> u32 {
            self.to_bits()
        }
        fn of_bits(bits: u32) -> Self {
            Self::from_bits(bits)
        }
    }

    impl Bits for f64 {
        type Bits = u64;
        fn into_bits(self) -> u64 {
            self.to_bits()
        }
        fn of_bits(bits: u64) -> Self {
            Self::from_bits(bits)
        }
    }
}

/// The bits of a float: `u32` for `f32`, and `u64` for `f64`.
pub trait FloatBits: Lane {
    /// The float's value.
    fn value(self) -> f64;
    /// The bits of the float nearest to `value`.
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
/// assert_eq!(cents.to_integer(19.99f32), Some(1999));
/// assert_eq!(cents.to_float::<f32>(1999), 19.99);
/// assert_eq!(cents.to_integer(0.125f32), None);
/// # Ok::<(), lowent_predict::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Decimals {
    places: u32,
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
        Ok(Self { places, scale: (0..places).fold(1.0, |scale, _| 10.0 * scale) })
    }

    /// The number of decimal places.
    pub fn places(self) -> u32 {
        self.places
    }

    /// The float that `integer` stands for.
    #[inline]
    pub fn to_float<F: Float>(self, integer: i64) -> F {
        F::of_bits(FloatBits::nearest(self.divided(integer as f64)))
    }

    /// The integer that gives exactly this `float` back, if there is one. For `f32` it fits `i32`,
    /// and for `f64` its size is at most 2⁵¹.
    #[inline]
    pub fn to_integer<F: Float>(self, float: F) -> Option<i64> {
        self.to_integer_bits(float.into_bits()).map(signed)
    }

    /// [`to_float`](Self::to_float) from bits to bits, so that an array can change in place.
    #[doc(hidden)]
    #[inline(always)]
    pub fn to_float_bits<B: FloatBits>(self, integer: B) -> B {
        let whole =
            if B::BITS == 32 { f64::from(signed(integer) as i32) } else { signed(integer) as f64 };
        B::nearest(self.divided(whole))
    }

    /// [`to_integer`](Self::to_integer) from bits to bits.
    #[doc(hidden)]
    #[inline(always)]
    pub fn to_integer_bits<B: FloatBits>(self, bits: B) -> Option<B> {
        let scaled = bits.value() * self.scale;
        let integer = B::truncate((scaled + ROUNDER).to_bits().minus(ROUNDER.to_bits()));
        ((scaled.abs() < INTEGER_LIMIT) & (self.to_float_bits(integer) == bits)).then_some(integer)
    }

    #[inline(always)]
    fn divided(self, whole: f64) -> f64 {
        if self.places == 0 { whole } else { whole / self.scale }
    }
}
