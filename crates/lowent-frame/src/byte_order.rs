//! The order of a number's bytes.

/// The order of an integer's bytes in a file.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{ByteOrder, FileShape, IntType, Options, View};
///
/// let options = Options::new().view(View::Ints(IntType::U16, ByteOrder::Big));
/// let packed = options.file_shape(FileShape::new(&[2])?).compress_bytes(&[1, 0, 0, 7])?;
/// assert_eq!(Options::new().decompress_array::<u16>(&packed)?.values, [256, 7]);
/// # Ok::<(), lowent::Error>(())
/// ```
#[doc(alias = "endianness")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ByteOrder {
    /// Lowest byte first.
    Little,
    /// Highest byte first.
    Big,
}

impl ByteOrder {
    pub(crate) fn suffix(self) -> &'static str {
        if self == Self::Big { "be" } else { "le" }
    }
}
