//! The integer types that a frame holds.

use lowent_kernels::Lane;
use std::fmt;
use std::ops::RangeInclusive;

/// An integer type, as a value.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{IntType, Kind, Options, describe};
///
/// let packed = Options::new().compress_ints(&[-1i16, 0, 1])?;
/// let Kind::Ints(int) = describe(&packed)?.kind else { panic!("not integers") };
/// assert_eq!((int, int.size(), int.is_signed()), (IntType::I16, 2, true));
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is the Rust type of its name")]
pub enum IntType {
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
    U64,
    I64,
}

impl IntType {
    /// In the order of their codes in a header.
    pub(crate) const ALL: [Self; 8] =
        [Self::U8, Self::I8, Self::U16, Self::I16, Self::U32, Self::I32, Self::U64, Self::I64];

    /// The bytes of one integer.
    pub const fn size(self) -> usize {
        1 << (self as usize / 2)
    }

    /// Whether the type has negative values.
    pub const fn is_signed(self) -> bool {
        self as usize % 2 == 1
    }

    pub(crate) fn range(self) -> RangeInclusive<i128> {
        let count = 1i128 << (8 * self.size());
        if self.is_signed() { -count / 2..=count / 2 - 1 } else { 0..=count - 1 }
    }
}

impl fmt::Display for IntType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64"][*self as usize])
    }
}

/// A primitive integer of 8 to 64 bits. Sealed.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{Int, Options, Result};
///
/// fn ratio<T: Int>(values: &[T]) -> Result<usize> {
///     Ok(size_of_val(values) / Options::new().compress_ints(values)?.len())
/// }
/// assert!(ratio(&[7u8; 10_000])? > 100 && ratio(&[-7i64; 10_000])? > 800);
/// # Ok::<(), lowent::Error>(())
/// ```
pub trait Int: Copy + sealed::Typed {}

pub(crate) mod sealed {
    use super::IntType;
    use lowent_kernels::{Slice, SliceMut};

    /// Lets generic callers reach code that was compiled once, with this crate. Coding does not
    /// depend on signedness.
    pub trait Typed: Sized + Default + Send + Sync + TryFrom<i128> {
        const TYPE: IntType;
        fn unsigned(values: &[Self]) -> Slice<'_>;
        fn unsigned_mut(values: &mut [Self]) -> SliceMut<'_>;
    }

    macro_rules! ints {
        ($($int:ty: $type:ident as $width:ident),*) => {$(
            impl super::Int for $int {}
            impl Typed for $int {
                const TYPE: IntType = IntType::$type;
                fn unsigned(values: &[Self]) -> Slice<'_> {
                    Slice::$width(bytemuck::cast_slice(values))
                }
                fn unsigned_mut(values: &mut [Self]) -> SliceMut<'_> {
                    SliceMut::$width(bytemuck::cast_slice_mut(values))
                }
            }
        )*};
    }
    ints!(u8: U8 as U8, i8: I8 as U8, u16: U16 as U16, i16: I16 as U16);
    ints!(u32: U32 as U32, i32: I32 as U32, u64: U64 as U64, i64: I64 as U64);
}

/// The value of `word`, whose top bit may be a sign.
#[inline]
pub(crate) fn number<W: Lane>(word: W, is_signed: bool) -> i128 {
    let sign = if is_signed { W::SIGN } else { W::ZERO };
    i128::from((word ^ sign).into()) - i128::from(sign.into())
}
