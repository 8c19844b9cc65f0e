//! Parsing a set, and matching items against it.

use crate::gcs::with_slices;
use crate::{Gcs, Values, compact_size};
use lowent_bits::{Error, Result};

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
    gcs: Gcs,
    count: u32,
    gaps: &'a [u8],
}

impl Gcs {
    /// The filter in `bytes`, after reading it through once. None of its calls can then find a
    /// fault in the bytes.
    ///
    /// # Errors
    /// As [`parse_lazily`](Self::parse_lazily); or if the bytes end early, hold a value that is not
    /// below N × M, or go on for a whole byte after the last value.
    pub fn parse<'a>(&self, bytes: &'a [u8]) -> Result<Filter<'a>> {
        let filter = self.parse_lazily(bytes)?;
        filter.values().check_to_end()?;
        Ok(filter)
    }

    /// The filter in `bytes`, after reading only its item count. Each call on it checks the part
    /// that it reads, which saves a pass over a filter that is matched only once.
    ///
    /// # Errors
    /// If the count is cut short or not in its shortest form, or the bytes cannot hold that many
    /// items.
    pub fn parse_lazily<'a>(&self, bytes: &'a [u8]) -> Result<Filter<'a>> {
        let (count, gaps) = compact_size::read(bytes)?;
        if u64::from(count) * u64::from(self.p() + 1) > gaps.len() as u64 * 8 {
            return Err(Error::truncated("the item count is more than the bytes can hold"));
        }
        Ok(Filter { gcs: *self, count, gaps })
    }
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
        Values::new(self.gcs.code, self.gcs.range(self.count), self.len(), self.gaps)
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
