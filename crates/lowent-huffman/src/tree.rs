//! The tree of a code: thresholds at its forks, and ranges of numbers at its leaves.

use alloc::vec::Vec;
use lowent_bits::{Error, Result};
use lowent_kernels::{Cursor, bit_length, put_varint};

/// The most forks above a leaf. With the most leaves, it bounds a decoder's time and memory.
pub(crate) const MAX_DEPTH: u32 = 24;
const MAX_LEAVES: usize = 256;

/// The parts of a stored leaf's first byte.
const DEPTH_BITS: u8 = 0x3f;
const HAS_GAP: u8 = 0x40;
const HAS_SPAN: u8 = 0x80;

const OVERFLOW: Error = Error::corrupt("a leaf of the tree overflows 64 bits");

/// The numbers from `first` to `last`, both included, under `depth` forks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Leaf {
    pub(crate) first: u64,
    pub(crate) last: u64,
    pub(crate) depth: u32,
}

impl Leaf {
    /// The bits of each of its fields.
    pub(crate) fn width(&self) -> u32 {
        bit_length(self.last - self.first)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    /// Numbers from `threshold` up go to the node `upper`, and the others to the next node.
    Fork {
        threshold: u64,
        upper: usize,
    },
    Leaf(Leaf),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tree {
    /// Each before its children, and the lower child first.
    pub(crate) nodes: Vec<Node>,
    /// The least and the greatest number of any leaf.
    pub(crate) first: u64,
    pub(crate) last: u64,
}

impl Tree {
    /// The tree of the leaves that `next_leaf` gives, in rising order, until it is whole.
    pub(crate) fn of_leaves(mut next_leaf: impl FnMut() -> Result<Leaf>) -> Result<Self> {
        // The forks that still lack their upper child, each with that child's depth.
        let mut open: Vec<(usize, u32)> = Vec::new();
        let (mut nodes, mut leaf, mut depth) = (Vec::new(), next_leaf()?, 0);
        let first = leaf.first;
        for _ in 0..MAX_LEAVES {
            if leaf.depth > MAX_DEPTH {
                return Err(Error::corrupt("the tree is too deep"));
            }
            if leaf.depth < depth {
                return Err(Error::corrupt("the depths of the leaves make no tree"));
            }
            for child_depth in depth + 1..=leaf.depth {
                open.push((nodes.len(), child_depth));
                nodes.push(Node::Fork { threshold: 0, upper: 0 });
            }
            nodes.push(Node::Leaf(leaf));
            let Some((fork, child_depth)) = open.pop() else {
                return Ok(Self { nodes, first, last: leaf.last });
            };
            (leaf, depth) = (next_leaf()?, child_depth);
            nodes[fork] = Node::Fork { threshold: leaf.first, upper: nodes.len() };
        }
        Err(Error::corrupt("the tree has too many leaves"))
    }

    pub(crate) fn leaves(&self) -> impl Iterator<Item = Leaf> {
        self.nodes.iter().filter_map(|node| match node {
            Node::Leaf(leaf) => Some(*leaf),
            Node::Fork { .. } => None,
        })
    }

    /// The leaf that `number` reaches, if it lies in that leaf's range.
    pub(crate) fn leaf_of(&self, number: u64) -> Option<Leaf> {
        let mut at = 0;
        loop {
            match self.nodes[at] {
                Node::Fork { threshold, upper } => {
                    at = if number >= threshold { upper } else { at + 1 };
                }
                Node::Leaf(leaf) => {
                    return (leaf.first..=leaf.last).contains(&number).then_some(leaf);
                }
            }
        }
    }

    pub(crate) fn write(&self, out: &mut Vec<u8>) {
        let mut next = 0;
        for leaf in self.leaves() {
            let parts = [(leaf.first - next, HAS_GAP), (leaf.last - leaf.first, HAS_SPAN)];
            let stored = parts.iter().filter(|&&(length, _)| length > 0);
            out.push(stored.clone().fold(leaf.depth as u8, |head, (_, flag)| head | flag));
            stored.for_each(|(length, _)| put_varint(out, length - 1));
            next = leaf.last.wrapping_add(1);
        }
    }

    pub(crate) fn read(cursor: &mut Cursor) -> Result<Self> {
        let mut next = Some(0u64);
        Self::of_leaves(|| {
            let head = cursor.byte()?;
            let mut advanced = |from: u64, flag: u8| match head & flag {
                0 => Ok(from),
                _ => cursor
                    .varint()?
                    .checked_add(1)
                    .and_then(|by| from.checked_add(by))
                    .ok_or(OVERFLOW),
            };
            let first = advanced(next.ok_or(OVERFLOW)?, HAS_GAP)?;
            let last = advanced(first, HAS_SPAN)?;
            next = last.checked_add(1);
            Ok(Leaf { first, last, depth: (head & DEPTH_BITS).into() })
        })
    }
}
