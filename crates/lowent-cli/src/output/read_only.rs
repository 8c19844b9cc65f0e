//! Stands in for `access` where there are no Unix modes. Only the read-only flag carries over.

use std::fs::{File, Metadata, Permissions};
use std::io;

/// The permissions of a new file, unless they are the usual ones.
pub(super) struct Access(Option<Permissions>);

impl Access {
    /// It takes those of `model`, or else those of `input`.
    pub(super) fn new(model: Option<&Metadata>, input: Option<&File>) -> Self {
        let of_input = || Some(input?.metadata().ok()?.permissions());
        Self(model.map(Metadata::permissions).or_else(of_input))
    }

    pub(super) fn apply(&self, file: &File) -> io::Result<()> {
        self.0.clone().map_or(Ok(()), |permissions| file.set_permissions(permissions))
    }
}
