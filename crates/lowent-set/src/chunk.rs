//! The members of a set that share all but their low 16 bits, in one of five kinds.

mod array;
mod bitmap;
mod run_lists;
mod runs;
mod sparse;
mod tiny;

pub(crate) use array::Array;
pub(crate) use bitmap::{Bitmap, LINE_BITS, Line};
pub(crate) use run_lists::RunLists;
pub(crate) use runs::{MAX_RUNS, PlainRuns, SparseRuns};
pub(crate) use sparse::Sparse;
pub(crate) use tiny::Tiny;

use crate::Member;
use crate::kernels::load::Tail;
use crate::room::with_lists;
use lowent_kernels::{Error, Result, Token, dispatch};

/// How many values a chunk covers.
pub(crate) const CHUNK_LEN: usize = 1 << 16;
/// The most members of an array or a sparse chunk. It bounds the scratch lists, and by then a bitmap
/// is smaller than either.
pub(crate) const MAX_LIST_LEN: usize = 1 << 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(usize)]
pub(crate) enum Kind {
    Array = 0,
    Runs = 1,
    Bitmap = 2,
    Sparse = 3,
    SparseRuns = 4,
}

/// A chunk as the directory describes it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stored<'a> {
    pub(crate) kind: Kind,
    pub(crate) bytes: Tail<'a>,
    /// How many of the bytes are the chunk's own.
    pub(crate) size: usize,
    /// From 1 to [`CHUNK_LEN`].
    pub(crate) len: usize,
}

/// Evaluates `$work` on the chunk as its own kind.
macro_rules! with_kind {
    ($stored:expr, $chunk:ident => $work:expr) => {
        match $stored.kind {
            Kind::Array => {
                let $chunk = Array::new($stored);
                $work
            }
            Kind::Runs => {
                let $chunk = PlainRuns::new($stored);
                $work
            }
            Kind::SparseRuns => {
                let $chunk = SparseRuns::new($stored);
                $work
            }
            Kind::Bitmap => {
                let $chunk = Bitmap::new($stored);
                $work
            }
            Kind::Sparse => {
                let $chunk = Sparse::new($stored);
                $work
            }
        }
    };
}

impl Stored<'_> {
    /// Every value, as one run. A full chunk is stored in no other way.
    pub(crate) const FULL: Self =
        Self { kind: Kind::Runs, bytes: Tail::new(&runs::FULL, 0), size: 6, len: CHUNK_LEN };

    #[inline(always)]
    pub(crate) fn is_full(&self) -> bool {
        self.len == CHUNK_LEN
    }

    #[inline(always)]
    pub(crate) fn own_bytes(&self) -> &[u8] {
        self.bytes.take(self.size)
    }

    /// Whether the work of a pass is in proportion to the bytes. Only damaged ones claim more.
    #[inline(always)]
    pub(crate) fn is_plausible(&self) -> bool {
        match self.kind {
            Kind::Bitmap => Bitmap::new(self).fits(self.size),
            // No piece takes under two bits.
            _ => self.pieces() <= MAX_LIST_LEN.min(self.size.saturating_mul(4)),
        }
    }

    /// Its members, or fewer if a plausible chunk's bytes could not hold so many.
    pub(crate) fn capacity(&self) -> usize {
        self.len.min(match self.kind {
            Kind::Runs | Kind::SparseRuns => PlainRuns::new(self).capacity(),
            _ => self.size.saturating_mul(8),
        })
    }

    #[inline(always)]
    pub(crate) fn contains<S: Token>(&self, simd: S, value: u16) -> bool {
        with_kind!(self, chunk => chunk.contains(simd, value))
    }

    /// How many members are at most `value`.
    #[inline(always)]
    pub(crate) fn rank<S: Token>(&self, simd: S, value: u16) -> usize {
        with_kind!(self, chunk => chunk.rank(simd, value))
    }

    #[inline(always)]
    pub(crate) fn select<S: Token>(&self, simd: S, place: usize) -> u16 {
        with_kind!(self, chunk => chunk.select(simd, place))
    }

    /// The same where speed does not matter, as one copy of the code.
    #[inline(never)]
    pub(crate) fn select_apart(&self, place: usize) -> u16 {
        dispatch!(simd => self.select(simd, place))
    }

    /// The least member that is at least `value`.
    #[inline(always)]
    pub(crate) fn next<S: Token>(&self, simd: S, value: u16) -> Option<u16> {
        with_kind!(self, chunk => chunk.next(simd, value))
    }

    #[inline(always)]
    pub(crate) fn first<S: Token>(&self, simd: S) -> u16 {
        match self.kind {
            Kind::Runs => PlainRuns::new(self).run(0).0,
            _ => self.select(simd, 0),
        }
    }

    /// The least and the greatest member.
    pub(crate) fn ends(&self) -> (u16, u16) {
        (self.select_apart(0), self.select_apart(self.len - 1))
    }

    /// Writes `base` plus each of `count` members, from `place` on. It may write anything to the rest of
    /// `out`. Returns how many it found, which is fewer only if the bytes are damaged.
    #[inline(always)]
    pub(crate) fn fill<M: Member>(
        &self,
        place: usize,
        count: usize,
        base: M,
        out: &mut [M],
    ) -> usize {
        // A sparse chunk's decoder gives as many members as it is asked for.
        if self.kind == Kind::Sparse && !self.is_plausible() {
            return 0;
        }
        with_kind!(self, chunk => chunk.fill(place, count, base, out))
    }

    pub(crate) fn check(&self) -> Result<()> {
        with_kind!(self, chunk => chunk.check(self))
    }

    fn check_size(&self, size: usize) -> Result<()> {
        (self.size == size)
            .then_some(())
            .ok_or(Error::corrupt("a chunk's size does not fit its content"))
    }

    fn check_len(&self, len: usize) -> Result<()> {
        (self.len == len)
            .then_some(())
            .ok_or(Error::corrupt("a chunk's count does not fit its content"))
    }

    /// Whether the chunk is a list of its members.
    pub(crate) fn is_list(&self) -> bool {
        matches!(self.kind, Kind::Array | Kind::Sparse)
    }

    /// How many things a pass over the chunk handles: its runs, or else its members.
    #[inline(always)]
    pub(crate) fn pieces(&self) -> usize {
        match self.kind {
            Kind::Array => Array::new(self).0.len,
            Kind::Runs | Kind::SparseRuns => PlainRuns::new(self).count(),
            Kind::Bitmap | Kind::Sparse => self.len,
        }
    }

    /// The first and the last member of a piece of an array or of runs.
    #[inline(always)]
    pub(crate) fn piece(&self, index: usize) -> (u16, u16) {
        match self.kind {
            Kind::Runs => PlainRuns::new(self).run(index),
            _ => [Array::new(self).0.get(index); 2].into(),
        }
    }

    /// Writes the members of a list to `out`, which has room for its [`pieces`](Self::pieces) and slack.
    pub(crate) fn decode_list(&self, out: &mut [u16]) {
        match self.kind {
            Kind::Sparse => Sparse::new(self).decode(0, self.pieces(), out),
            _ => Array::new(self).decode(out),
        }
    }

    /// Writes the runs of any chunk but a bitmap. A list has a run for each member.
    pub(crate) fn decode_runs(&self, out: &mut RunLists) {
        out.set_len(self.pieces());
        match self.kind {
            Kind::Runs => PlainRuns::new(self).decode(out),
            Kind::SparseRuns => SparseRuns::new(self).decode(out),
            _ => {
                self.decode_list(out.firsts.room);
                out.lasts.copy_from_slice(&out.firsts);
            }
        }
    }

    /// Runs `work` on the runs of any chunk but a bitmap.
    pub(crate) fn with_runs(&self, mut work: impl FnMut(&mut RunLists)) {
        with_lists([self.pieces(); 2], |[firsts, lasts]| {
            let mut runs = RunLists { firsts, lasts };
            self.decode_runs(&mut runs);
            work(&mut runs);
        });
    }
}

const UNORDERED: Error = Error::corrupt("the members of a chunk do not increase");
const LONG_LIST: Error = Error::corrupt("a list has more than 16,384 members");
