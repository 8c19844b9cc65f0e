//! What a frame decodes to.

use crate::{Codec, ElementType, Error, ErrorKind, IntType};
use std::fmt;

/// What a frame decodes to, and so what its positions and ranges count.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{Kind, Options, bitvec::prelude::*, describe};
///
/// let frame = describe(&Options::new().compress_image(bits![0; 600], 30)?)?;
/// let Kind::Image { width, .. } = frame.kind else { panic!("not an image") };
/// assert_eq!((width, frame.count), (30, 600)); // An image counts pixels.
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Bytes, under whichever [`View`](crate::View) they were coded.
    Bytes,
    /// A bit sequence.
    Bits,
    /// Integers of one type.
    Ints(IntType),
    /// Strictly increasing `u64`.
    Set,
    /// Numbers from `i64::MIN` to `u64::MAX`, in any order.
    List,
    /// The pixels of a bilevel image, row after row.
    #[non_exhaustive]
    Image {
        /// Pixels in a row.
        width: usize,
    },
    /// The elements of an array, which has a shape.
    Array(ElementType),
}

impl Kind {
    /// The codecs that can be forced on this kind. For bytes, see
    /// [`View::codecs`](crate::View::codecs) too.
    pub fn codecs(self) -> &'static [Codec] {
        use Codec::{Auto, Golomb, Huffman, Rle, Tunstall};
        match self {
            Self::Bytes | Self::Bits | Self::Image { .. } => Codec::ALL,
            Self::Ints(int) if int.size() == 1 => &[Auto, Golomb, Rle, Tunstall, Huffman],
            Self::Array(element) if element.size() == 1 => Self::Ints(IntType::U8).codecs(),
            Self::Ints(_) | Self::Array(_) | Self::Set | Self::List => {
                &[Auto, Golomb, Rle, Huffman]
            }
        }
    }

    /// The error for a caller who wanted `wanted` and found this kind.
    pub(crate) fn is_not(self, wanted: &str) -> Error {
        Error::new(ErrorKind::WrongKind, format!("the frame's kind is {self}, not {wanted}"))
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Bytes => "bytes",
            Self::Bits => "bits",
            Self::Ints(int) => return int.fmt(f),
            Self::Array(element) => return f.pad(&format!("array of {element}")),
            Self::Set => "set",
            Self::List => "list",
            Self::Image { .. } => "image",
        })
    }
}

/// As its name.
#[cfg(feature = "serde")]
impl serde::Serialize for Kind {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
