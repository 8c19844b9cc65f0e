//! Brings numbers up the tree: the decoder's kernel.
//!
//! For each batch, one pass from the root counts the ones in each fork's next words, which tells
//! its children how many numbers to make. A second pass from the leaves makes them: a leaf unpacks
//! its fields, and a fork merges its children's numbers under its bitmap. A node makes whole groups
//! only, and keeps the rest for the next batch, so no stream is ever read from the middle of a byte.

use crate::buffer::Buffer;
use crate::fields::{self, Meaning};
use crate::ranking::ByteTable;
use crate::tree::{Node, Tree};
use alloc::borrow::Cow;
use alloc::vec::Vec;
use lowent_bits::{Error, Result};
use lowent_kernels::{
    Cursor, GROUP, Lane, Padded, Side, Token, Upcoming, dispatch, merge, word_at,
};

/// Where the nodes' streams come from, in the order of the nodes.
pub trait Source<'a> {
    /// The next bytes, as they are.
    ///
    /// # Errors
    /// If there are fewer.
    fn bytes(&mut self, len: u64) -> Result<&'a [u8]>;

    /// The next fork's bitmap of `len` bits, one at least, in `Lsb0` bytes.
    ///
    /// # Errors
    /// If it cannot be read.
    fn bitmap(&mut self, len: usize) -> Result<Cow<'a, [u8]>> {
        self.bytes(len.div_ceil(8) as u64).map(Cow::Borrowed)
    }
}

impl<'a> Source<'a> for Cursor<'a> {
    fn bytes(&mut self, len: u64) -> Result<&'a [u8]> {
        self.take(len).or(Err(Error::truncated("the tree's counts need more bytes than there are")))
    }
}

/// What the decoder keeps for a node.
#[derive(Debug, Default)]
struct Station<'a, L> {
    /// Its bitmap or its fields, the bytes of those that are used, and the numbers still in them.
    stream: Cow<'a, [u8]>,
    used: usize,
    unmade: usize,
    /// Numbers, counted from the tree's first. Those from `next` to `end` wait for the parent.
    made: Buffer<L>,
    next: usize,
    end: usize,
    /// A leaf of one number makes none: its parent fills that in.
    constant: Option<L>,
    /// For this batch: how many numbers the parent takes, and how many more that needs.
    wanted: usize,
    to_make: usize,
}

#[derive(Debug)]
pub(crate) struct Merger<'a, L> {
    stations: Vec<Station<'a, L>>,
    /// Where there is one, the leaves look their numbers up. Each needs only its part of the table,
    /// which is faster than all of it.
    table: Option<ByteTable>,
}

impl<'a, L: Lane> Merger<'a, L> {
    pub(crate) fn new(tree: &Tree, table: Option<ByteTable>) -> Self {
        let station = |(at, node): (usize, &Node)| {
            let mut station = Station::default();
            if let Node::Leaf(leaf) = node
                && leaf.width() == 0
                && at > 0
            {
                let looked_up = table.as_ref().map(|table| table.from(leaf.first)[0].into());
                station.constant = Some(looked_up.unwrap_or(L::truncate(leaf.first - tree.first)));
            }
            station
        };
        Self { stations: tree.nodes.iter().enumerate().map(station).collect(), table }
    }

    /// Takes the streams of `count` numbers from `source`.
    ///
    /// No stream's length is stored. The ones and zeros of a fork's bitmap count its children's numbers.
    pub(crate) fn open(
        &mut self,
        tree: &Tree,
        count: usize,
        source: &mut dyn Source<'a>,
    ) -> Result<()> {
        self.stations[0].unmade = count;
        for (at, node) in tree.nodes.iter().enumerate() {
            let count = self.stations[at].unmade;
            let (stream, bits) = match *node {
                Node::Fork { upper, .. } => {
                    let bitmap = if count == 0 { Cow::default() } else { source.bitmap(count)? };
                    let ones = dispatch!(_ => count_ones(&bitmap));
                    // More ones than numbers means a one in the padding, which fails below.
                    self.stations[at + 1].unmade = count.saturating_sub(ones);
                    self.stations[upper].unmade = ones;
                    (bitmap, count as u64)
                }
                Node::Leaf(leaf) => {
                    let bits = count as u64 * u64::from(leaf.width());
                    (source.bytes(bits.div_ceil(8))?.into(), bits)
                }
            };
            if bits % 8 != 0 && stream[stream.len() - 1] >> (bits % 8) != 0 {
                return Err(Error::corrupt("a node has bits past its count"));
            }
            let station = &mut self.stations[at];
            (station.stream, station.used, station.next, station.end) = (stream, 0, 0, 0);
        }
        Ok(())
    }

    /// Makes the next `len` numbers, each counted from the tree's first, or looked up. Every batch
    /// but the last is whole groups.
    pub(crate) fn next_batch(
        &mut self,
        tree: &Tree,
        len: usize,
        mut upcoming: Upcoming,
    ) -> Result<()> {
        self.stations[0].wanted = len;
        dispatch!(simd => {
            self.ask_children(tree);
            for at in (0..self.stations.len()).rev() {
                self.make_at(simd, tree, at, &mut upcoming)?;
            }
            Ok::<(), Error>(())
        })?;
        self.stations[0].next += len;
        Ok(())
    }

    /// The batch of `len` numbers that was made last.
    pub(crate) fn last_batch(&self, len: usize) -> &[L] {
        let root = &self.stations[0];
        &root.made.all()[root.next - len..root.next]
    }

    /// From the root down, works out how many numbers each node must make. The ones in that stretch of
    /// a fork's bitmap are what it wants of its upper child, and the zeros what it wants of the lower.
    #[inline(always)]
    fn ask_children(&mut self, tree: &Tree) {
        for (at, node) in tree.nodes.iter().enumerate() {
            let station = &mut self.stations[at];
            if station.constant.is_some() {
                continue;
            }
            let missing = station.wanted.saturating_sub(station.end - station.next);
            let to_make = missing.next_multiple_of(GROUP).min(station.unmade);
            station.to_make = to_make;
            if let Node::Fork { upper, .. } = *node {
                let ones = count_ones(&station.stream[station.used..][..to_make.div_ceil(8)]);
                self.stations[at + 1].wanted = to_make - ones;
                self.stations[upper].wanted = ones;
            }
        }
    }

    /// Makes the numbers that the node `at` owes; its children have made theirs.
    ///
    /// A leaf unpacks its fields. A fork deals its children's numbers into one row, 64 at a time: the
    /// next of the upper child's where its bitmap has a one, and of the lower child's elsewhere.
    #[inline(always)]
    fn make_at<S: Token>(
        &mut self,
        simd: S,
        tree: &Tree,
        at: usize,
        upcoming: &mut Upcoming,
    ) -> Result<()> {
        let (station, later) = self.stations[at..].split_first_mut().expect("the node is there");
        let len = station.to_make;
        if len == 0 {
            return Ok(());
        }
        // What is left of the last group moves to just before the new ones.
        if station.next < station.end {
            station.made.with_room(0).copy_within(station.end - GROUP..station.end, 0);
        }
        (station.next, station.end) = (GROUP - (station.end - station.next), GROUP + len);
        station.unmade -= len;
        let padded_len = len.next_multiple_of(GROUP);
        let groups =
            station.made.with_room(padded_len + 2 * GROUP)[GROUP..][..padded_len].as_chunks_mut().0;
        match tree.nodes[at] {
            Node::Fork { upper, .. } => {
                let (lower, upper) = later.split_at_mut(upper - at - 1);
                let bitmap = &station.stream[station.used..][..len.div_ceil(8)];
                let upcoming = upcoming.take(groups.len());
                merge(simd, bitmap, lower[0].hand_over(), upper[0].hand_over(), groups, upcoming);
                station.used += bitmap.len();
            }
            Node::Leaf(leaf) => {
                let (packed, first) =
                    (Padded::new(&station.stream), L::truncate(leaf.first - tree.first));
                let meaning = match &self.table {
                    Some(table) if L::BITS == 8 => Meaning::Entry(table.from(leaf.first)),
                    _ => Meaning::Offset(first),
                };
                let greatest =
                    fields::unpack(simd, &packed, station.used, meaning, leaf.width(), groups);
                if greatest > leaf.last - leaf.first {
                    return Err(Error::corrupt("a field overlaps what lies past its leaf"));
                }
                station.used += padded_len / 8 * leaf.width() as usize;
            }
        }
        Ok(())
    }
}

/// The ones of `bitmap`, a word at a time. Call it inside a `dispatch!`: the baseline of x86 has no
/// instruction that counts them.
#[inline(always)]
fn count_ones(bitmap: &[u8]) -> usize {
    let (words, rest) = bitmap.as_chunks();
    let mut ones = u64::from(u64::from_le_bytes(word_at(rest, 0)).count_ones());
    for &word in words {
        ones += u64::from(u64::from_le_bytes(word).count_ones());
    }
    ones as usize
}

impl<L: Lane> Station<'_, L> {
    /// The numbers that the parent wants, with a group to spare.
    #[inline(always)]
    fn hand_over(&mut self) -> Side<'_, L> {
        if let Some(number) = self.constant {
            return Side::Same(number);
        }
        let start = self.next;
        self.next += self.wanted;
        Side::Each(&self.made.with_room(GROUP)[start..])
    }
}
