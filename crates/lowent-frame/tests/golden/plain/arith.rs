//! The arithmetic stream and its contexts.

use super::{Result, require};
use rustc_hash::FxHashMap;
use std::hash::Hash;

const ONE: u128 = 1 << 64;

pub(super) struct Stream<'a> {
    bytes: &'a [u8],
    taken: usize,
    code: u128,
    span: u128,
}

impl<'a> Stream<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        let mut stream = Self { bytes, taken: 8, code: 0, span: ONE - 1 };
        stream.code = stream.last_taken(8);
        stream
    }

    /// A bit whose probability of being 1 is `p` / 2⁶⁴.
    pub(super) fn bit(&mut self, p: u128) -> bool {
        let lower = self.span * (ONE - p) / ONE;
        let bit = self.code > lower;
        if bit {
            self.code -= lower + 1;
            self.span -= lower + 1;
        } else {
            self.span = lower;
        }
        self.widen();
        bit
    }

    pub(super) fn field(&mut self, mut width: u32) -> u64 {
        let mut value = 0;
        while width > 0 {
            let k = width.min(16);
            let (points, top) = (self.span >> k, (1 << k) - 1);
            let piece = (self.code / points).min(top);
            self.code -= piece * points;
            self.span = if piece == top { self.span - piece * points } else { points - 1 };
            self.widen();
            value = value << k | piece as u64;
            width -= k;
        }
        value
    }

    /// Checks the ending, and that nothing follows it.
    pub(super) fn finish(self) -> Result<()> {
        let low = (self.last_taken(8) + ONE - self.code) % ONE;
        for n in 0..=8 {
            let unit = ONE >> (8 * n);
            let offset = (ONE - low) % unit;
            if offset + unit - 1 <= self.span {
                require(
                    self.bytes.len() == self.taken - 8 + n,
                    "an arithmetic stream has another length",
                )?;
                return require(
                    (offset..offset + unit).contains(&self.code),
                    "an arithmetic stream has another ending",
                );
            }
        }
        unreachable!("a unit of 1 fits any span")
    }

    fn widen(&mut self) {
        if self.span < 1 << 32 {
            self.taken += 4;
            self.code = (self.code << 32) + self.last_taken(4);
            self.span = (self.span << 32) + (1 << 32) - 1;
        }
    }

    fn last_taken(&self, len: usize) -> u128 {
        let byte = |i| u128::from(self.bytes.get(i).copied().unwrap_or(0));
        (self.taken - len..self.taken).fold(0, |value, i| value << 8 | byte(i))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Context {
    z: i64,
    n: i64,
}

impl Context {
    pub(super) const fn even(n: i64) -> Self {
        Self { z: 1 << 23, n }
    }

    fn learn(&mut self, bit: bool, limit: i64) {
        let target = if bit { 256 } else { (1 << 24) - 1 };
        self.z += ((target - self.z) * ((1 << 17) / (2 * self.n + 3))).div_euclid(1 << 16);
        self.n = limit.min(self.n + 1);
    }
}

/// A stream with contexts, each made at the first use of its name.
pub(super) struct Model<'a, Name> {
    pub(super) stream: Stream<'a>,
    contexts: FxHashMap<Name, Context>,
    limit: i64,
}

impl<'a, Name: Copy + Eq + Hash> Model<'a, Name> {
    pub(super) fn new(bytes: &'a [u8], limit: i64) -> Self {
        Self { stream: Stream::new(bytes), contexts: FxHashMap::default(), limit }
    }

    pub(super) fn bit(&mut self, name: Name) -> bool {
        self.bit_starting_as(name, Context::even(0))
    }

    pub(super) fn bit_starting_as(&mut self, name: Name, start: Context) -> bool {
        let context = self.contexts.entry(name).or_insert(start);
        let bit = self.stream.bit(ONE - ((context.z as u128) << 40));
        context.learn(bit, self.limit);
        bit
    }

    pub(super) fn bit_with_parent(&mut self, name: Name, parent: Name, inverted: bool) -> bool {
        if self.contexts.get(&name).is_some_and(|context| context.n >= 5) {
            return self.bit(name);
        }
        let mut above = *self.contexts.get(&parent).unwrap_or(&Context::even(0));
        let z = if inverted { (1 << 24) - above.z } else { above.z };
        let bit = self.bit_starting_as(name, Context { z, n: 1 });
        above.learn(bit != inverted, self.limit);
        self.contexts.insert(parent, above);
        bit
    }
}
