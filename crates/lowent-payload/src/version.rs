//! The versions of the frame format.

/// Each has all the methods of those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    /// That of lowent 0.1. It is only read.
    V1 = 1,
    /// That of lowent 0.2.
    V2 = 2,
    /// That of lowent 0.3.
    V3 = 3,
}

impl Version {
    /// All that can be read, the oldest first.
    pub const ALL: &[Self] = &[Self::V1, Self::V2, Self::V3];
    /// All that can be written.
    pub const WRITABLE: &[Self] = Self::ALL.split_at(1).1;
    /// The one that is written unless another is asked for.
    pub const NEWEST: Self = Self::ALL[Self::ALL.len() - 1];

    /// The version that a header's byte names.
    pub fn from_byte(byte: u8) -> Option<Self> {
        Self::ALL.iter().copied().find(|&version| version as u8 == byte)
    }
}
