//! The parse tree of a dictionary. A node links to its parent, so a word of any length takes the
//! same few bytes.

use crate::shape::Shape;
use alloc::vec::Vec;
use lowent_bits::{Error, Result};

/// The index of the empty string among the inner nodes.
pub(crate) const ROOT: u16 = 0;

/// A string that is not empty: an inner node and one more symbol.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Edge {
    pub(crate) parent: u16,
    pub(crate) rank: u8,
}

/// A proper prefix of some words.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Inner {
    pub(crate) edge: Edge,
    pub(crate) len: u16,
    /// The codewords of the first and last word that start with it.
    pub(crate) first_word: u16,
    pub(crate) last_word: u16,
    /// Its longest prefix, itself included, that does not end in the likeliest symbol.
    last_rare: u16,
}

/// Inner nodes and words, each in lexicographic order.
#[derive(Clone, Debug)]
pub(crate) struct Tree {
    pub(crate) shape: Shape,
    pub(crate) inner: Vec<Inner>,
    pub(crate) words: Vec<Edge>,
    /// The rank of the likeliest symbol.
    pub(crate) common: u8,
    /// The length of the longest word.
    pub(crate) longest: u16,
}

impl Tree {
    /// Builds the tree depth first, in time linear in the number of codewords.
    pub(crate) fn new(shape: Shape) -> Result<Self> {
        const TOO_MANY: Error = Error::corrupt("a dictionary has more words than codewords");
        let costs = &shape.costs[..];
        let room = shape.halting.inner_nodes(shape.width, costs.len());
        if room == 0 {
            return Err(TOO_MANY);
        }
        let common = (0..costs.len()).min_by_key(|&rank| costs[rank]).unwrap_or(0);
        let mut inner = Vec::with_capacity(room);
        let mut words = Vec::with_capacity(1 << shape.width);
        inner.push(Inner::default());
        let (mut node, mut cost, mut rank, mut ties) = (ROOT, 0, 0, shape.ties);
        loop {
            let parent = &mut inner[usize::from(node)];
            let Some(&step) = costs.get(rank) else {
                parent.last_word = (words.len() - 1) as u16;
                if node == ROOT {
                    break;
                }
                (node, rank) = (parent.edge.parent, usize::from(parent.edge.rank));
                cost -= u64::from(costs[rank]);
                rank += 1;
                continue;
            };
            let edge = Edge { parent: node, rank: rank as u8 };
            let (child_cost, len, last_rare) =
                (cost + u64::from(step), parent.len + 1, parent.last_rare);
            let tied = child_cost == shape.threshold && ties > 0;
            if len < shape.max_len && (child_cost < shape.threshold || tied) {
                if inner.len() == room {
                    return Err(TOO_MANY);
                }
                ties -= u64::from(tied);
                node = inner.len() as u16;
                let last_rare = if rank == common { last_rare } else { node };
                let first_word = words.len() as u16;
                inner.push(Inner { edge, len, first_word, last_word: first_word, last_rare });
                (cost, rank) = (child_cost, 0);
            } else {
                words.push(edge);
                rank += 1;
            }
        }
        if ties > 0 {
            return Err(Error::corrupt("a dictionary counts more ties than it has"));
        }
        let longest = inner.iter().map(|node| node.len).max().unwrap_or(0) + 1;
        Ok(Self { shape, inner, words, common: common as u8, longest })
    }

    #[inline]
    pub(crate) fn node(&self, index: u16) -> &Inner {
        &self.inner[usize::from(index)]
    }

    #[inline]
    pub(crate) fn len_of(&self, string: Edge) -> usize {
        usize::from(self.node(string.parent).len) + 1
    }

    /// The inner node of `len` symbols whose first word is `codeword`.
    pub(crate) fn prefix(&self, codeword: u16, len: u16) -> Option<u16> {
        let found = self.inner.binary_search_by_key(&(codeword, len), |n| (n.first_word, n.len));
        found.ok().map(|index| index as u16)
    }

    /// The string that `codeword` stands for; `next` reads the tail code after a spare codeword.
    pub(crate) fn resolve(
        &self,
        codeword: u16,
        next: impl FnOnce() -> Result<u16>,
    ) -> Result<Edge> {
        if Some(codeword) == self.shape.spare() {
            let tail = self.inner.get(usize::from(next()?) + 1);
            return tail.map(|node| node.edge).ok_or(Error::corrupt("a tail code is unused"));
        }
        self.words.get(usize::from(codeword)).copied().ok_or(Error::corrupt("a codeword is unused"))
    }

    /// The position and rank of each symbol of `string` that is not the likeliest. Long words are
    /// nearly all that symbol, so they are spelt by a fill and these few patches.
    pub(crate) fn rare_symbols(&self, string: Edge) -> impl Iterator<Item = (usize, u8)> {
        let rare_before = |edge: &Edge| {
            let index = self.node(edge.parent).last_rare;
            (index != ROOT).then(|| self.node(index).edge)
        };
        core::iter::successors(Some(string), rare_before)
            .filter(|edge| edge.rank != self.common)
            .map(|edge| (self.len_of(edge) - 1, edge.rank))
    }

    /// Writes the symbols of `string` to `out`, which has its length.
    pub(crate) fn spell(&self, string: Edge, out: &mut [u8]) {
        out.fill(self.symbol(self.common));
        for (position, rank) in self.rare_symbols(string) {
            out[position] = self.symbol(rank);
        }
    }

    /// Appends the symbols of `string` to `out`.
    pub(crate) fn append(&self, string: Edge, out: &mut Vec<u8>) {
        let start = out.len();
        out.resize(start + self.len_of(string), 0);
        self.spell(string, &mut out[start..]);
    }

    #[inline]
    pub(crate) fn symbol(&self, rank: u8) -> u8 {
        self.shape.symbols[usize::from(rank)]
    }
}
