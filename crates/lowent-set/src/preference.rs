//! Which kind each chunk gets, and which form the set: the least bytes times a price for time.

use crate::chunk::{
    Array, Bitmap, CHUNK_LEN, Kind, MAX_LIST_LEN, MAX_RUNS, PlainRuns, Sparse, SparseRuns,
};

/// Whether a set should rather be small or fast. It changes the bytes, and never the answers.
///
/// ```
/// use lowent_set::{Preference, Set};
///
/// let set: Set = (0..100_000).map(|n| n * 7).collect();
/// let size = |preference| set.repack(preference).as_bytes().len();
/// assert!(size(Preference::Smaller) < size(Preference::Faster));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Preference {
    /// The fewest bytes, whatever the speed.
    Smaller,
    /// A slower way to store members is taken only where it saves much.
    #[default]
    Balanced,
    /// Every chunk is a plain array, runs or a bitmap, as in Roaring. Only a set with hardly more members than
    /// chunks is still coded.
    Faster,
}

/// A size in bytes, times the price of its kind.
pub(crate) type Cost = usize;

impl Preference {
    /// The price of a byte in each kind, where an array's is 16.
    fn cost(self, kind: Kind, size: usize) -> Cost {
        let [runs, bitmap, sparse, sparse_runs] = match self {
            Self::Smaller => [16; 4],
            // Elias-Fano lists then start near 40 members or 150 runs, and give way to bitmaps near 5,000 members.
            Self::Balanced => [18, 9, 19, 23],
            // Bitmaps start near 2,000 members, and no Elias-Fano list is chosen.
            Self::Faster => [20, 8, 64, 64],
        };
        size * match kind {
            Kind::Array => 16,
            Kind::Runs => runs,
            Kind::Bitmap => bitmap,
            Kind::Sparse => sparse,
            Kind::SparseRuns => sparse_runs,
        }
    }

    /// The best kind but runs, for `len` members from `first` to `last`.
    pub(crate) fn choose(self, len: usize, first: u16, last: u16) -> (Cost, Kind) {
        let bid = |kind, size| (self.cost(kind, size), kind);
        let bitmap = bid(Kind::Bitmap, Bitmap::size(Bitmap::lines_for(first, last).len()));
        if len > MAX_LIST_LEN {
            return bitmap;
        }
        let bids = [
            bid(Kind::Array, Array::size(len)),
            bitmap,
            bid(Kind::Sparse, Sparse::size(len, last)),
        ];
        bids.into_iter().min_by_key(|&(cost, _)| cost).unwrap_or(bitmap)
    }

    /// The kind for `count` runs up to `last`, if one costs less than the `other` kinds.
    pub(crate) fn choose_runs(
        self,
        count: usize,
        greatest_extent: u16,
        last: u16,
        other: Cost,
    ) -> Option<Kind> {
        if count > MAX_RUNS {
            return None;
        }
        let plain = self.cost(Kind::Runs, PlainRuns::size(count, greatest_extent, last));
        let sparse = self.cost(Kind::SparseRuns, SparseRuns::size(count, greatest_extent, last));
        (plain.min(sparse) < other).then_some(if plain <= sparse {
            Kind::Runs
        } else {
            Kind::SparseRuns
        })
    }

    /// Whether a set with so many members and entries may be flat. A flat set is decoded for algebra,
    /// where chunks are skipped or copied, so it is for sets whose chunks are too short to code well.
    pub(crate) fn allows_flat(self, len: u128, entries: usize) -> bool {
        let longest_mean = if self == Self::Smaller { CHUNK_LEN / 4 } else { 64 };
        len <= longest_mean as u128 * entries as u128
    }

    /// The flat form must save a share, and more than a few cache lines: small sets are quicker in chunks.
    pub(crate) fn prefers_flat(self, flat_size: usize, chunked_size: usize) -> bool {
        let (quarters, margin) = match self {
            Self::Smaller => (4, 0),
            Self::Balanced => (5, 256),
            Self::Faster => (8, 512),
        };
        flat_size as u64 * quarters / 4 + margin < chunked_size as u64
    }
}
