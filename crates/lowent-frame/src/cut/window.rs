//! The bytes that a cutter is shown at once.

/// The usual block. Its working set fits the outer caches.
pub(super) const PIECE: usize = 1 << 20;

/// What follows the bytes that a [`Cutter`] is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Beyond {
    /// More input. Cut only where it cannot matter.
    More,
    /// More input, perhaps, but the caller wants all that can be written now.
    Pause,
    End,
}
