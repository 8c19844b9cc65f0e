//! Sends numbers down the tree: the encoder's kernel.
//!
//! A fork compares 64 numbers with its threshold at once. The mask of that comparison is the next
//! word of its bitmap, and picks out the numbers for each child. A node works on whole groups only,
//! and keeps the rest for the next batch, so no stream is ever written from the middle of a byte.

use crate::buffer::Buffer;
use crate::fields;
use crate::tree::{Node, Tree};
use alloc::vec::Vec;
use lowent_kernels::{GROUP, Lane, Token, Upcoming, at_least, dispatch, on_its_own, split};

/// What the encoder keeps for a node.
#[derive(Debug, Default)]
struct Station<L> {
    /// Numbers that have reached it and wait, counted from the tree's first.
    waiting: Buffer<L>,
    waiting_len: usize,
    /// A leaf of one number that no other can reach needs none of them.
    needs_numbers: bool,
    /// Its bitmap or its fields so far, and how many numbers those stand for.
    stream: Vec<u8>,
    count: usize,
}

pub(crate) struct Splitter<'a, L> {
    tree: &'a Tree,
    stations: Vec<Station<L>>,
    /// Whether a number has fallen between two leaves.
    has_stray: bool,
}

impl<'a, L: Lane> Splitter<'a, L> {
    pub(crate) fn new(tree: &'a Tree) -> Self {
        let mut next_firsts = tree.leaves().skip(1).map(|leaf| leaf.first);
        let station = |node: &Node| {
            let needs_numbers = match node {
                Node::Fork { .. } => true,
                Node::Leaf(leaf) => {
                    next_firsts.next().map_or(leaf.last, |next| next - 1) > leaf.first
                }
            };
            Station { needs_numbers, ..Station::default() }
        };
        Self { tree, stations: tree.nodes.iter().map(station).collect(), has_stray: false }
    }

    /// Room for the next `len` numbers, each counted from the tree's first and at most its last.
    /// Every batch but the last is whole groups.
    pub(crate) fn next_batch(&mut self, len: usize) -> &mut [L] {
        let root = &mut self.stations[0];
        root.waiting_len = len;
        &mut root.waiting.with_room(len + GROUP)[..len]
    }

    /// Sends the batch down; with `is_last`, all that waits too. Says whether every number so far
    /// has a leaf.
    pub(crate) fn split(&mut self, is_last: bool, mut upcoming: Upcoming) -> bool {
        dispatch!(simd => for at in 0..self.stations.len() {
            self.work_at(simd, at, is_last, &mut upcoming);
        });
        !self.has_stray
    }

    /// Passes on the numbers that wait at the node `at`: whole groups, or with `is_last` all of them.
    ///
    /// A fork writes their bits to its bitmap and hands them to its children. A leaf packs them as fields.
    /// What is left of a group moves to the front, to wait for the next batch.
    #[inline(always)]
    fn work_at<S: Token>(&mut self, simd: S, at: usize, is_last: bool, upcoming: &mut Upcoming) {
        let (station, later) = self.stations[at..].split_first_mut().expect("the node is there");
        let len = if is_last { station.waiting_len } else { station.waiting_len / GROUP * GROUP };
        if len == 0 || !station.needs_numbers {
            return;
        }
        let numbers = station.waiting.with_room(0);
        let (padded_len, origin) = (len.next_multiple_of(GROUP), self.tree.first);
        match self.tree.nodes[at] {
            Node::Fork { threshold, upper } => {
                // The padding is below every threshold, so it goes last to the lower child.
                numbers[len..padded_len].fill(L::ZERO);
                let (lower, upper) = later.split_at_mut(upper - at - 1);
                let (lower, upper) = (&mut lower[0], &mut upper[0]);
                let (groups, threshold) =
                    (numbers[..padded_len].as_chunks().0, L::truncate(threshold - origin));
                let start = station.stream.len();
                station.stream.resize(start + 8 * groups.len(), 0);
                let masks = station.stream[start..].as_chunks_mut().0;
                let (needs, upcoming) =
                    ((lower.needs_numbers, upper.needs_numbers), upcoming.take(groups.len()));
                let fork = Split {
                    groups,
                    threshold,
                    masks,
                    lower: lower.room(len),
                    upper: upper.room(len),
                };
                let ones = match needs {
                    (true, true) => split_groups::<S, L, true, true>(simd, fork, upcoming),
                    (true, false) => split_groups::<S, L, true, false>(simd, fork, upcoming),
                    (false, true) => split_groups::<S, L, false, true>(simd, fork, upcoming),
                    (false, false) => split_groups::<S, L, false, false>(simd, fork, upcoming),
                };
                lower.waiting_len += len - ones;
                upper.waiting_len += ones;
            }
            Node::Leaf(leaf) => {
                let first = L::truncate(leaf.first - origin);
                numbers[len..padded_len].fill(first);
                let groups = numbers[..padded_len].as_chunks().0;
                let greatest = fields::pack(simd, groups, first, leaf.width(), &mut station.stream);
                self.has_stray |= greatest.into() > leaf.last - leaf.first;
            }
        }
        numbers.copy_within(len..len + GROUP, 0);
        station.waiting_len -= len;
        station.count += len;
    }

    /// After the last batch: hands out each node's stream with its length in bits, and whether it
    /// is a bitmap. The splitter can then start again.
    pub(crate) fn drain(&mut self, mut each: impl FnMut(&mut [u8], u64, bool)) {
        for (station, node) in self.stations.iter_mut().zip(&self.tree.nodes) {
            let width = if let Node::Leaf(leaf) = node { leaf.width() } else { 1 };
            let bits = station.count as u64 * u64::from(width);
            if bits > 0 {
                let stream = &mut station.stream[..bits.div_ceil(8) as usize];
                each(stream, bits, matches!(node, Node::Fork { .. }));
            }
            station.stream.clear();
            (station.count, station.waiting_len) = (0, 0);
        }
    }
}

impl<L: Lane> Station<L> {
    /// Room for up to `len` more numbers.
    #[inline(always)]
    fn room(&mut self, len: usize) -> &mut [L] {
        if !self.needs_numbers {
            return &mut [];
        }
        &mut self.waiting.with_room(self.waiting_len + len + 2 * GROUP)[self.waiting_len..]
    }
}

/// Writes the mask of each group and moves its numbers to the children that want them, and returns
/// how many are at least `threshold`.
///
/// One comparison gives the mask. The numbers under it are squeezed together for the upper child, and
/// the others for the lower. Each child gets a whole group's store, and moves on by its share only.
#[inline(always)]
fn split_groups<S: Token, L: Lane, const TO_LOWER: bool, const TO_UPPER: bool>(
    simd: S,
    Split { groups, threshold, masks, lower, upper }: Split<L>,
    upcoming: Upcoming,
) -> usize {
    const ROOM: &str = "room was made";
    on_its_own(
        simd,
        #[inline(always)]
        move || {
            let (mut lower, mut upper, mut ones) = (lower, upper, 0);
            for (number, (group, bytes)) in groups.iter().zip(masks).enumerate() {
                let mask = at_least(simd, group, threshold);
                *bytes = mask.to_le_bytes();
                let to_lower =
                    if TO_LOWER { Some(lower.first_chunk_mut().expect(ROOM)) } else { None };
                let to_upper =
                    if TO_UPPER { Some(upper.first_chunk_mut().expect(ROOM)) } else { None };
                split(simd, group, mask, to_lower, to_upper);
                let taken = mask.count_ones() as usize;
                lower = &mut lower[if TO_LOWER { GROUP - taken } else { 0 }..];
                upper = &mut upper[if TO_UPPER { taken } else { 0 }..];
                ones += taken;
                upcoming.prefetch(simd, number);
            }
            ones
        },
    )
}

/// A fork's numbers, and where their bits and they themselves go.
struct Split<'a, L> {
    groups: &'a [[L; GROUP]],
    threshold: L,
    masks: &'a mut [[u8; 8]],
    lower: &'a mut [L],
    upper: &'a mut [L],
}
