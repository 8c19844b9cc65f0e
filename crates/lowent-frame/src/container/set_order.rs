//! Whether members increase from block to block.

use crate::{Error, Kind, Result};

/// Follows whether the blocks of a frame make a set, which only decoding them shows.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SetOrder {
    last_member: Option<u64>,
    broken: bool,
}

impl SetOrder {
    /// Takes a block's members, or none if it was not coded as a set.
    pub(crate) fn add(&mut self, members: Option<&[u64]>) {
        let Some(members) = members else { return self.broken = true };
        if let (Some(&first), Some(&last)) = (members.first(), members.last()) {
            self.broken |= self.last_member.is_some_and(|before| before >= first);
            self.last_member = Some(last);
        }
    }

    pub(crate) fn holds(&self) -> bool {
        !self.broken
    }

    /// Checks the order so far against the frame's kind and what its index claims.
    pub(crate) fn check(&self, kind: Kind, claims_set: Option<bool>) -> Result<()> {
        if kind == Kind::Set && self.broken {
            return Err(Self::broken());
        }
        if claims_set.is_some_and(|claim| claim != self.holds()) {
            return Err(Error::corrupt("the index is wrong about whether the list is a set"));
        }
        Ok(())
    }

    pub(crate) fn broken() -> Error {
        Error::corrupt("a set does not increase from one block to the next")
    }
}
