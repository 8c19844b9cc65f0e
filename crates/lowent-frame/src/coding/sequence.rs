//! The form Sequence: unsigned numbers whose count is known. Every transform ends in it.

mod arithmetic;
mod constant;
mod exp_golomb;
mod golomb;
mod numbers;
mod partitioned;
mod sparse;
mod tree;

pub(super) use arithmetic::MAX_ARITHMETIC_LEN;
pub(super) use constant::is_constant;
pub(super) use golomb::write_in_golomb;
pub(super) use lowent_arith::internal::Shape;

use super::chooser::Chooser;
use super::context::Context;
use super::method::{self, find_reader, write_cheapest};
use super::payload::Payload;
use lowent_bits::Result;
use lowent_kernels::{Lane, SliceMut, each_width};
use numbers::Numbers;

/// The most numbers in a sequence.
pub(super) const MAX_LEN: usize = 1 << 22;
/// The numbers to read at once, so that a transform can be undone while they are in cache. Every
/// read but the last takes a multiple of it.
pub(super) const READ_LEN: usize = 2048;

type Offer<T> = for<'a> fn(&'a Numbers<'a, T>, Context, &mut Chooser<'a>);
type Open = for<'a> fn(&mut Payload<'a>, Context, Opening) -> Result<Box<dyn Reader + 'a>>;
type Method<T> = method::Method<Offer<T>, Open>;

/// In the order in which they are offered.
fn methods<T: Lane>() -> &'static [Method<T>] {
    const {
        &[
            constant::method(),
            sparse::method(),
            golomb::method(),
            partitioned::method(),
            golomb::with_escapes(),
            exp_golomb::method(),
            tree::method(),
            arithmetic::method(),
        ]
    }
}

/// What a method's reader is told of its sequence.
#[derive(Clone, Copy, Debug)]
struct Opening {
    byte: u8,
    len: usize,
    shape: Shape,
}

/// Reads a sequence a part at a time.
pub(super) trait Reader {
    /// Fills `numbers` with the next ones, or fails if one does not fit their type.
    fn read(&mut self, numbers: SliceMut) -> Result<()>;

    /// After the last number: moves `payload` past what is left of the sequence.
    fn finish(&mut self, _payload: &mut Payload) -> Result<()> {
        Ok(())
    }
}

/// Appends `numbers`. `shape` tells an arithmetic model what they are.
pub(super) fn write<T: Lane>(numbers: &[T], shape: Shape, context: Context, out: &mut Vec<u8>) {
    if numbers.is_empty() {
        return;
    }
    let numbers = Numbers::new(numbers, shape, tree::method::<T>().is_offered(context));
    write_cheapest(methods(), context, out, |offer, chooser| offer(&numbers, context, chooser));
}

/// Starts on the `len` numbers at the front of `payload`.
pub(super) fn open<'a>(
    payload: &mut Payload<'a>,
    context: Context,
    len: usize,
    shape: Shape,
) -> Result<Box<dyn Reader + 'a>> {
    if len == 0 {
        return Ok(Box::new(constant::Constant(0)));
    }
    let (open, byte) = find_reader(methods::<u8>(), payload, context)?;
    open(payload, context, Opening { byte, len, shape })
}

/// All `len` numbers of the plain sequence at the front of `payload`.
pub(super) fn read_all<T: Lane>(
    payload: &mut Payload,
    context: Context,
    len: usize,
) -> Result<Vec<T>> {
    read_shaped(payload, context, len, Shape::Plain)
}

pub(super) fn read_shaped<T: Lane>(
    payload: &mut Payload,
    context: Context,
    len: usize,
    shape: Shape,
) -> Result<Vec<T>> {
    let mut reader = open(payload, context, len, shape)?;
    let mut numbers = vec![T::ZERO; len];
    reader.read(T::slice_mut(&mut numbers))?;
    reader.finish(payload).map(|()| numbers)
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
