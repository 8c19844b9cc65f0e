//! Sorting hashes, which are uniform, in linear time.

use alloc::vec;
use alloc::vec::Vec;

/// Honest hashes all but never put more in a bucket. Repeated or crafted items can.
const SMALL_BUCKET: u32 = 32;

/// The place of `hash` in `0..range`, as BIP 158 defines it. It keeps the order of hashes.
#[inline(always)]
pub(crate) fn reduce(hash: u64, range: u64) -> u64 {
    ((u128::from(hash) * u128::from(range)) >> 64) as u64
}

/// The indices of fewer than 2³² `hashes`, from that of the least.
pub(crate) fn sorted_indices(hashes: &[u64]) -> Vec<u32> {
    // With two buckets to a hash, dealing them out leaves few pairs to swap.
    let mut starts = vec![0u32; 2 * hashes.len()];
    let buckets = starts.len() as u64;
    for &hash in hashes {
        starts[reduce(hash, buckets) as usize] += 1;
    }
    let (mut total, mut crowded) = (0, Vec::new());
    for start in &mut starts {
        let size = core::mem::replace(start, total);
        if size > SMALL_BUCKET {
            crowded.push(total as usize..(total + size) as usize);
        }
        total += size;
    }
    let mut order = vec![0; hashes.len()];
    for (index, &hash) in hashes.iter().enumerate() {
        let next = &mut starts[reduce(hash, buckets) as usize];
        order[*next as usize] = index as u32;
        *next += 1;
    }
    for bucket in crowded {
        order[bucket].sort_unstable_by_key(|&index| hashes[index as usize]);
    }
    for sorted in 1..order.len() {
        let (index, mut place) = (order[sorted], sorted);
        while place > 0 && hashes[order[place - 1] as usize] > hashes[index as usize] {
            order[place] = order[place - 1];
            place -= 1;
        }
        order[place] = index;
    }
    order
}

/// The hash of each distinct item, in order. Different items with the same hash are both kept.
pub(crate) fn distinct_hashes(items: &[&[u8]], hashes: &[u64]) -> Vec<u64> {
    let (item, hash) = (|index: u32| items[index as usize], |index: u32| hashes[index as usize]);
    let mut distinct = Vec::with_capacity(items.len());
    for tied in sorted_indices(hashes).chunk_by_mut(|&a, &b| hash(a) == hash(b)) {
        distinct.push(hash(tied[0]));
        if tied.len() > 1 {
            tied.sort_unstable_by_key(|&index| item(index));
            let others = tied.windows(2).filter(|pair| item(pair[0]) != item(pair[1]));
            distinct.extend(others.map(|pair| hash(pair[1])));
        }
    }
    distinct
}

#[cfg(test)]
mod tests {
    use super::*;
    use lowent_testkit::Source;

    #[test]
    fn hashes_that_crowd_together_are_sorted() {
        let mut source = Source::new(1);
        let mut hashes: Vec<u64> = (0..200_000).map(|_| source.any_magnitude(64)).collect();
        let sorted: Vec<u64> =
            sorted_indices(&hashes).iter().map(|&i| hashes[i as usize]).collect();
        hashes.sort_unstable();
        assert!(sorted == hashes);
    }

    #[test]
    fn a_whole_hash_in_common_does_not_make_items_the_same() {
        let items: [&[u8]; 5] = [b"a", b"b", b"c", b"a", b"b"];
        assert_eq!(distinct_hashes(&items, &[7, 7, 3, 7, 7]), [3, 7, 7]);
    }
}
