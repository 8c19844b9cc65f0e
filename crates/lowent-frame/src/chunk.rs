//! The pieces of decoded blocks that streams and queries hand out.

use crate::int::number;
use crate::{Elements, Error, ErrorKind, Int, IntType, Result};
use lowent_bits::Msb0;
use lowent_bits::bitvec::slice::BitSlice;
use lowent_kernels::{Lane, Slice, SliceMut, dispatch, each_width, least_and_greatest};
use lowent_payload::Signs;
use std::ops::Range;

/// Some of a frame's elements, in order.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{Chunk, Options, bitvec::prelude::*};
///
/// let packed = Options::new().compress_bits(bits![0, 1, 0, 0, 1])?;
/// let (mut decoder, mut ones) = (Options::new().decoder(packed.as_slice()), 0);
/// while let Some(chunk) = decoder.next_chunk()? {
///     let Chunk::Bits(bits) = chunk else { panic!("not a frame of bits") };
///     ones += bits.count_ones();
/// }
/// assert_eq!(ones, 2);
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Chunk<'a> {
    /// From a frame of bytes.
    Bytes(&'a [u8]),
    /// From a frame of bits, or an image's pixels.
    Bits(&'a BitSlice<u8, Msb0>),
    /// From a frame of integers, a set or a list.
    Numbers(Numbers<'a>),
    /// From an array.
    Elements(Elements<'a>),
}

impl Chunk<'_> {
    /// The element at `index`, as a number.
    pub(crate) fn number(&self, index: usize) -> i128 {
        match self {
            Self::Bytes(bytes) => bytes[index].into(),
            Self::Bits(bits) => bits[index].into(),
            Self::Numbers(numbers) => numbers.at(numbers.left.start + index),
            Self::Elements(elements) => elements.number(index),
        }
    }

    pub(crate) fn append_ints<T: Int>(self, out: &mut Vec<T>) -> Result<()> {
        let Self::Numbers(numbers) = self else { return Ok(()) };
        let start = out.len();
        out.resize(start + numbers.len(), T::default());
        numbers.write_as(T::TYPE, T::unsigned_mut(&mut out[start..]))
    }
}

/// The numbers of a [`Chunk`], as `i128`, which holds every type's values.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{Chunk, Options};
///
/// let packed = Options::new().compress_ints(&[-3i16; 100_000])?;
/// let (mut decoder, mut sum) = (Options::new().decoder(packed.as_slice()), 0);
/// while let Some(Chunk::Numbers(numbers)) = decoder.next_chunk()? {
///     sum += numbers.sum::<i128>();
/// }
/// assert_eq!(sum, -300_000);
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Numbers<'a> {
    words: Slice<'a>,
    signs: &'a Signs,
    left: Range<usize>,
}

impl<'a> Numbers<'a> {
    pub(crate) fn new(words: Slice<'a>, signs: &'a Signs, left: Range<usize>) -> Self {
        Self { words, signs, left }
    }

    #[inline]
    fn at(&self, index: usize) -> i128 {
        let is_signed = match self.signs {
            Signs::Mixed(negative) => negative[index / 8] & 0x80 >> (index % 8) != 0,
            signs => matches!(signs, Signs::Signed),
        };
        each_width!(Slice, self.words, words => number(words[index], is_signed))
    }

    /// Fails at the first number that is no `int`.
    fn check_fit(&self, int: IntType) -> Result<()> {
        fn ends<W: Lane>(words: &[W], is_signed: bool) -> [i128; 2] {
            let flip = if is_signed { W::SIGN } else { W::ZERO };
            let (least, greatest) = least_and_greatest(words, flip);
            [least, greatest].map(|end| number(end ^ flip, is_signed))
        }
        let (range, is_signed) = (int.range(), matches!(self.signs, Signs::Signed));
        let ends =
            each_width!(Slice, self.words, words => ends(&words[self.left.clone()], is_signed));
        if !matches!(self.signs, Signs::Mixed(_)) && ends.iter().all(|end| range.contains(end)) {
            return Ok(());
        }
        self.clone().find(|number| !range.contains(number)).map_or(Ok(()), |number| {
            Err(Error::new(ErrorKind::TooNarrow, format!("{number} does not fit {int}")))
        })
    }

    /// Copies the numbers to `out`, which is as long, unless one is no `int`.
    pub(crate) fn write_as(&self, int: IntType, out: SliceMut) -> Result<()> {
        fn copy<W: Lane, T: Lane>(words: &[W], is_signed: bool, out: &mut [T]) {
            // Flipping the sign bit and taking it away again extends the sign.
            let sign = if is_signed { W::SIGN } else { W::ZERO };
            dispatch!(_ => for (slot, &word) in out.iter_mut().zip(words) {
                *slot = (word ^ sign).cast::<T>().minus(sign.cast());
            });
        }
        self.check_fit(int)?;
        let is_signed = matches!(self.signs, Signs::Signed);
        each_width!(Slice, self.words, words => {
            each_width!(SliceMut, out, out => copy(&words[self.left.clone()], is_signed, out));
        });
        Ok(())
    }
}

impl Iterator for Numbers<'_> {
    type Item = i128;

    #[inline]
    fn next(&mut self) -> Option<i128> {
        self.nth(0)
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<i128> {
        self.left.nth(skipped).map(|index| self.at(index))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.left.size_hint()
    }
}

impl ExactSizeIterator for Numbers<'_> {}
