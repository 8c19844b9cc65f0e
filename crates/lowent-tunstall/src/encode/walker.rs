//! The plain parser: down the tree, one symbol at a time.

use super::ranks::rank_bits;
use crate::tree::{ROOT, Tree};
use alloc::{vec, vec::Vec};
use core::ops::Range;

#[derive(Clone, Copy, Debug)]
pub(super) enum Child {
    Inner(u16),
    Word(u16),
}

/// The links of a tree from parent to child.
#[derive(Clone, Debug)]
pub(super) struct Walker {
    children: Vec<Child>,
    symbols: usize,
    pub(super) rank_bits: usize,
}

impl Walker {
    pub(super) fn new(tree: &Tree) -> Self {
        let symbols = tree.shape.symbols.len();
        let mut children = vec![Child::Inner(ROOT); tree.inner.len() * symbols];
        let inner =
            (0..=u16::MAX).zip(&tree.inner).skip(1).map(|(i, n)| (Child::Inner(i), &n.edge));
        let words = (0..=u16::MAX).map(Child::Word).zip(&tree.words);
        inner.chain(words).for_each(|(child, edge)| {
            children[usize::from(edge.parent) * symbols + usize::from(edge.rank)] = child;
        });
        Self { children, symbols, rank_bits: rank_bits(symbols) }
    }

    /// The children of `node`, by rank.
    #[inline]
    pub(super) fn children(&self, node: u16) -> &[Child] {
        &self.children[usize::from(node) * self.symbols..][..self.symbols]
    }

    /// Follows the ranks in `bits` of `packed` from `node` to the end of one word, or of `bits`.
    /// Takes those bits off the range, and returns the node that comes next.
    #[inline]
    pub(super) fn finish_word(
        &self,
        mut node: u16,
        packed: &[u8],
        bits: &mut Range<usize>,
        codewords: &mut Vec<u16>,
    ) -> u16 {
        while bits.start < bits.end {
            let rank = packed[bits.start / 8] << (bits.start % 8) >> (8 - self.rank_bits);
            bits.start += self.rank_bits;
            match self.children(node)[usize::from(rank)] {
                Child::Inner(child) => node = child,
                Child::Word(codeword) => {
                    codewords.push(codeword);
                    return ROOT;
                }
            }
        }
        node
    }

    /// Follows all the ranks in `bits` from `node`, and returns where they end.
    pub(super) fn walk(
        &self,
        mut node: u16,
        packed: &[u8],
        mut bits: Range<usize>,
        codewords: &mut Vec<u16>,
    ) -> u16 {
        while !bits.is_empty() {
            node = self.finish_word(node, packed, &mut bits, codewords);
        }
        node
    }
}
