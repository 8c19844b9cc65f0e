//! Reading a sequence a piece at a time, so that a transform can be undone while it is in cache.

use super::super::payload::{Payload, Step, UNKNOWN_METHOD};
use super::{
    ARITHMETIC, CONSTANT, EXP_GOLOMB, FIRST_PARTITIONED, GOLOMB, MAX_ARITHMETIC_LEN,
    MAX_SPARSE_DEPTH, SPARSE, Value,
};
use lowent_arith::internal::{Shape, decode_ints};
use lowent_bits::internal::unzigzag;
use lowent_bits::{BitReader, Error, IntCode, Lsb0, Result};
use lowent_golomb::internal::{Moduli, SplitReader};
use lowent_golomb::{ExpGolomb, Golomb};

/// A good number of values to read at once. Every read but the last takes a multiple of it.
pub(in crate::coding) const PIECE: usize = 2048;

#[allow(
    clippy::large_enum_variant,
    reason = "it lives on the stack, and small inputs cannot afford a box"
)]
pub(in crate::coding) enum SequenceReader<'a, W> {
    Constant(W),
    Split(SplitReader<'a>),
    ExpGolomb(ExpGolomb, BitReader<'a, Lsb0>),
    Sparse(Sparse<W>),
    Decoded(std::vec::IntoIter<u64>),
}

/// All `len` values of the sequence at the front of `payload`.
pub(in crate::coding) fn read_all<W: Value>(payload: &mut Payload, len: usize) -> Result<Vec<W>> {
    read_nested(payload, len, MAX_SPARSE_DEPTH)
}

fn read_nested<W: Value>(payload: &mut Payload, len: usize, sparse_depth: u32) -> Result<Vec<W>> {
    let mut reader = SequenceReader::open_nested(payload, len, Shape::Plain, sparse_depth)?;
    let mut values = vec![W::default(); len];
    reader.read(&mut values)?;
    reader.finish(payload).map(|()| values)
}

impl<'a, W: Value> SequenceReader<'a, W> {
    /// Starts on the `len` values at the front of `payload`.
    pub(in crate::coding) fn open(
        payload: &mut Payload<'a>,
        len: usize,
        shape: Shape,
    ) -> Result<Self> {
        Self::open_nested(payload, len, shape, MAX_SPARSE_DEPTH)
    }

    fn open_nested(
        payload: &mut Payload<'a>,
        len: usize,
        shape: Shape,
        sparse_depth: u32,
    ) -> Result<Self> {
        if len == 0 {
            return Ok(Self::Constant(W::default()));
        }
        let (step, moduli) = match payload.byte()? {
            CONSTANT => {
                payload.note(Step::Constant);
                return Ok(Self::Constant(W::fit(payload.varint()?)?));
            }
            EXP_GOLOMB => {
                payload.note(Step::ExpGolomb);
                let code = ExpGolomb::new(payload.byte()?.into())?;
                return Ok(Self::ExpGolomb(code, BitReader::new(payload.rest())));
            }
            SPARSE if sparse_depth > 0 => {
                return Sparse::read(payload, len, sparse_depth - 1).map(Self::Sparse);
            }
            ARITHMETIC if len <= MAX_ARITHMETIC_LEN => {
                payload.note(Step::Arithmetic);
                let mut values = vec![0; len];
                decode_ints(payload.counted()?, shape, &mut values)?;
                return Ok(Self::Decoded(values.into_iter()));
            }
            GOLOMB => (Step::Golomb, Moduli::single(Golomb::new(payload.varint()?)?)),
            method @ FIRST_PARTITIONED..=25 => {
                (Step::PartitionedGolomb, read_moduli(payload, len, u32::from(method) - 1)?)
            }
            _ => return Err(UNKNOWN_METHOD),
        };
        payload.note(step);
        SplitReader::new(moduli, payload.rest(), len).map(Self::Split)
    }

    /// Fills `values` with the next ones.
    pub(in crate::coding) fn read(&mut self, values: &mut [W]) -> Result<()> {
        match self {
            Self::Constant(value) => values.fill(*value),
            Self::Split(reader) => reader.read(values)?,
            Self::ExpGolomb(code, reader) => code.read_into(reader, values)?,
            Self::Sparse(sparse) => sparse.fill(values),
            Self::Decoded(decoded) => {
                for (slot, value) in values.iter_mut().zip(decoded) {
                    *slot = W::fit(value)?;
                }
            }
        }
        Ok(())
    }

    /// After the last value: moves `payload` past the sequence.
    pub(in crate::coding) fn finish(&mut self, payload: &mut Payload) -> Result<()> {
        let unread = match self {
            Self::Split(reader) => reader.finish()? as u64,
            Self::ExpGolomb(_, reader) => {
                if reader.read_bits((reader.remaining() % 8) as u32)? != 0 {
                    return Err(Error::corrupt(
                        "the padding after exp-Golomb codewords is not zero",
                    ));
                }
                reader.position() / 8
            }
            _ => 0,
        };
        payload.take(unread).map(drop)
    }
}

fn read_moduli(payload: &mut Payload, len: usize, shift: u32) -> Result<Moduli> {
    let mut steps = vec![0u32; len.div_ceil(1 << shift)];
    let used = Golomb::new(payload.varint()?)?.decode_split(payload.rest(), &mut steps)?;
    payload.take(used as u64)?;
    let mut rung = 0;
    let rungs = steps.iter().map(|&step| {
        rung += unzigzag(step.into());
        // Off the ladder either way, which the constructor refuses.
        rung.cast_unsigned().min(u8::MAX.into()) as u8
    });
    Moduli::partitioned(shift, rungs.collect())
}

/// The values that are not zero, and where they are.
pub(in crate::coding) struct Sparse<W> {
    positions: Vec<u32>,
    values: Vec<W>,
    /// How many of those, and how many values in all, have been read.
    taken: usize,
    done: usize,
}

impl<W: Value> Sparse<W> {
    fn read(payload: &mut Payload, len: usize, depth: u32) -> Result<Self> {
        payload.note(Step::Sparse);
        let count = payload.count(len / 2)?;
        let mut positions: Vec<u32> = read_nested(payload, count, depth)?;
        let mut next = 0;
        for position in &mut positions {
            next += u64::from(*position) + 1;
            *position = (next - 1) as u32;
        }
        if next > len as u64 {
            return Err(Error::corrupt("the gaps overshoot the length"));
        }
        let mut values: Vec<W> = read_nested(payload, count, depth)?;
        for value in &mut values {
            *value =
                value.plus_one().ok_or(Error::corrupt("a value is wider than its integer type"))?;
        }
        Ok(Self { positions, values, taken: 0, done: 0 })
    }

    fn fill(&mut self, out: &mut [W]) {
        out.fill(W::default());
        for (&position, &value) in
            self.positions[self.taken..].iter().zip(&self.values[self.taken..])
        {
            let Some(slot) = out.get_mut(position as usize - self.done) else { break };
            *slot = value;
            self.taken += 1;
        }
        self.done += out.len();
    }
}
