//! The form Sequence: unsigned numbers whose count is known. Every transform ends in it.

mod arithmetic;
mod constant;
mod exp_golomb;
mod forecast;
mod golomb;
mod numbers;
mod partitioned;
mod sparse;
mod tree;

pub(crate) use crate::models::Shape;
pub(crate) use arithmetic::{ARITHMETIC_NS, MAX_ARITHMETIC_LEN};
pub(crate) use constant::is_constant;
pub(crate) use numbers::Numbers;
pub(crate) use tree::{cost_with_signs_apart, write as write_tree};

use crate::context::Context;
use crate::method::{Method, find_reader};
use crate::payload::Payload;
use crate::planner::{Bid, Bids, Cost, Writer};
use crate::sample::{sampled, window_count};
use crate::settings::Codec::{self, Auto, Golomb, Huffman, Rle, Ryabko, Tunstall};
use lowent_bits::Result;
use lowent_kernels::{Lane, SliceMut, each_width};
/// The most numbers in a sequence.
pub(crate) const MAX_LEN: usize = 1 << 22;
/// The numbers to read at once, so that a transform can be undone while they are in cache. Every
/// read but the last takes a multiple of it.
pub(crate) const READ_LEN: usize = 2048;

type Bidder<T> = fn(&Numbers<T>, Context) -> Option<Bid<'static, [T]>>;
type Open = for<'a> fn(&mut Payload<'a>, Context, Opening) -> Result<Box<dyn Reader + 'a>>;

/// The settings under which any of the Golomb codes bids.
const GOLOMB_CODECS: &[Codec] = &[Auto, Golomb, Rle, Tunstall, Ryabko];

const READERS: &[(Method, Open)] = &[
    (constant::METHOD, constant::open),
    (sparse::METHOD, sparse::open),
    (golomb::METHOD, golomb::open),
    (partitioned::METHOD, partitioned::open),
    (exp_golomb::METHOD, exp_golomb::open),
    (tree::METHOD, tree::open),
    (arithmetic::METHOD, arithmetic::open),
];

fn writers<T: Lane>() -> &'static [Writer<Bidder<T>>] {
    const {
        &[
            ("constant", constant::METHOD, Codec::ALL, constant::bid),
            ("sparse", sparse::METHOD, GOLOMB_CODECS, sparse::bid),
            ("golomb", golomb::METHOD, GOLOMB_CODECS, golomb::bid),
            ("partitioned", partitioned::METHOD, GOLOMB_CODECS, partitioned::bid),
            ("exp-golomb", exp_golomb::METHOD, GOLOMB_CODECS, exp_golomb::bid),
            ("tree", tree::METHOD, &[Auto, Huffman], tree::bid),
            ("arithmetic", arithmetic::METHOD, &[Auto, Rle, Tunstall, Ryabko], arithmetic::bid),
        ]
    }
}

pub(crate) fn methods() -> impl Iterator<Item = &'static Method> {
    READERS.iter().map(|(method, _)| method)
}

/// What a method's reader is told of its sequence.
#[derive(Clone, Copy, Debug)]
struct Opening {
    byte: u8,
    len: usize,
    shape: Shape,
}

/// Reads a sequence a part at a time.
pub(crate) trait Reader {
    /// Fills `numbers` with the next ones, or fails if one does not fit their type.
    fn read(&mut self, numbers: SliceMut) -> Result<()>;

    /// After the last number: moves `payload` past what is left of the sequence.
    fn finish(&mut self, _payload: &mut Payload) -> Result<()> {
        Ok(())
    }
}

/// Appends `numbers`. `shape` tells an arithmetic model what they are.
pub(crate) fn write<T: Lane>(numbers: &[T], shape: Shape, context: Context, out: &mut Vec<u8>) {
    if !numbers.is_empty() {
        let sample = sampled(numbers, window_count(numbers.len(), context.effort()));
        let facts = Numbers::new(sample, numbers.len(), is_constant(numbers), shape);
        bids(&facts, context.as_part()).write(numbers, out);
    }
}

/// The same for `numbers` whose `facts` were found when they were priced.
pub(crate) fn write_priced<T: Lane>(
    numbers: &[T],
    facts: &Numbers<T>,
    context: Context,
    out: &mut Vec<u8>,
) {
    // Among few numbers each that the sample left out may matter, and only all can show that they are constant.
    if numbers.len() <= 2 * facts.sample.len() || is_constant(&facts.sample) {
        return write(numbers, facts.shape, context, out);
    }
    bids(facts, context.as_part()).write(numbers, out);
}

/// What a sequence with these facts takes.
pub(crate) fn price<T: Lane>(numbers: &Numbers<T>, context: Context) -> Cost {
    bids(numbers, context).cost().expect("every codec that reaches a sequence has a code for it")
}

fn bids<T: Lane>(numbers: &Numbers<T>, context: Context) -> Bids<'static, [T]> {
    Bids::gather(writers(), context, numbers.bytes(), |bid| bid(numbers, context))
}

/// Starts on the `len` numbers at the front of `payload`.
pub(crate) fn open<'a>(
    payload: &mut Payload<'a>,
    context: Context,
    len: usize,
    shape: Shape,
) -> Result<Box<dyn Reader + 'a>> {
    if len == 0 {
        return Ok(Box::new(constant::Constant(0)));
    }
    let (open, byte) = find_reader(READERS, payload, context)?;
    open(payload, context, Opening { byte, len, shape })
}

/// All `len` numbers of the plain sequence at the front of `payload`.
pub(crate) fn read_all<T: Lane>(
    payload: &mut Payload,
    context: Context,
    len: usize,
) -> Result<Vec<T>> {
    read_shaped(payload, context, len, Shape::Plain)
}

pub(crate) fn read_shaped<T: Lane>(
    payload: &mut Payload,
    context: Context,
    len: usize,
    shape: Shape,
) -> Result<Vec<T>> {
    let mut numbers = vec![T::ZERO; len];
    read_into(payload, context, shape, &mut numbers).map(|()| numbers)
}

/// Overwrites `numbers` with a whole sequence.
pub(crate) fn read_into<T: Lane>(
    payload: &mut Payload,
    context: Context,
    shape: Shape,
    numbers: &mut [T],
) -> Result<()> {
    let mut reader = open(payload, context, numbers.len(), shape)?;
    reader.read(T::slice_mut(numbers))?;
    reader.finish(payload)
}

/// Copies decoded numbers to `out`, which is as long, if they fit its type.
fn copy_fitting<W: Lane>(numbers: &[W], out: SliceMut) -> Result<()> {
    fn copy<W: Lane, T: Lane>(numbers: &[W], out: &mut [T]) -> Result<()> {
        let any = lowent_kernels::dispatch!(_ => {
            let mut any = W::ZERO;
            for (slot, &number) in out.iter_mut().zip(numbers) {
                any |= number;
                *slot = number.cast();
            }
            any
        });
        super::payload::fitted::<T>(any.into()).map(drop)
    }
    each_width!(SliceMut, out, out => copy(numbers, out))
}
