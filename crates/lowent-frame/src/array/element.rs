//! The types that an array holds.

use crate::{ByteOrder, Error, ErrorKind, IntType, Result};
use lowent_kernels::{Lane, Slice, SliceMut, each_width};
use std::fmt;

/// The type of an array's elements, as a value.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{ElementType, Kind, Options, describe};
///
/// // The frame tells which type to ask for.
/// let packed = Options::new().compress_array(&[0.5f32, 1.5], &[2])?;
/// assert_eq!(describe(&packed)?.kind, Kind::Array(ElementType::F32));
/// assert!(Options::new().decompress_array::<f64>(&packed).is_err());
/// # Ok::<(), lowent::Error>(())
/// ```
#[doc(alias = "dtype")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ElementType {
    /// One of the eight integer types.
    Int(IntType),
    /// `f32`.
    F32,
    /// `f64`.
    F64,
    /// `bool`.
    Bool,
}

impl ElementType {
    /// In the order of their codes in a header.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        IntType::ALL.into_iter().map(Self::Int).chain([Self::F32, Self::F64, Self::Bool])
    }

    /// The bytes of one element.
    pub const fn size(self) -> usize {
        match self {
            Self::Int(int) => int.size(),
            Self::F32 => 4,
            Self::F64 => 8,
            Self::Bool => 1,
        }
    }

    /// Fails unless a caller's `T` is this type.
    pub(crate) fn check<T: Element>(self) -> Result<()> {
        if self == T::ELEMENT {
            return Ok(());
        }
        Err(Error::new(ErrorKind::WrongKind, format!("the array holds {self}, not {}", T::ELEMENT)))
    }
}

impl fmt::Display for ElementType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(int) => int.fmt(f),
            Self::F32 => f.pad("f32"),
            Self::F64 => f.pad("f64"),
            Self::Bool => f.pad("bool"),
        }
    }
}

/// As its name.
#[cfg(feature = "serde")]
impl serde::Serialize for ElementType {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// An integer of 8 to 64 bits, `f32`, `f64` or `bool`. Sealed.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{Element, Options, Result};
///
/// fn pack_rows<T: Element>(rows: &[[T; 2]]) -> Result<Vec<u8>> {
///     Options::new().compress_array(rows.as_flattened(), &[rows.len(), 2])
/// }
/// let packed = pack_rows(&[[true, false]; 3])?;
/// assert_eq!(Options::new().decompress_array::<bool>(&packed)?.shape, [3, 2]);
/// # Ok::<(), lowent::Error>(())
/// ```
pub trait Element: Copy + sealed::Bits {}

pub(crate) const NOT_A_BOOL: &str = "a bool is neither 0 nor 1";

mod sealed {
    use super::*;

    pub trait Bits: Sized + Default + Send + Sync {
        const ELEMENT: ElementType;
        fn bits(values: &[Self]) -> Slice<'_>;
        /// Lets `write` overwrite the bits of `values`.
        fn overwrite(values: &mut [Self], write: impl FnOnce(SliceMut) -> Result<()>)
        -> Result<()>;
    }

    macro_rules! numbers {
        ($($number:ty: $element:expr, $width:ident;)*) => {$(
            impl Element for $number {}
            impl Bits for $number {
                const ELEMENT: ElementType = $element;
                fn bits(values: &[Self]) -> Slice<'_> {
                    Slice::$width(bytemuck::cast_slice(values))
                }
                fn overwrite(values: &mut [Self], write: impl FnOnce(SliceMut) -> Result<()>) -> Result<()> {
                    write(SliceMut::$width(bytemuck::cast_slice_mut(values)))
                }
            }
        )*};
    }
    numbers! {
        u8: ElementType::Int(IntType::U8), U8;
        i8: ElementType::Int(IntType::I8), U8;
        u16: ElementType::Int(IntType::U16), U16;
        i16: ElementType::Int(IntType::I16), U16;
        u32: ElementType::Int(IntType::U32), U32;
        i32: ElementType::Int(IntType::I32), U32;
        u64: ElementType::Int(IntType::U64), U64;
        i64: ElementType::Int(IntType::I64), U64;
        f32: ElementType::F32, U32;
        f64: ElementType::F64, U64;
    }

    impl Element for bool {}
    impl Bits for bool {
        const ELEMENT: ElementType = ElementType::Bool;
        fn bits(values: &[Self]) -> Slice<'_> {
            Slice::U8(bytemuck::cast_slice(values))
        }
        /// Not every byte is a bool, so the bytes are written elsewhere first.
        fn overwrite(
            values: &mut [Self],
            write: impl FnOnce(SliceMut) -> Result<()>,
        ) -> Result<()> {
            let mut bytes = vec![0; values.len()];
            write(SliceMut::U8(&mut bytes))?;
            if to_bools(&bytes, values) {
                Ok(())
            } else {
                Err(Error::new(ErrorKind::WrongKind, NOT_A_BOOL))
            }
        }
    }
}

/// Says whether every byte was 0 or 1.
fn to_bools(bytes: &[u8], bools: &mut [bool]) -> bool {
    lowent_kernels::dispatch!(_ => {
        let mut any = 0;
        for (slot, &byte) in bools.iter_mut().zip(bytes) {
            (*slot, any) = (byte != 0, any | byte);
        }
        any <= 1
    })
}

/// Some elements of an array, in a [`Chunk`](crate::Chunk).
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{Chunk, Options};
///
/// let packed = Options::new().compress_array(&[0.5f32, 1.5, 2.5, 3.5], &[2, 2])?;
/// let (mut decoder, mut values) = (Options::new().decoder(packed.as_slice()), Vec::new());
/// while let Some(Chunk::Elements(elements)) = decoder.next_chunk()? {
///     elements.append_to::<f32>(&mut values)?;
/// }
/// assert_eq!(values, [0.5, 1.5, 2.5, 3.5]);
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Elements<'a> {
    pub(crate) element: ElementType,
    pub(crate) bits: Slice<'a>,
}

impl<'a> Elements<'a> {
    /// Their type.
    pub fn element(&self) -> ElementType {
        self.element
    }

    /// How many they are.
    pub fn len(&self) -> usize {
        each_width!(Slice, self.bits, bits => bits.len())
    }

    /// Whether they are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Their bytes, each element's in this `order`.
    #[doc(hidden)]
    pub fn to_bytes(&self, order: ByteOrder) -> std::borrow::Cow<'a, [u8]> {
        each_width!(Slice, self.bits, bits => lowent_payload::to_bytes(bits, order == ByteOrder::Big))
    }

    /// Appends them to `values`.
    ///
    /// # Errors
    /// If `T` is not their type, as [`element`](Self::element) tells it.
    pub fn append_to<T: Element>(&self, values: &mut Vec<T>) -> Result<()> {
        self.element.check::<T>()?;
        let start = values.len();
        values.resize(start + self.len(), T::default());
        let bytes: &[u8] = each_width!(Slice, self.bits, bits => bytemuck::cast_slice(bits));
        overwrite_from_bytes(&mut values[start..], bytes, cfg!(target_endian = "big"))
    }

    /// The one at `index` as a number; a float gives its bits.
    pub(crate) fn number(&self, index: usize) -> i128 {
        let is_signed = matches!(self.element, ElementType::Int(int) if int.is_signed());
        each_width!(Slice, self.bits, bits => crate::int::number(bits[index], is_signed))
    }
}

/// Fills `values` from their `bytes` in a file that is `big_endian` or not.
pub(crate) fn overwrite_from_bytes<T: Element>(
    values: &mut [T],
    bytes: &[u8],
    big_endian: bool,
) -> Result<()> {
    fn copy<L: Lane>(bits: &mut [L], bytes: &[u8], big_endian: bool) {
        bytemuck::cast_slice_mut(bits).copy_from_slice(bytes);
        lowent_payload::reorder(bits, big_endian);
    }
    T::overwrite(values, |bits| {
        each_width!(SliceMut, bits, bits => copy(bits, bytes, big_endian));
        Ok(())
    })
}
