//! Decoding a block: into the caller's slice, or into memory of the block's own type.

use crate::array::NOT_A_BOOL;
use crate::chunk::{Chunk, Numbers};
use crate::container::{Block, SetOrder};
use crate::tails::Tails;
use crate::{ElementType, Elements, Error, ErrorKind, Kind, Result};
use lowent_bits::Msb0;
use lowent_bits::bitvec::vec::BitVec;
use lowent_bits::internal::bitvec_from_bytes;
use lowent_kernels::{Lane, SliceMut, each_width, least_and_greatest};
use lowent_payload::{Context, Payload, Rows, Signs, Steps, first_member};
use std::ops::Range;

/// Lets `read` take the payload of `block`, which it must use up. An empty block has none.
fn read_payload(
    block: &Block<impl AsRef<[u8]>>,
    with_steps: bool,
    read: impl FnOnce(&mut Payload, Context) -> lowent_bits::Result<()>,
) -> Result<Option<Steps>> {
    let rows =
        if let Kind::Image { width } = block.kind { Some(Rows::Unpadded(width)) } else { None };
    let context = Context::reading(block.version).in_rows(rows);
    let mut payload =
        Payload::new(&block.payload.as_ref()[usize::from(block.is_chained())..], with_steps);
    let result = if block.count == 0 { Ok(()) } else { read(&mut payload, context) };
    // The checksum has passed, so nothing was cut off: whatever the codec calls it, it is corrupt.
    result.and_then(|()| payload.finish()).map_err(|error| {
        Error::corrupt(format_args!("in block {}, {}", block.place.number, error.reason()))
    })
}

/// Adds the slice before to those of the `blocks` that are chained. All of them have been decoded to
/// `bytes`, one after another, and their reader has checked that each has its source.
pub(crate) fn restore_chains<'a>(
    blocks: impl Iterator<Item = &'a Block<&'a [u8]>>,
    bytes: &mut [u8],
) {
    let mut start = 0;
    for block in blocks {
        if let Some(slices) = block.slices.filter(|_| block.is_chained()) {
            let (earlier, own) = bytes.split_at_mut(start);
            slices.restore(&mut own[..block.decoded_len()], &earlier[start - slices.len..]);
        }
        start += block.decoded_len();
    }
}

pub(crate) fn decode_bytes(block: &Block<&[u8]>, out: &mut [u8]) -> Result<()> {
    read_payload(block, false, |payload, context| lowent_payload::read_bytes(payload, context, out))
        .map(drop)
}

pub(crate) fn decode_bits(block: &Block<&[u8]>, out: &mut [u8]) -> Result<()> {
    read_payload(block, false, |payload, context| {
        lowent_payload::read_bits(payload, context, block.count, out)
    })
    .map(drop)
}

pub(crate) fn decode_ints(block: &Block<&[u8]>, out: SliceMut) -> Result<()> {
    read_payload(block, false, |payload, context| read_elements(block, payload, context, out))
        .map(drop)
}

/// Reads a block of integers or of an array.
fn read_elements(
    block: &Block<&[u8]>,
    payload: &mut Payload,
    context: Context,
    out: SliceMut,
) -> lowent_bits::Result<()> {
    match out {
        SliceMut::U8(bools) if block.kind == Kind::Array(ElementType::Bool) => {
            lowent_payload::read_ints(payload, context, SliceMut::U8(bools))?;
            if least_and_greatest(bools, 0).1 <= 1 {
                Ok(())
            } else {
                Err(lowent_bits::Error::corrupt(NOT_A_BOOL))
            }
        }
        out => lowent_payload::read_ints(payload, context, out),
    }
}

pub(crate) fn decode_set(block: &Block<&[u8]>, out: &mut [u64]) -> Result<()> {
    if block.kind == Kind::List && block.count > 0 && first_member(block.payload).is_none() {
        return Err(not_a_set());
    }
    read_payload(block, false, |payload, context| lowent_payload::read_set(payload, context, out))
        .map(drop)
}

pub(crate) fn not_a_set() -> Error {
    Error::new(
        ErrorKind::WrongKind,
        "the numbers are not a set: they do not strictly increase from 0 or above",
    )
}

/// Integers of any one width.
#[derive(Debug)]
pub(crate) enum Words {
    U8(Vec<u8>),
    U16(Vec<u16>),
    U32(Vec<u32>),
    U64(Vec<u64>),
}

impl Words {
    fn zeroed(size: usize, len: usize) -> Self {
        match size {
            1 => Self::U8(vec![0; len]),
            2 => Self::U16(vec![0; len]),
            4 => Self::U32(vec![0; len]),
            _ => Self::U64(vec![0; len]),
        }
    }
}

/// All the elements of a block.
#[derive(Debug)]
pub(crate) enum Content {
    Bytes(Vec<u8>),
    Bits(BitVec<u8, Msb0>),
    Numbers(Words, Signs),
    Elements(Words, ElementType),
}

impl Content {
    /// `spare` is a buffer to reuse.
    pub(crate) fn decode(block: &Block<impl AsRef<[u8]>>, spare: Vec<u8>) -> Result<Self> {
        Ok(Self::read(&block.borrowed(), spare, false)?.0)
    }

    /// Also says how the block was coded.
    pub(crate) fn decode_with_steps(block: &Block<impl AsRef<[u8]>>) -> Result<(Self, Steps)> {
        let (content, steps) = Self::read(&block.borrowed(), Vec::new(), true)?;
        let mut steps = steps.unwrap_or_default();
        if block.is_chained() {
            steps.transforms.insert(0, "slice-before");
        }
        Ok((content, steps))
    }

    /// Makes the content of a chained `block` whole. Every block of a frame must pass through, in order.
    pub(crate) fn restore(
        &mut self,
        block: &Block<impl AsRef<[u8]>>,
        tails: &mut Tails,
    ) -> Result<()> {
        match self {
            Self::Bytes(bytes) => tails.restore(block, bytes),
            Self::Elements(words, _) => tails.restore(
                block,
                each_width!(Words, words, words => bytemuck::cast_slice_mut(words)),
            ),
            _ => Ok(()),
        }
    }

    fn read(
        block: &Block<&[u8]>,
        mut bytes: Vec<u8>,
        with_steps: bool,
    ) -> Result<(Self, Option<Steps>)> {
        let count = block.count;
        match block.kind {
            Kind::Bytes => {
                bytes.resize(count, 0);
                let steps = read_payload(block, with_steps, |payload, context| {
                    lowent_payload::read_bytes(payload, context, &mut bytes)
                })?;
                Ok((Self::Bytes(bytes), steps))
            }
            Kind::Bits | Kind::Image { .. } => {
                bytes.resize(count.div_ceil(8), 0);
                let steps = read_payload(block, with_steps, |payload, context| {
                    lowent_payload::read_bits(payload, context, count, &mut bytes)
                })?;
                Ok((Self::Bits(bitvec_from_bytes(bytes, count)), steps))
            }
            Kind::Ints(int) => {
                let mut words = Words::zeroed(int.size(), count);
                let out = each_width!(Words, &mut words, words => Lane::slice_mut(words));
                let steps = read_payload(block, with_steps, |payload, context| {
                    lowent_payload::read_ints(payload, context, out)
                })?;
                Ok((
                    Self::Numbers(
                        words,
                        if int.is_signed() { Signs::Signed } else { Signs::Unsigned },
                    ),
                    steps,
                ))
            }
            Kind::Array(element) => {
                let mut words = Words::zeroed(element.size(), count);
                let out = each_width!(Words, &mut words, words => Lane::slice_mut(words));
                let steps = read_payload(block, with_steps, |payload, context| {
                    read_elements(block, payload, context, out)
                })?;
                Ok((Self::Elements(words, element), steps))
            }
            Kind::Set | Kind::List => {
                let (mut words, mut signs) = (vec![0; count], Signs::Members);
                let steps = read_payload(block, with_steps, |payload, context| match block.kind {
                    Kind::Set => lowent_payload::read_set(payload, context, &mut words),
                    _ => lowent_payload::read_list(payload, context, &mut words)
                        .map(|read| signs = read),
                })?;
                Ok((Self::Numbers(Words::U64(words), signs), steps))
            }
        }
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Bytes(bytes) => bytes.len(),
            Self::Bits(bits) => bits.len(),
            Self::Numbers(words, _) | Self::Elements(words, _) => {
                each_width!(Words, words, words => words.len())
            }
        }
    }

    pub(crate) fn all(&self) -> Chunk<'_> {
        self.chunk(0..self.len())
    }

    pub(crate) fn chunk(&self, range: Range<usize>) -> Chunk<'_> {
        match self {
            Self::Bytes(bytes) => Chunk::Bytes(&bytes[range]),
            Self::Bits(bits) => Chunk::Bits(&bits[range]),
            &Self::Elements(ref words, element) => {
                let bits = each_width!(Words, words, words => Lane::slice(&words[range]));
                Chunk::Elements(Elements { element, bits })
            }
            Self::Numbers(words, signs) => {
                let words = each_width!(Words, words, words => Lane::slice(words));
                Chunk::Numbers(Numbers::new(words, signs, range))
            }
        }
    }

    /// The members, if the block was coded as a set.
    pub(crate) fn members(&self) -> Option<&[u64]> {
        match self {
            Self::Numbers(Words::U64(members), Signs::Members) => Some(members),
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
