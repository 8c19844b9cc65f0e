//! How an encoder looks at bytes.

use crate::codec::parse_name;
use crate::{Codec, Error, IntType, Kind, Result};
use std::fmt;
use std::str::FromStr;

/// The order of an integer's bytes in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ByteOrder {
    /// Lowest byte first.
    Little,
    /// Highest byte first.
    Big,
}

/// How an encoder looks at bytes. Every view decodes to the same bytes.
///
/// Its text form is the command line's: `auto`, `bits`, `bytes`, `pbm`, `u8`, `i16le`, `u64be`, …
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum View {
    /// A PBM file as such; anything else as bits or as bytes, whichever suits each block.
    #[default]
    Auto,
    /// A bitmap, each byte's highest bit first.
    Bits,
    /// Symbols of one byte.
    Bytes,
    /// One or more PBM images; anything else is an error. After a plain (P1) header, the rest is
    /// taken unchecked, and coded as under `Auto`.
    Pbm,
    /// Binary integers. A length that is no multiple of their size is an error.
    Ints(IntType, ByteOrder),
}

impl View {
    /// The codecs that can be forced on this view.
    pub fn codecs(self) -> &'static [Codec] {
        match self {
            Self::Auto | Self::Bits | Self::Pbm => Kind::Bits.codecs(),
            Self::Bytes => Kind::Ints(IntType::U8).codecs(),
            Self::Ints(int, _) => Kind::Ints(int).codecs(),
        }
    }
}

impl fmt::Display for View {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Auto => f.pad("auto"),
            Self::Bits => f.pad("bits"),
            Self::Bytes => f.pad("bytes"),
            Self::Pbm => f.pad("pbm"),
            Self::Ints(int, _) if int.size() == 1 => int.fmt(f),
            Self::Ints(int, ByteOrder::Little) => f.pad(&format!("{int}le")),
            Self::Ints(int, ByteOrder::Big) => f.pad(&format!("{int}be")),
        }
    }
}

impl FromStr for View {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let mut views = vec![Self::Auto, Self::Bits, Self::Bytes, Self::Pbm];
        for int in IntType::ALL {
            views.push(Self::Ints(int, ByteOrder::Little));
            views.extend((int.size() > 1).then_some(Self::Ints(int, ByteOrder::Big)));
        }
        parse_name("view", name, &views)
    }
}
