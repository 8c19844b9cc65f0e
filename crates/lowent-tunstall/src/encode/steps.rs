//! The fast parser: a byte of ranks a step, in several tracks at once, without branches.
//!
//! A step ends at a word's end or after eight bits. A word's codeword is the number of words before
//! it, which is a sum over its steps. So a step needs to know only the *shape* of the subtree that it
//! starts in, and a few dozen tables serve thousands of nodes. Subtrees at one depth with equally
//! many words have one shape, since each holds the first so many strings by cost and then by
//! lexicographic order.

use super::walker::{Child, Walker};
use crate::tree::{ROOT, Tree};
use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;
use lowent_kernels::dispatch;

/// The entries of one table: one for each byte.
const TABLE: usize = 256;
/// The steps that one load of 64 bits feeds, at any bit offset.
const STEPS_A_LOAD: usize = 7;
/// The most steps of a track between two collections of its codewords.
const BURST: usize = 1024;

#[derive(Clone, Copy, Debug, Default)]
struct Step {
    /// The index of the next table's first entry, plus the number of bits taken.
    link: u32,
    /// The words passed over, times 2¹⁶, plus 1 if a word ends here.
    tally: u32,
}

/// A parser's place in one segment.
#[derive(Clone, Debug, Default)]
pub(super) struct Track {
    /// The bits still to parse.
    pub(super) bits: Range<usize>,
    pub(super) codewords: Vec<u16>,
    /// The last step's link, and the sum of the tallies of the unfinished word.
    state: Step,
}

impl Track {
    /// Starts a word at the first of `bits`.
    pub(super) fn restart(&mut self, bits: Range<usize>) {
        (self.bits, self.state) = (bits, Step::default());
    }

    /// Turns the sum of the tallies after each word of a burst into codewords.
    #[inline(always)]
    fn collect(&mut self, sums: &[u32; BURST]) {
        let sums = &sums[..self.state.tally as usize % BURST];
        let Some((first, later)) = sums.split_first() else { return };
        self.codewords.push((first >> 16) as u16);
        self.codewords
            .extend(sums.iter().zip(later).map(|(a, b)| (b.wrapping_sub(*a) >> 16) as u16));
        self.state.tally = self.state.tally.wrapping_sub(sums[sums.len() - 1]);
    }
}

#[derive(Clone, Debug)]
pub(super) struct Steps {
    entries: Vec<Step>,
    /// For each table, one node that it serves.
    nodes: Vec<u16>,
}

impl Steps {
    pub(super) fn new(tree: &Tree, walker: &Walker) -> Self {
        let mut builder = Builder { tree, walker, nodes: vec![ROOT], by_shape: BTreeMap::new() };
        let mut entries = Vec::new();
        while let Some(&node) = builder.nodes.get(entries.len() / TABLE) {
            let start = entries.len();
            entries.resize(start + TABLE, Step::default());
            builder.fill(&mut entries[start..], node, tree.node(node).first_word);
        }
        Self { entries, nodes: builder.nodes }
    }

    /// Parses until one of the tracks has fewer than 64 bits left.
    ///
    /// A step is a table look-up that waits for the step before, so the tracks take turns and their
    /// waits overlap. A burst is as many steps as cannot pass any track's end, so it checks nothing.
    pub(super) fn run<const N: usize>(&self, packed: &[u8], tracks: &mut [Track; N]) {
        dispatch!(_ => {
            let mut sums = [[0; BURST]; N];
            while let Some(fewest_bits) = tracks.iter().map(|track| track.bits.len()).min()
                && fewest_bits >= 64
            {
                let loads = ((fewest_bits - 8) / (8 * STEPS_A_LOAD)).min(BURST / STEPS_A_LOAD);
                burst(&self.entries, packed, loads, tracks, &mut sums);
                tracks.iter_mut().zip(&sums).for_each(#[inline(always)] |(track, sums)| track.collect(sums));
            }
        });
    }

    /// The node where `track` stands.
    pub(super) fn node_of(&self, tree: &Tree, track: &Track) -> u16 {
        let len = tree.node(self.nodes[track.state.link as usize / TABLE]).len;
        tree.prefix((track.state.tally >> 16) as u16, len).expect("a track stops at an inner node")
    }
}

/// Takes the steps of `loads` loads in each track, and notes the sum of the tallies after each word.
#[inline(always)]
fn burst<const N: usize>(
    entries: &[Step],
    packed: &[u8],
    loads: usize,
    tracks: &mut [Track; N],
    sums: &mut [[u32; BURST]; N],
) {
    let mut states: [Step; N] = core::array::from_fn(|track| tracks[track].state);
    for _ in 0..loads {
        let mut windows = [0; N];
        for (window, track) in windows.iter_mut().zip(&*tracks) {
            let at = track.bits.start / 8;
            let bytes = packed[at..at + 8].try_into().expect("eight bytes");
            // The lowest bit is a marker: it moves up by the number of bits taken.
            *window = u64::from_be_bytes(bytes) << (track.bits.start % 8) | 1;
        }
        // Unrolled by hand: a loop counter would push a track's state out of its registers.
        let _: [(); STEPS_A_LOAD] = [
            step(entries, &mut windows, &mut states, sums),
            step(entries, &mut windows, &mut states, sums),
            step(entries, &mut windows, &mut states, sums),
            step(entries, &mut windows, &mut states, sums),
            step(entries, &mut windows, &mut states, sums),
            step(entries, &mut windows, &mut states, sums),
            step(entries, &mut windows, &mut states, sums),
        ];
        for (window, track) in windows.iter().zip(&mut *tracks) {
            track.bits.start += window.trailing_zeros() as usize;
        }
    }
    for (state, track) in states.into_iter().zip(tracks) {
        track.state = state;
    }
}

#[inline(always)]
fn step<const N: usize>(
    entries: &[Step],
    windows: &mut [u64; N],
    states: &mut [Step; N],
    sums: &mut [[u32; BURST]; N],
) {
    for track in 0..N {
        let Step { link, tally } = states[track];
        let step = entries[(link as usize & !(TABLE - 1)) | (windows[track] >> 56) as usize];
        windows[track] = windows[track].wrapping_shl(step.link);
        states[track] = Step { link: step.link, tally: tally.wrapping_add(step.tally) };
        // Until a word ends, its slot is overwritten.
        sums[track][tally as usize % BURST] = states[track].tally;
    }
}

struct Builder<'a> {
    tree: &'a Tree,
    walker: &'a Walker,
    nodes: Vec<u16>,
    /// The table for each depth and number of words.
    by_shape: BTreeMap<(u16, u16), usize>,
}

impl Builder<'_> {
    /// Fills the `entries` that lead to `node`, in a table whose words start at `first_word`.
    fn fill(&mut self, entries: &mut [Step], node: u16, first_word: u16) {
        let share = entries.len() >> self.walker.rank_bits;
        let taken = (TABLE / share).ilog2();
        let passed = |codeword: u16| u32::from(codeword - first_word) << 16;
        for (entries, &child) in entries.chunks_mut(share).zip(self.walker.children(node)) {
            match child {
                Child::Word(word) => entries.fill(Step { link: taken, tally: passed(word) + 1 }),
                Child::Inner(child) if share > 1 => self.fill(entries, child, first_word),
                Child::Inner(child) => {
                    let link = (self.table_for(child) * TABLE) as u32 + taken;
                    entries[0] = Step { link, tally: passed(self.tree.node(child).first_word) };
                }
            }
        }
    }

    fn table_for(&mut self, index: u16) -> usize {
        let node = self.tree.node(index);
        *self.by_shape.entry((node.len, node.last_word - node.first_word)).or_insert_with(|| {
            self.nodes.push(index);
            self.nodes.len() - 1
        })
    }
}
