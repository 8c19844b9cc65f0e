//! A parsed set, and matching items against it.

use crate::gcs::with_slices;
use crate::{Gcs, Values};
use lowent_bits::Result;

/// A Golomb-coded set that borrows its bytes. [`Gcs::parse`] and [`Gcs::parse_lazily`] make one.
///
/// An item that was put in always matches; any other does with probability about 1 / M. Each call
/// reads from the start, so match many items in one call and not one by one.
///
/// ```
/// let (gcs, mut bytes) = (lowent_gcs::Gcs::new(19, 784_931, [7; 16])?, Vec::new());
/// gcs.encode(["apple", "pear", "quince"], &mut bytes)?;
///
/// let filter = gcs.parse(&bytes)?;
/// assert!(filter.matches_any(["fig", "pear"])?);
/// assert!(!filter.matches_any(["fig", "plum"])?);
/// # Ok::<(), lowent_gcs::Error>(())
/// ```
#[doc(alias("bloom_filter", "BlockFilter"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Filter<'a> {
    pub(crate) gcs: Gcs,
    pub(crate) count: u32,
    pub(crate) gaps: &'a [u8],
}

impl<'a> Filter<'a> {
    /// N, the number of items.
    pub fn len(&self) -> usize {
        self.count as usize
    }

    /// Whether the set has no items.
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// The items' hashed values in `0..N × M`, in order, decoded as they are asked for.
    pub fn values(&self) -> Values<'a> {
        Values::new(self)
    }

    /// Whether `item` matches.
    ///
    /// # Errors
    /// If the filter was parsed lazily, and the part read is cut short or corrupt.
    pub fn matches(&self, item: impl AsRef<[u8]>) -> Result<bool> {
        self.values().skip_to(self.gcs.value(item.as_ref(), self.count))
    }

    /// Whether at least one of `items` matches. No items give `false`.
    ///
    /// # Errors
    /// As [`matches`](Self::matches), or if there are 2³² items or more.
    pub fn matches_any(&self, items: impl IntoIterator<Item: AsRef<[u8]>>) -> Result<bool> {
        with_slices(items, |items| self.finds_outcome(items, true))
    }

    /// Whether each of `items` matches. No items give `true`.
    ///
    /// # Errors
    /// As [`matches`](Self::matches), or if there are 2³² items or more.
    pub fn matches_all(&self, items: impl IntoIterator<Item: AsRef<[u8]>>) -> Result<bool> {
        with_slices(items, |items| self.finds_outcome(items, false)).map(|missing| !missing)
    }

    /// Whether matching gives `outcome` for one of `items`.
    fn finds_outcome(&self, items: &[&[u8]], outcome: bool) -> Result<bool> {
        let mut values = self.values();
        for target in self.gcs.sorted_values(items, self.count) {
            if values.skip_to(target)? == outcome {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
