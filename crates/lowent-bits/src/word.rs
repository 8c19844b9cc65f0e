//! The integer types that bulk calls take.

/// An element of a slice of values to code: `u32` or `u64`. Sealed.
///
/// The same numbers give the same bytes from either type.
///
/// ```
/// use lowent_golomb::{Golomb, Word};
///
/// fn best_m<W: Word>(values: &[W]) -> u64 {
///     Golomb::fit(values).m()
/// }
/// assert_eq!(best_m(&[3u32, 20, 9]), best_m(&[3u64, 20, 9]));
/// ```
pub trait Word:
    Copy + Default + Ord + Into<u64> + From<u32> + core::fmt::Debug + sealed::Cast
{
}

impl Word for u32 {}
impl Word for u64 {}

mod sealed {
    use crate::{Error, ErrorKind, Result};

    pub trait Cast: Sized + Send + Sync + 'static {
        const LIMIT: u64;

        /// The low bits of `value`.
        fn wrap(value: u64) -> Self;

        /// `value`, or the error for a decoded value that does not fit.
        #[inline(always)]
        fn fit(value: u64) -> Result<Self> {
            if value > Self::LIMIT {
                return Err(Error::new(ErrorKind::TooNarrow, "a value needs more than 32 bits"));
            }
            Ok(Self::wrap(value))
        }

        /// The slice under its own type, so that generic callers reach kernels that were compiled
        /// once, with the codec crate. The `Result` is only a choice of two: neither is a failure.
        fn slice(values: &[Self]) -> Result<&[u32], &[u64]>;
        fn slice_mut(values: &mut [Self]) -> Result<&mut [u32], &mut [u64]>;
    }

    macro_rules! cast {
        ($word:ty, $side:ident) => {
            impl Cast for $word {
                const LIMIT: u64 = <$word>::MAX as u64;
                #[inline(always)]
                fn wrap(value: u64) -> Self {
                    value as Self
                }
                #[inline(always)]
                fn slice(values: &[Self]) -> Result<&[u32], &[u64]> {
                    $side(values)
                }
                #[inline(always)]
                fn slice_mut(values: &mut [Self]) -> Result<&mut [u32], &mut [u64]> {
                    $side(values)
                }
            }
        };
    }
    cast!(u32, Ok);
    cast!(u64, Err);
}
