//! Which of some values are marked: finding them, and visiting them again.
//!
//! A mask here has a bit for each value, lowest first, as the vector kernels make it. The form Bits
//! has the highest first.

use crate::scratch::Scratch;
use lowent_kernels::{
    GROUP, Lane, Mark, Token, bit_positions, count_bits, differing, dispatch, find_marks, split,
};

/// Groups that are gone through before room is made for what is found in them.
const STRETCH: usize = 64;

pub(crate) fn reverse_each_byte(bytes: &mut [u8]) {
    dispatch!(_ => bytes.iter_mut().for_each(|byte| *byte = byte.reverse_bits()));
}

pub(crate) fn count(mask: &[u8]) -> usize {
    count_bits(mask).ones as usize
}

/// The places of the ones among `len` bits of the form Bits.
pub(crate) fn places_of_ones(bytes: &[u8], len: usize) -> Vec<u32> {
    let mut places = Vec::new();
    find_marks(bytes, len, Mark::Ones, false, &mut places);
    places
}

/// The mask of the `values` that are not `filler`, and those values.
pub(crate) fn other_than<T: Lane>(values: &[T], filler: T) -> (Vec<u8>, Scratch<T>) {
    let (mut mask, mut others, mut found) =
        (vec![[0; 8]; values.len().div_ceil(GROUP)], Scratch::new(values.len() + GROUP), 0);
    let ((groups, rest), fillers) = (values.as_chunks::<GROUP>(), [filler; GROUP]);
    let mut last = fillers;
    last[..rest.len()].copy_from_slice(rest);
    let last = [last];
    let stretches = [groups].into_iter().chain((!rest.is_empty()).then_some(&last[..]));
    let (mut words, room) = (mask.as_mut_slice(), &mut *others);
    dispatch!(simd => for groups in stretches {

        let own = words.split_off_mut(..groups.len()).expect("each group has a word");
        for (group, word) in groups.iter().zip(own) {
            let marks = differing(simd, group, &fillers);
            *word = marks.to_le_bytes();
            found += pick_marked(simd, group, marks, room[found..].first_chunk_mut().expect("room was made"));
        }
    });
    others.set_len(found);
    let mut mask = mask.into_flattened();
    mask.truncate(values.len().div_ceil(8));
    (mask, others)
}

#[inline(always)]
fn pick_marked<S: Token, T: Lane>(
    simd: S,
    group: &[T; GROUP],
    mut marks: u64,
    out: &mut [T; GROUP],
) -> usize {
    /// So many are picked one by one, whether or not there are as many. For wide values that is
    /// faster than shuffling the whole group.
    const FEW: usize = 4;
    let count = marks.count_ones() as usize;
    if T::BITS > 8 && count <= FEW {
        for slot in &mut out[..FEW] {
            *slot = group[marks.trailing_zeros() as usize % GROUP];
            marks &= marks.wrapping_sub(1);
        }
    } else {
        split(simd, group, marks, None, Some(out));
    }
    count
}

/// The places where `values` differ from `others`, which is as long or else one group for all.
pub(crate) fn differing_places<T: Lane>(values: &[T], others: &[T]) -> Vec<u32> {
    let (mut places, mut found) = (Vec::new(), 0);
    let step = usize::from(others.len() >= values.len());
    let ((groups, rest), other_groups) =
        (values.as_chunks::<GROUP>(), others.as_chunks::<GROUP>().0);
    // The groups that differ are listed first, so that no branch waits to see whether one does.
    let mut marked = [(0, 0); STRETCH];
    dispatch!(simd => for (first, stretch) in (0..).step_by(STRETCH).zip(groups.chunks(STRETCH)) {
        let (mut kept, mut count) = (0, 0);
        for (number, group) in (first..).zip(stretch) {
            let marks = differing(simd, group, &other_groups[number * step]);
            marked[kept % STRETCH] = (marks, (number * GROUP) as u32);
            (kept, count) = (kept + usize::from(marks != 0), count + marks.count_ones() as usize);
        }
        places.resize(places.len().max(found + count + GROUP), 0);
        for &(marks, start) in &marked[..kept] {
            let room = places[found..].first_chunk_mut().expect("room was made");
            found += bit_positions(simd, marks, start, room);
        }
    });
    places.truncate(found);
    let start = values.len() - rest.len();
    let pairs = (start as u32..).zip(rest.iter().zip(&others[start * step..]));
    places.extend(pairs.filter(|(_, (value, other))| value != other).map(|(place, _)| place));
    places
}

/// The gaps between the values that are not zero, and those values less one.
pub(crate) fn without_zeros<T: Lane>(values: &[T]) -> (Vec<u32>, Vec<T>) {
    let mut places = differing_places(values, &[T::ZERO; GROUP]);
    let others = places.iter().map(|&place| values[place as usize].minus(1.into())).collect();
    places_to_gaps(&mut places);
    (places, others)
}

/// Replaces each of some rising places by the number of other places since the one before.
pub(crate) fn places_to_gaps(places: &mut [u32]) {
    dispatch!(_ => {
        let mut next = 0;
        for place in places {
            *place -= std::mem::replace(&mut next, place.wrapping_add(1));
        }
    });
}

/// The mask of the `values` that are `mark`, in words.
pub(crate) fn equal_to<T: Lane>(values: &[T], mark: T) -> Vec<u64> {
    let ((groups, rest), marks) = (values.as_chunks::<GROUP>(), [mark; GROUP]);
    let mut words = vec![0; values.len().div_ceil(GROUP)];
    dispatch!(simd => for (word, group) in words.iter_mut().zip(groups) {
        *word = !differing(simd, group, &marks);
    });
    if let Some(last) = words.get_mut(groups.len()) {
        *last = rest.iter().rfold(0, |word, &value| word << 1 | u64::from(value == mark));
    }
    words
}

/// The bytes of a mask of `len` bits in `words`.
pub(crate) fn to_bytes(words: &[u64], len: usize) -> Vec<u8> {
    let mut bytes = Vec::from_iter(words.iter().map(|word| word.to_le_bytes())).into_flattened();
    bytes.truncate(len.div_ceil(8));
    bytes
}

/// Calls `each` with every run of ones in a mask. A run is cut at the end of each word.
#[inline(always)]
pub(crate) fn for_each_run(
    words: impl Iterator<Item = u64>,
    mut each: impl FnMut(std::ops::Range<usize>),
) {
    for (base, mut word) in (0..).step_by(GROUP).zip(words) {
        while word != 0 {
            // Adding a run's lowest bit carries past its end.
            let carried = word.wrapping_add(word & word.wrapping_neg());
            each(base + word.trailing_zeros() as usize..base + carried.trailing_zeros() as usize);
            word &= carried;
        }
    }
}
