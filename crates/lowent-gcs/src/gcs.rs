//! The parameters of a set, and building one.

use crate::compact_size;
use crate::hash::{hash, hash_all};
use crate::sort::{distinct_hashes, reduce, sorted_indices};
use alloc::vec::Vec;
use core::mem::{replace, take};
use lowent_bits::{BitWriter, Error, IntCode, Msb0, Result};
use lowent_golomb::Rice;

/// What a filter does not store, and both sides must know: P, M and the SipHash key.
///
/// ```
/// // One false positive in 1,533 costs about 12 bits an item, however long the items are.
/// let (gcs, mut bytes) = (lowent_gcs::Gcs::new(10, 1533, *b"a 16-byte secret")?, Vec::new());
/// gcs.encode((0..1000).map(|n| format!("customer number {n}")), &mut bytes)?;
/// assert!(bytes.len() < 1550);
/// assert!(gcs.parse(&bytes)?.matches("customer number 42")?);
/// # Ok::<(), lowent_gcs::Error>(())
/// ```
#[doc(alias("BIP158", "golomb_coded_set"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Gcs {
    pub(crate) code: Rice,
    m: u32,
    key: [u8; 16],
}

impl Gcs {
    /// Sets whose gaps have `p` remainder bits, and which match an item that is not in them with
    /// probability about 1 / `m`. They are smallest when M is near 1.497 × 2ᴾ.
    ///
    /// # Errors
    /// If `p` is above 63 or `m` is 0.
    pub fn new(p: u32, m: u32, key: [u8; 16]) -> Result<Self> {
        if m == 0 {
            return Err(Error::invalid_parameter("M must be at least 1"));
        }
        let code = Rice::new(p).map_err(|_| Error::invalid_parameter("P must be at most 63"))?;
        Ok(Self { code, m, key })
    }

    /// BIP 158's basic filter, P = 19 and M = 784931, for the block with this hash. The hash is in
    /// wire order, the reverse of the hexadecimal that block explorers show.
    pub fn bip158_basic(block_hash: &[u8; 32]) -> Self {
        const CODE: Rice = match Rice::new(19) {
            Ok(code) => code,
            Err(_) => unreachable!(),
        };
        Self { code: CODE, m: 784_931, key: block_hash.as_chunks().0[0] }
    }

    /// P, the remainder bits of a gap.
    pub fn p(&self) -> u32 {
        self.code.k()
    }

    /// M, the inverse of the false-positive rate.
    pub fn m(&self) -> u32 {
        self.m
    }

    /// The SipHash key.
    pub fn key(&self) -> [u8; 16] {
        self.key
    }

    /// Appends the filter of `items` to `out`: their number N, then the gaps between their hashes.
    ///
    /// An item that is repeated counts once. An empty item counts like any other.
    ///
    /// # Errors
    /// If there are 2³² items or more, or M is so far above 2ᴾ that a gap would take more than 2³²
    /// bits. `out` is then left as it was.
    pub fn encode(
        &self,
        items: impl IntoIterator<Item: AsRef<[u8]>>,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        with_slices(items, |items| self.encode_slices(items, out))
    }

    /// F = N × M, which every value is below.
    pub(crate) fn range(&self, count: u32) -> u64 {
        u64::from(count) * u64::from(self.m)
    }

    /// The value of `item` in a filter of `count` items.
    pub(crate) fn value(&self, item: &[u8], count: u32) -> u64 {
        reduce(hash(&self.key, item), self.range(count))
    }

    /// The values of `items` in a filter of `count` items, in order.
    pub(crate) fn sorted_values(&self, items: &[&[u8]], count: u32) -> Vec<u64> {
        let (hashes, range) = (hash_all(&self.key, items), self.range(count));
        sorted_indices(&hashes).iter().map(|&index| reduce(hashes[index as usize], range)).collect()
    }

    fn encode_slices(&self, items: &[&[u8]], out: &mut Vec<u8>) -> Result<()> {
        let mut gaps = distinct_hashes(items, &hash_all(&self.key, items));
        let count = gaps.len() as u32;
        let mut previous = 0;
        for gap in &mut gaps {
            let value = reduce(*gap, self.range(count));
            *gap = value - replace(&mut previous, value);
        }
        let start = out.len();
        compact_size::write(count, out);
        let mut writer = BitWriter::<Msb0>::appending(take(out));
        let result = self.code.write_all(&mut writer, &gaps);
        *out = writer.finish();
        result.inspect_err(|_| out.truncate(start))
    }
}

/// Hands the items to `work` as fewer than 2³² slices, so that the kernels need not be generic.
pub(crate) fn with_slices<R>(
    items: impl IntoIterator<Item: AsRef<[u8]>>,
    work: impl FnOnce(&[&[u8]]) -> Result<R>,
) -> Result<R> {
    let items: Vec<_> = items.into_iter().collect();
    if u32::try_from(items.len()).is_err() {
        return Err(Error::invalid_input("there must be fewer than 2^32 items"));
    }
    work(&items.iter().map(AsRef::as_ref).collect::<Vec<_>>())
}
