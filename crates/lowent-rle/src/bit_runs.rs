//! A bit sequence as its runs, a few at a time, and back. A run is the number of zeros before a one.

use crate::faults::{OVERSHOOT, TOO_LONG};
use alloc::vec::Vec;
use lowent_bits::bitvec::slice::BitSlice;
use lowent_bits::bitvec::vec::BitVec;
use lowent_bits::internal::{PackedBits, bitvec_from_bytes, for_each_distances};
use lowent_bits::{Msb0, Result};
use lowent_kernels::{Mark, set_bits};

/// The most bits that a `BitVec` takes as whole bytes: about 2²⁹ where addresses have 32 bits.
pub(crate) const MAX_BITVEC_LEN: u64 = BitSlice::<u8>::MAX_BITS as u64 - 7;

/// Calls `each` with the runs of `bits` in order, and returns the zeros after the last one.
pub(crate) fn for_each_runs(
    bits: &PackedBits,
    each: &mut dyn FnMut(&[u64]) -> Result<()>,
) -> Result<u64> {
    for_each_distances(bits, Mark::Ones, 1, each)
}

/// The bits that `runs` take with their ones, or `u64::MAX` if that is less.
#[inline]
fn span(runs: &[u64]) -> u64 {
    runs.iter().fold(runs.len() as u64, |span, &run| span.saturating_add(run))
}

/// Collects runs into at most `max_len` bits, and a closing one that is not part of them.
pub(crate) struct Collector {
    bytes: Vec<u8>,
    len: usize,
    max_len: usize,
}

impl Collector {
    pub(crate) fn new(max_len: usize) -> Self {
        Self { bytes: Vec::new(), len: 0, max_len }
    }

    /// The bits so far.
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// How many more bits fit before the closing one.
    pub(crate) fn room(&self) -> u64 {
        self.max_len.saturating_sub(self.len) as u64
    }

    /// Appends each run and its one. Memory grows only once the runs are known to fit.
    pub(crate) fn push(&mut self, runs: &[u64]) -> Result<()> {
        self.push_spanning(runs, span(runs))
    }

    /// The same if they all fit before the closing one. It says whether they did.
    pub(crate) fn push_if_room(&mut self, runs: &[u64]) -> Result<bool> {
        let span = span(runs);
        if span > self.room() {
            return Ok(false);
        }
        self.push_spanning(runs, span).map(|()| true)
    }

    fn push_spanning(&mut self, runs: &[u64], span: u64) -> Result<()> {
        let end = span.saturating_add(self.len as u64);
        if end.saturating_sub(1) > self.max_len as u64 {
            return Err(OVERSHOOT);
        }
        if end > MAX_BITVEC_LEN {
            return Err(TOO_LONG);
        }
        let needed = end.div_ceil(8) as usize;
        self.bytes.try_reserve(needed - self.bytes.len()).map_err(|_| TOO_LONG)?;
        self.bytes.resize(needed, 0);
        let mut next = core::mem::replace(&mut self.len, end as usize);
        let ones = runs.iter().map(|&run| {
            next += run as usize + 1;
            next - 1
        });
        set_bits(&mut self.bytes, ones);
        Ok(())
    }

    /// The first `len` bits.
    pub(crate) fn finish(self, len: usize) -> BitVec<u8, Msb0> {
        let mut bits = bitvec_from_bytes(self.bytes, len);
        bits.set_uninitialized(false);
        bits
    }
}
