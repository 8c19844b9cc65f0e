//! Decoding a set's values, a batch at a time.

use core::iter::FusedIterator;
use lowent_bits::{BitReader, Error, IntCode, Msb0, Result};
use lowent_golomb::Rice;

/// Enough to repay a bulk read, and few enough that a match near the start decodes little more.
const BATCH: usize = 128;

/// The iterator of [`Filter::values`](crate::Filter::values).
///
/// It decodes a little ahead, so an error may come before the last good value. It ends after one.
///
/// ```
/// use lowent_gcs::{Gcs, Result};
///
/// let (gcs, mut bytes) = (Gcs::new(10, 1533, [7; 16])?, Vec::new());
/// gcs.encode(["apple", "pear", "quince"], &mut bytes)?;
/// let values: Vec<u64> = gcs.parse(&bytes)?.values().collect::<Result<_>>()?;
/// assert!(values.len() == 3 && values.is_sorted() && values[2] < 3 * 1533);
/// # Ok::<(), lowent_gcs::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Values<'a> {
    code: Rice,
    range: u64,
    reader: BitReader<'a, Msb0>,
    /// How many values are still to be decoded.
    undecoded: usize,
    /// The last value decoded.
    last: u64,
    batch: [u64; BATCH],
    /// The places in `batch` of the values that have not been passed.
    ahead: core::ops::Range<usize>,
}

impl<'a> Values<'a> {
    /// The `count` values below `range` whose `gaps` are in `code`.
    pub(crate) fn new(code: Rice, range: u64, count: usize, gaps: &'a [u8]) -> Self {
        Self {
            code,
            range,
            reader: BitReader::new(gaps),
            undecoded: count,
            last: 0,
            batch: [0; BATCH],
            ahead: 0..0,
        }
    }

    /// Passes the values below `target`, and tells whether the next one equals it.
    pub(crate) fn skip_to(&mut self, target: u64) -> Result<bool> {
        while self.ahead.is_empty() || self.last < target {
            if self.undecoded == 0 {
                return Ok(false);
            }
            self.decode_batch()?;
        }
        self.ahead.start += self.batch[self.ahead.clone()].partition_point(|&value| value < target);
        Ok(self.batch[self.ahead.start] == target)
    }

    pub(crate) fn check_to_end(mut self) -> Result<()> {
        while self.undecoded > 0 {
            self.decode_batch()?;
        }
        if self.reader.remaining() >= 8 {
            return Err(Error::corrupt("bytes are left after the last item"));
        }
        Ok(())
    }

    fn decode_batch(&mut self) -> Result<()> {
        let batch = &mut self.batch[..self.undecoded.min(BATCH)];
        self.code.read_into(&mut self.reader, batch)?;
        let mut sum = u128::from(self.last);
        for value in &mut *batch {
            sum += u128::from(*value);
            *value = sum as u64;
        }
        if sum >= self.range.into() {
            return Err(Error::corrupt("a value is not below the item count times M"));
        }
        self.undecoded -= batch.len();
        (self.last, self.ahead) = (sum as u64, 0..batch.len());
        Ok(())
    }
}

impl Iterator for Values<'_> {
    type Item = Result<u64>;

    #[inline]
    fn next(&mut self) -> Option<Result<u64>> {
        if self.ahead.is_empty()
            && self.undecoded > 0
            && let Err(error) = self.decode_batch()
        {
            self.undecoded = 0;
            return Some(Err(error));
        }
        self.ahead.next().map(|place| Ok(self.batch[place]))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.ahead.len(), Some(self.ahead.len() + self.undecoded))
    }
}

impl FusedIterator for Values<'_> {}
