//! The profile and the codec that an encoder is asked for, and names as text.

use crate::{Error, ErrorKind, Result};
use std::fmt;
use std::str::FromStr;

/// A name for the default [level](crate::Options::level), and one for the highest.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{Options, Profile};
///
/// let roots: Vec<u32> = (0..50_000u32).map(|n| (n * 1000).isqrt()).collect();
/// let fast = Options::new().compress_ints(&roots)?;
/// let best = Options::new().profile(Profile::Best).compress_ints(&roots)?;
/// assert!(best.len() < fast.len());
/// # Ok::<(), lowent::Error>(())
/// ```

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Profile {
    /// Level 3. It picks the coding of each block from estimates, and takes a slower way only where that
    /// saves enough.
    #[default]
    Fast,
    /// Level 9. It tries several ways, adaptive arithmetic coding among them, and keeps the smallest.
    /// Never larger than `Fast`, and many times slower to write and to read.
    Best,
}

/// A codec to force. A block that it would enlarge is still stored as it is. Sets and rising
/// lists have no stored form. Where `Huffman` takes over 8 bytes a member, Golomb codes are tried too.
///
/// Its text form is its name in lower case.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{Codec, Options};
///
/// let labels = [[7u32; 500], [9; 500]].concat();
/// let packed = Options::new().codec(Codec::Rle).compress_ints(&labels)?;
/// // The decoder need not be told. A codec for bits cannot take integers.
/// assert_eq!(Options::new().decompress_ints::<u32>(&packed)?, labels);
/// assert!(Options::new().codec(Codec::Ryabko).compress_ints(&labels).is_err());
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Codec {
    /// Whichever suits each block.
    #[default]
    Auto,
    /// Gaps, runs of bits or differences, in Golomb codes.
    Golomb,
    /// The values and the lengths of runs, coded apart.
    Rle,
    /// A Tunstall code, for bits and single bytes.
    Tunstall,
    /// Ryabko-Sharova coding, for bits.
    Ryabko,
    /// A prefix code for any histogram, stored as a tree of bitmaps.
    Huffman,
}

impl Codec {
    pub(crate) const ALL: &[Self] =
        &[Self::Auto, Self::Golomb, Self::Rle, Self::Tunstall, Self::Ryabko, Self::Huffman];

    pub(crate) fn for_payload(self) -> lowent_payload::Codec {
        match self {
            Self::Auto => lowent_payload::Codec::Auto,
            Self::Golomb => lowent_payload::Codec::Golomb,
            Self::Rle => lowent_payload::Codec::Rle,
            Self::Tunstall => lowent_payload::Codec::Tunstall,
            Self::Ryabko => lowent_payload::Codec::Ryabko,
            Self::Huffman => lowent_payload::Codec::Huffman,
        }
    }
}

impl fmt::Display for Codec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["auto", "golomb", "rle", "tunstall", "ryabko", "huffman"][*self as usize])
    }
}

impl FromStr for Codec {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        parse_name("codec", name, Self::ALL)
    }
}

pub(crate) fn parse_name<T: Copy + fmt::Display>(what: &str, name: &str, all: &[T]) -> Result<T> {
    all.iter().copied().find(|choice| choice.to_string() == name).ok_or_else(|| {
        let message = format!("there is no {what} `{name}`; use one of {}", listed(all));
        Error::new(ErrorKind::InvalidOptions, message)
    })
}

pub(crate) fn listed(choices: &[impl fmt::Display]) -> String {
    choices.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
}
