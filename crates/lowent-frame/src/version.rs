//! The versions of the frame format.

/// Each has all the methods of those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Version {
    V1 = 1,
    V2 = 2,
}

impl Version {
    /// The one that encoders write, which is the newest.
    pub(crate) const WRITTEN: Self = Self::V2;

    pub(crate) fn from_byte(byte: u8) -> Option<Self> {
        [Self::V1, Self::V2].into_iter().find(|&version| version as u8 == byte)
    }
}
