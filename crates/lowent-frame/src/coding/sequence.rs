//! A sequence of unsigned numbers whose count is known: what every transform ends in.

mod partitions;
mod plan;
mod reader;

pub(super) use plan::{group_sums, without_zeros};
pub(super) use reader::{PIECE, SequenceReader, read_all};

use super::Policy;
use super::payload::put_counted;
use lowent_arith::internal::{Shape, encode_ints};
use lowent_bits::internal::{Slice, put_varint, varint_len};
use lowent_bits::{BitWriter, IntCode, Lsb0, Word};
use lowent_golomb::internal::{Moduli, encode_split};
use lowent_golomb::{ExpGolomb, Golomb};
use std::ops::{BitAnd, BitOr};

/// The most values in a sequence.
pub(super) const MAX_LEN: usize = 1 << 22;
/// The most values in one arithmetic stream, which is decoded whole.
pub(super) const MAX_ARITHMETIC_LEN: usize = 1 << 21;
/// How often the parts of a sparse sequence may be sparse in turn.
const MAX_SPARSE_DEPTH: u32 = 2;

/// The method bytes. Those from `FIRST_PARTITIONED` on are the log₂ of a partition's size, plus 1.
const CONSTANT: u8 = 0;
const GOLOMB: u8 = 1;
const EXP_GOLOMB: u8 = 2;
const SPARSE: u8 = 3;
const ARITHMETIC: u8 = 4;
const FIRST_PARTITIONED: u8 = 5;

/// `u32` or `u64`.
pub(super) trait Value: Word + BitOr<Output = Self> + BitAnd<Output = Self> {
    fn less_one(self) -> Self;
    fn plus_one(self) -> Option<Self>;
}

macro_rules! values {
    ($($value:ty),*) => {$(
        impl Value for $value {
            #[inline(always)]
            fn less_one(self) -> Self {
                self.wrapping_sub(1)
            }
            #[inline(always)]
            fn plus_one(self) -> Option<Self> {
                self.checked_add(1)
            }
        }
    )*};
}
values!(u32, u64);

#[derive(Debug)]
enum Method<W> {
    Constant,
    Golomb(Golomb),
    ExpGolomb(ExpGolomb),
    /// The gaps between the values that are not zero, and those values less one.
    Sparse(Box<(Sequence<u32>, Sequence<W>)>),
    /// A rung for each partition of 2^`shift` values.
    Partitioned {
        shift: u32,
        rungs: Vec<u8>,
    },
}

/// Values, and the cheapest way found to code them.
#[derive(Debug)]
pub(super) struct Sequence<W> {
    values: Vec<W>,
    method: Method<W>,
    /// About how many bytes that takes.
    pub(super) size: usize,
}

impl<W: Value> Sequence<W> {
    pub(super) fn new(values: Vec<W>) -> Self {
        plan::plan(values, MAX_SPARSE_DEPTH)
    }

    pub(super) fn values(&self) -> &[W] {
        &self.values
    }

    /// Appends the sequence. `shape` tells an arithmetic model what the values are.
    pub(super) fn write(&self, shape: Shape, policy: Policy, out: &mut Vec<u8>) {
        let (start, len) = (out.len(), self.values.len());
        if len == 0 {
            return;
        }
        out.reserve(self.size + self.size / 8);
        self.write_planned(policy, out);
        // Half the format's limit keeps the encoder's copy of the values small.
        if policy.allows_arithmetic() && len <= MAX_ARITHMETIC_LEN / 2 {
            let values: Vec<u64> = self.values.iter().map(|&value| value.into()).collect();
            let mut coded = vec![ARITHMETIC];
            put_counted(&mut coded, |coded| encode_ints(&values, shape, coded));
            if coded.len() < out.len() - start {
                out.splice(start.., coded);
            }
        }
    }

    fn write_planned(&self, policy: Policy, out: &mut Vec<u8>) {
        match &self.method {
            Method::Constant => {
                out.push(CONSTANT);
                put_varint(out, self.values[0].into());
            }
            Method::Golomb(code) => {
                out.push(GOLOMB);
                write_split(*code, &self.values, out);
            }
            Method::ExpGolomb(code) => {
                out.extend([EXP_GOLOMB, code.k() as u8]);
                let mut writer = BitWriter::<Lsb0>::appending(std::mem::take(out));
                code.write_all(&mut writer, &self.values).expect("exp-Golomb codewords are short");
                *out = writer.finish();
            }
            Method::Sparse(parts) => {
                out.push(SPARSE);
                put_varint(out, parts.0.values.len() as u64);
                parts.0.write(Shape::Plain, policy, out);
                parts.1.write(Shape::Plain, policy, out);
            }
            Method::Partitioned { shift, rungs } => {
                out.push(*shift as u8 + 1);
                let steps = partitions::steps(rungs);
                let sum: u64 = steps.iter().map(|&step| u64::from(step)).sum();
                write_split(Golomb::for_mean(sum.into(), steps.len() as u64), &steps, out);
                let moduli = Moduli::partitioned(*shift, rungs.clone())
                    .expect("the planner keeps to the ladder");
                encode_split(
                    &moduli,
                    W::slice(&self.values).map_or_else(Slice::U64, Slice::U32),
                    out,
                );
            }
        }
    }
}

fn write_split<W: Word>(code: Golomb, values: &[W], out: &mut Vec<u8>) {
    put_varint(out, code.m());
    code.encode_split(values, out);
}

/// The bytes of a method that takes `bits` after a parameter of about `parameter`.
fn size_of_method(bits: f32, parameter: u64) -> usize {
    (bits / 8.0) as usize + 3 + varint_len(parameter)
}
