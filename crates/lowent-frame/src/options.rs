//! The settings of encoders and decoders.

use crate::coding::Policy;
use crate::{Error, ErrorKind, Kind, Result, View};
use std::fmt;
use std::str::FromStr;

/// The trade between speed and size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Profile {
    /// Codes each block once, in the way that computed costs pick.
    #[default]
    Fast,
    /// Tries several ways, adaptive arithmetic coding among them, and keeps the smallest. Never
    /// larger than `Fast`, and many times slower to write and to read.
    Best,
}

/// A codec to force. A block that it would enlarge is still stored as it is.
///
/// Its text form is its name in lower case.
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
}

impl fmt::Display for Codec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["auto", "golomb", "rle", "tunstall", "ryabko"][*self as usize])
    }
}

impl FromStr for Codec {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        parse_name("codec", name, Kind::Bits.codecs())
    }
}

pub(crate) fn parse_name<T: Copy + fmt::Display>(what: &str, name: &str, all: &[T]) -> Result<T> {
    all.iter().copied().find(|choice| choice.to_string() == name).ok_or_else(|| {
        let message = format!("there is no {what} `{name}`; use one of {}", listed(all));
        Error::new(ErrorKind::InvalidOptions, message)
    })
}

fn listed(choices: &[impl fmt::Display]) -> String {
    choices.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
}

/// Settings, and the calls that use them.
///
/// ```
/// use lowent_frame::{Options, Profile};
///
/// let options = Options::new().profile(Profile::Best).output_limit(1 << 20);
/// let packed = options.compress_ints(&[3i16, 4, 4, 5, 3])?;
/// assert_eq!(options.decompress_ints::<i16>(&packed)?, [3, 4, 4, 5, 3]);
/// # Ok::<(), lowent_frame::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    profile: Profile,
    codec: Codec,
    pub(crate) view: View,
    pub(crate) threads: usize,
    pub(crate) output_limit: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl Options {
    /// The fast profile, automatic codec and view, one thread, and an output limit of 1 GiB.
    pub const fn new() -> Self {
        Self {
            profile: Profile::Fast,
            codec: Codec::Auto,
            view: View::Auto,
            threads: 1,
            output_limit: 1 << 30,
        }
    }

    /// Sets the trade between speed and size.
    pub const fn profile(self, profile: Profile) -> Self {
        Self { profile, ..self }
    }

    /// Forces a codec. One that cannot serve the data's kind makes the encoding call fail.
    pub const fn codec(self, codec: Codec) -> Self {
        Self { codec, ..self }
    }

    /// Sets how [`compress_bytes`](Self::compress_bytes) and [`encoder`](Self::encoder) look at
    /// their input.
    pub const fn view(self, view: View) -> Self {
        Self { view, ..self }
    }

    /// Codes blocks on this many threads; 0 means one for each core. The bytes do not depend on it.
    /// Without the feature `rayon` there is always one.
    pub const fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Sets the most bytes that a `decompress_` or `read_` call may return. It is checked before
    /// they are allocated. Streams and iterators need no limit: they hold a few blocks at a time.
    pub const fn output_limit(self, bytes: u64) -> Self {
        Self { output_limit: bytes, ..self }
    }

    /// What the block coders may do with data of this kind.
    pub(crate) fn policy(&self, kind: Kind) -> Result<Policy> {
        let (name, codecs): (&dyn fmt::Display, _) = match kind {
            Kind::Bytes => (&self.view, self.view.codecs()),
            _ => (&kind, kind.codecs()),
        };
        if !codecs.contains(&self.codec) {
            let message = format!(
                "the codec {} cannot serve {name}; use one of {}",
                self.codec,
                listed(codecs)
            );
            return Err(Error::new(ErrorKind::InvalidOptions, message));
        }
        Ok(Policy { codec: self.codec, thorough: self.profile == Profile::Best })
    }
}

/// Checks that `bits` of output are allowed, and could be allocated.
pub(crate) fn check_output(bits: u128, element_bits: usize, limit: u64) -> Result<()> {
    // A bit vector counts bits, and spends three bits of that count on other things.
    let addressable = if element_bits == 1 { usize::MAX >> 6 } else { usize::MAX >> 1 };
    let (bytes, limit) = (bits.div_ceil(8), limit.min(addressable as u64));
    if bytes > u128::from(limit) {
        let message =
            format!("the data decodes to {bytes} bytes, over the output limit of {limit}");
        return Err(Error::new(ErrorKind::OutputLimit, message));
    }
    Ok(())
}
