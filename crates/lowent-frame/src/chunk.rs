//! Decoded blocks, and the pieces of them that streams and queries hand out.

use crate::coding::{self, Signs, Steps};
use crate::container::{Block, SetOrder};
use crate::{Error, ErrorKind, Int, Kind, Result};
use lowent_bits::Msb0;
use lowent_bits::bitvec::{slice::BitSlice, vec::BitVec};
use std::ops::Range;

/// Some of a frame's elements, in order.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Chunk<'a> {
    /// From a frame of bytes.
    Bytes(&'a [u8]),
    /// From a frame of bits, or an image's pixels.
    Bits(&'a BitSlice<u8, Msb0>),
    /// From a frame of integers, a set or a list.
    Numbers(Numbers<'a>),
}

impl Chunk<'_> {
    pub(crate) fn append_ints<T: Int>(self, out: &mut Vec<T>) -> Result<()> {
        let Self::Numbers(numbers) = self else { return Ok(()) };
        out.reserve(numbers.len());
        for number in numbers {
            let too_narrow =
                |_| Error::new(ErrorKind::TooNarrow, format!("{number} does not fit {}", T::TYPE));
            out.push(T::try_from(number).map_err(too_narrow)?);
        }
        Ok(())
    }
}

/// The numbers of a [`Chunk`], as `i128`, which holds every type's values.
#[derive(Clone, Debug)]
pub struct Numbers<'a> {
    words: &'a [u64],
    signs: &'a Signs,
    left: Range<usize>,
}

impl Iterator for Numbers<'_> {
    type Item = i128;

    #[inline]
    fn next(&mut self) -> Option<i128> {
        self.nth(0)
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<i128> {
        self.left.nth(skipped).map(|index| self.signs.number(index, self.words[index]))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.left.size_hint()
    }
}

impl ExactSizeIterator for Numbers<'_> {}

/// All the elements of a block.
#[derive(Debug)]
pub(crate) enum Content {
    Bytes(Vec<u8>),
    Bits(BitVec<u8, Msb0>),
    Numbers(Vec<u64>, Signs),
}

impl Content {
    pub(crate) fn decode(block: &Block<impl AsRef<[u8]>>) -> Result<Self> {
        Ok(Self::decode_with_steps(block, Vec::new())?.0)
    }

    /// `spare` is a buffer to reuse.
    pub(crate) fn decode_with_steps(
        block: &Block<impl AsRef<[u8]>>,
        spare: Vec<u8>,
    ) -> Result<(Self, Steps)> {
        let &Block { kind, place, count, last, ref payload } = block;
        coding::decode_content(
            &Block { kind, place, count, last, payload: payload.as_ref() },
            spare,
        )
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Bytes(bytes) => bytes.len(),
            Self::Bits(bits) => bits.len(),
            Self::Numbers(words, _) => words.len(),
        }
    }

    pub(crate) fn all(&self) -> Chunk<'_> {
        self.chunk(0..self.len())
    }

    pub(crate) fn chunk(&self, range: Range<usize>) -> Chunk<'_> {
        match self {
            Self::Bytes(bytes) => Chunk::Bytes(&bytes[range]),
            Self::Bits(bits) => Chunk::Bits(&bits[range]),
            Self::Numbers(words, signs) => Chunk::Numbers(Numbers { words, signs, left: range }),
        }
    }

    /// The members, if the block was coded as a set.
    pub(crate) fn members(&self) -> Option<&[u64]> {
        match self {
            Self::Numbers(members, Signs::Members) => Some(members),
            _ => None,
        }
    }

    /// Adds this, the content of `block`, to the `order` of its frame, and checks that.
    pub(crate) fn check_order<B>(
        &self,
        block: &Block<B>,
        claims_set: Option<bool>,
        order: &mut SetOrder,
    ) -> Result<()> {
        if block.place.number == 0 {
            *order = SetOrder::default();
        }
        if matches!(block.kind, Kind::Set | Kind::List) {
            order.add(self.members());
        }
        order.check(block.kind, claims_set)
    }
}
