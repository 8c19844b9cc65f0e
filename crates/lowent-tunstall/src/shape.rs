//! The few numbers that fix a dictionary, and their byte form.

use alloc::vec::Vec;
use lowent_bits::{Error, Result};
use lowent_kernels::{Cursor, put_varint};

pub(crate) const MAX_WIDTH: u32 = 16;
const FULL_FLAG: u8 = 0x80;

/// When a dictionary of m symbols and n-bit codewords stops growing.
///
/// The rule also decides how to code the *tail*: input that ends inside a word.
///
/// ```
/// use lowent_tunstall::{Halting, Tunstall};
///
/// // Two symbols and eight codewords.
/// assert_eq!(Tunstall::new(&[9, 1], 3, Halting::Spare)?.words().len(), 7);
/// assert_eq!(Tunstall::new(&[9, 1], 3, Halting::Full)?.words().len(), 8);
/// # Ok::<(), lowent_tunstall::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Halting {
    /// Nguyen's rule: halt at more than 2ⁿ − m words, which leaves the last codeword spare. A tail
    /// is that codeword and then one of k − 1 tail codes, for a tree of k inner nodes.
    #[default]
    Spare,
    /// Halt when m − 1 more words would not fit. A tail is coded as the first word that starts
    /// with it. The encoder cannot work on several stretches at once, and is slower.
    Full,
}

impl Halting {
    /// The number of inner nodes k at which the rule halts: 0 if not even the root fits.
    pub(crate) fn inner_nodes(self, width: u32, symbols: usize) -> usize {
        ((1 << width) - 1 - usize::from(self == Self::Spare)) / (symbols - 1)
    }
}

/// A dictionary as the format stores it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Shape {
    pub(crate) width: u32,
    pub(crate) halting: Halting,
    /// The byte values in increasing order. An index here is a symbol's *rank*.
    pub(crate) symbols: Vec<u8>,
    /// By rank, a multiple of −log p; at least 1. A string costs the sum over its symbols.
    pub(crate) costs: Vec<u32>,
    /// No word is longer.
    pub(crate) max_len: u16,
    /// Cheaper strings are inner nodes.
    pub(crate) threshold: u64,
    /// So are this many strings that cost exactly the threshold: the first in lexicographic order.
    pub(crate) ties: u64,
}

impl Shape {
    /// The codeword that announces a tail.
    pub(crate) fn spare(&self) -> Option<u16> {
        (self.halting == Halting::Spare).then_some(u16::MAX >> (MAX_WIDTH - self.width))
    }

    pub(crate) fn is_binary(&self) -> bool {
        self.symbols == [0, 1]
    }

    pub(crate) fn write(&self, out: &mut Vec<u8>) {
        let flag = if self.halting == Halting::Full { FULL_FLAG } else { 0 };
        out.extend([self.width as u8 | flag, (self.symbols.len() - 1) as u8]);
        out.extend(&self.symbols);
        self.costs.iter().for_each(|&cost| put_varint(out, cost.into()));
        for field in [self.max_len.into(), self.threshold, self.ties] {
            put_varint(out, field);
        }
    }

    pub(crate) fn read(cursor: &mut Cursor) -> Result<Self> {
        let first = cursor.byte()?;
        let halting = if first & FULL_FLAG == 0 { Halting::Spare } else { Halting::Full };
        let width = u32::from(first & !FULL_FLAG);
        if !(1..=MAX_WIDTH).contains(&width) {
            return Err(Error::corrupt("a dictionary's codeword width is not 1 to 16"));
        }
        let count = u64::from(cursor.byte()?) + 1;
        let symbols = cursor.take(count)?.to_vec();
        if count < 2 || !symbols.is_sorted_by(|a, b| a < b) {
            return Err(Error::corrupt("a dictionary lacks two symbols in increasing order"));
        }
        let costs = (0..count)
            .map(|_| positive(cursor, "a symbol's cost is not 1 to 2^32 - 1"))
            .collect::<Result<_>>()?;
        let max_len = positive(cursor, "a dictionary's length limit is not 1 to 65,535")?;
        let (threshold, ties) = (cursor.varint()?, cursor.varint()?);
        Ok(Self { width, halting, symbols, costs, max_len, threshold, ties })
    }
}

fn positive<T: TryFrom<u64>>(cursor: &mut Cursor, cause: &'static str) -> Result<T> {
    let value = cursor.varint()?;
    T::try_from(value).ok().filter(|_| value > 0).ok_or(Error::corrupt(cause))
}
