//! The public calls.

use crate::decode::Reader;
use crate::encode::{SEGMENT, split};
use crate::fit::{Nodes, fit_bitmap, fit_counts, fit_values};
use crate::model::Model;
use alloc::borrow::Cow;
use alloc::vec::Vec;
use lowent_bits::{Error, Result};
use lowent_kernels::{Cursor, Lane, SliceMut, each_width};

/// An element of a slice to code: `u8`, `u16`, `u32` or `u64`. Sealed.
///
/// The same numbers give the same code and the same bytes from every type.
///
/// ```
/// let (values, mut bytes) = ([200u16, 200, 404, 200], Vec::new());
/// let code = lowent_huffman::Huffman::fit(&values);
/// code.encode(&values, &mut bytes)?;
///
/// let mut wider = [0u64; 4];
/// code.decode(&bytes, &mut wider)?;
/// assert_eq!(wider, [200, 200, 404, 200]);
/// assert!(code.decode(&bytes, &mut [0u8; 4]).is_err()); // 404 does not fit.
/// # Ok::<(), lowent_huffman::Error>(())
/// ```
pub trait Symbol: Copy + Into<u64> + sealed::Tagged {}

mod sealed {
    use lowent_kernels::{Slice, SliceMut};

    pub trait Tagged: Sized {
        fn tagged(values: &[Self]) -> Slice<'_>;
        fn tagged_mut(values: &mut [Self]) -> SliceMut<'_>;
    }

    macro_rules! symbols {
        ($($symbol:ty: $tag:ident),*) => {$(
            impl super::Symbol for $symbol {}
            impl Tagged for $symbol {
                fn tagged(values: &[Self]) -> Slice<'_> {
                    Slice::$tag(values)
                }
                fn tagged_mut(values: &mut [Self]) -> SliceMut<'_> {
                    SliceMut::$tag(values)
                }
            }
        )*};
    }
    symbols!(u8: U8, u16: U16, u32: U32, u64: U64);
}

/// A prefix code for unsigned integers, whose codewords are stored as a tree of bitmaps.
///
/// ```
/// use lowent_huffman::Huffman;
///
/// let (text, mut bytes) = (b"abracadabra", Vec::new());
/// let code = Huffman::fit(text);
/// code.write_model(&mut bytes);
/// code.encode(text, &mut bytes)?;
///
/// let (code, used) = Huffman::read_model(&bytes)?;
/// let mut decoded = [0u8; 11]; // The bytes do not hold this length.
/// code.decode(&bytes[used..], &mut decoded)?;
/// assert_eq!(&decoded, text);
/// # Ok::<(), lowent_huffman::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias("wavelet tree", "prefix code"))]
pub struct Huffman(Model);

impl Huffman {
    /// A code that suits `values`, and has a codeword for each of them.
    ///
    /// Of many values only a sample is counted. Other data may hold a value without a codeword; for
    /// a code that several messages share, use [`from_histogram`](Self::from_histogram).
    ///
    /// ```
    /// let code = lowent_huffman::Huffman::fit(&b"aaab".repeat(100));
    /// assert_eq!(code.codeword_len(b'a'.into()), Some(1));
    /// assert_eq!(code.codeword_len(b'z'.into()), None);
    /// ```
    pub fn fit<T: Symbol>(values: &[T]) -> Self {
        Self(fit_values(T::tagged(values), Nodes::Plain).0)
    }

    /// A code for values that occur so often, given as pairs of a value and its count in any order.
    ///
    /// Every value that is listed gets a codeword, even with a count of 0. The counts of a value
    /// that is listed twice add up.
    ///
    /// A later release may find a better code for the same counts. So keep the code beside the data,
    /// by [`write_model`](Self::write_model), and do not build it again to decode.
    ///
    /// ```
    /// let code = lowent_huffman::Huffman::from_histogram([(200, 9000), (404, 900), (500, 0)])?;
    /// assert_eq!(code.codeword_len(200), Some(1));
    /// assert!(code.codeword_len(500).is_some());
    /// # Ok::<(), lowent_huffman::Error>(())
    /// ```
    ///
    /// # Errors
    /// If no value is listed.
    pub fn from_histogram(counts: impl IntoIterator<Item = (u64, u64)>) -> Result<Self> {
        let counts: Vec<_> = counts.into_iter().collect();
        if counts.is_empty() {
            return Err(Error::invalid_parameter("a histogram needs one value at least"));
        }
        Ok(Self(fit_counts(counts)))
    }

    /// Internal: a code for the bytes of a bitmap whose bits are set with this probability.
    #[doc(hidden)]
    pub fn for_bitmap(density: f32) -> Self {
        Self(fit_bitmap(density))
    }

    /// The bits that `value` takes, or none if it has no codeword. The only value of a code takes 0.
    pub fn codeword_len(&self, value: u64) -> Option<u32> {
        self.0.codeword_len(value)
    }

    /// Appends `values`. The bytes hold neither the code nor the number of values.
    ///
    /// # Errors
    /// If a value has no codeword; the error's offset is its index, and `bytes` is as it was.
    pub fn encode<T: Symbol>(&self, values: &[T], bytes: &mut Vec<u8>) -> Result<()> {
        let start = bytes.len();
        split(&self.0, T::tagged(values), SEGMENT, &mut |stream, _, _| {
            bytes.extend_from_slice(stream)
        })
        .inspect_err(|_| bytes.truncate(start))
    }

    /// The exact number of bytes that [`encode`](Self::encode) appends. It takes about as long.
    ///
    /// # Errors
    /// As `encode`.
    pub fn encoded_len<T: Symbol>(&self, values: &[T]) -> Result<usize> {
        let mut len = 0;
        split(&self.0, T::tagged(values), SEGMENT, &mut |stream, _, _| len += stream.len())?;
        Ok(len)
    }

    /// Fills `values` from what [`encode`](Self::encode) wrote for as many values, and returns the
    /// number of bytes read. Other data may follow them.
    ///
    /// # Errors
    /// If the bytes end early or break a rule of the format, or if the code has a value that does
    /// not fit `T`. `values` then holds anything.
    pub fn decode<T: Symbol>(&self, bytes: &[u8], values: &mut [T]) -> Result<usize> {
        self.decode_segments(bytes, T::tagged_mut(values))
    }

    fn decode_segments(&self, bytes: &[u8], values: SliceMut) -> Result<usize> {
        let (mut cursor, mut reader) = (Cursor::new(bytes), Reader::new(Cow::Borrowed(&self.0)));
        each_width!(SliceMut, values, values => for segment in values.chunks_mut(SEGMENT) {
            reader.open(segment.len(), &mut cursor)?;
            reader.read(Lane::slice_mut(segment))?;
        });
        Ok(bytes.len() - cursor.rest().len())
    }

    /// Appends the code itself, for [`read_model`](Self::read_model).
    pub fn write_model(&self, bytes: &mut Vec<u8>) {
        self.0.write(bytes);
    }

    /// The code at the start of `bytes`, and the number of bytes that it takes.
    ///
    /// # Errors
    /// If the bytes end early, or break a rule of the format.
    pub fn read_model(bytes: &[u8]) -> Result<(Self, usize)> {
        let mut cursor = Cursor::new(bytes);
        let model = Model::read(&mut cursor)?;
        Ok((Self(model), bytes.len() - cursor.rest().len()))
    }
}
