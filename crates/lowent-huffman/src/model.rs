//! All that a decoder must know of a code, and its stored form.

use crate::ranking::{Ranking, UNRANKED};
use crate::tree::Tree;
use alloc::vec::Vec;
use lowent_bits::{Error, Result};
use lowent_kernels::Cursor;

/// A tree, over the values themselves or over their ranks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    pub(crate) tree: Tree,
    pub(crate) ranking: Option<Ranking>,
}

impl Model {
    /// The greatest value that has a codeword.
    pub fn greatest(&self) -> u64 {
        self.ranking.as_ref().map_or(self.tree.last, |ranking| ranking.greatest)
    }

    /// The bits of the codeword of `value`, if it has one.
    pub(crate) fn codeword_len(&self, value: u64) -> Option<u32> {
        let number = match &self.ranking {
            Some(ranking) => ranking.values.iter().position(|&ranked| ranked == value)? as u64,
            None => value,
        };
        self.tree.leaf_of(number).map(|leaf| leaf.depth + leaf.width())
    }

    /// Appends the stored form.
    pub fn write(&self, out: &mut Vec<u8>) {
        out.push(self.ranking.as_ref().map_or(UNRANKED, Ranking::form));
        self.tree.write(out);
        if let Some(ranking) = &self.ranking {
            ranking.write_values(out);
        }
    }

    /// Takes a stored form from `cursor`.
    ///
    /// # Errors
    /// If it is cut short, or breaks a rule.
    pub fn read(cursor: &mut Cursor) -> Result<Self> {
        let form = cursor.byte()?;
        let tree = Tree::read(cursor)?;
        if form == UNRANKED {
            return Ok(Self { tree, ranking: None });
        }
        let ranking = Ranking::read(cursor, form, tree.last)?;
        let covered: u64 = tree.leaves().map(|leaf| leaf.last - leaf.first + 1).sum();
        if covered != tree.last + 1 {
            return Err(Error::corrupt("the leaves leave out a rank"));
        }
        Ok(Self { tree, ranking: Some(ranking) })
    }
}
