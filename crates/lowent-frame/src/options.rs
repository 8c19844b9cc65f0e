//! The settings of encoders and decoders.

use crate::codec::listed;
use crate::workers::Workers;
use crate::{Codec, Error, ErrorKind, FileShape, Kind, Profile, Result, View};
use lowent_payload::{Context, Level, Version};
use std::fmt;
use std::ops::RangeInclusive;

const ALL_LEVELS: RangeInclusive<u8> = Level::FASTEST.number()..=Level::BEST.number();
const WRITABLE_VERSIONS: RangeInclusive<u8> = Version::WRITABLE[0] as u8..=Version::NEWEST as u8;

/// Settings, and the calls that use them.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{Options, Profile};
///
/// let options = Options::new().profile(Profile::Best).output_limit(1 << 20);
/// let packed = options.compress_ints(&[3i16, 4, 4, 5, 3])?;
/// assert_eq!(options.decompress_ints::<i16>(&packed)?, [3, 4, 4, 5, 3]);
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    level: u8,
    format_version: u8,
    pub(crate) codec: Codec,
    pub(crate) view: View,
    pub(crate) shape: Option<FileShape>,
    pub(crate) threads: usize,
    pub(crate) output_limit: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl Options {
    /// Level 3, the newest format version, automatic codec and view, one thread, and an output
    /// limit of 1 GiB.
    pub const fn new() -> Self {
        Self {
            level: Level::DEFAULT.number(),
            format_version: Version::NEWEST as u8,
            codec: Codec::Auto,
            view: View::Auto,
            shape: None,
            threads: 1,
            output_limit: 1 << 30,
        }
    }

    /// Sets the trade between speed and size, from 1, the fastest, to 9, the smallest. Another number
    /// makes the encoding call fail.
    ///
    /// The default is 3. Slow adaptive models are used seldom at level 6, and more from 7 on. Level 9 is
    /// never larger than level 3, and is many times slower to write and to read.
    ///
    /// ```
    /// # use lowent_frame as lowent;
    /// use lowent::Options;
    ///
    /// let roots: Vec<u32> = (0..50_000u32).map(|n| (n * 1000).isqrt()).collect();
    /// let size = |level| Options::new().level(level).compress_ints(&roots).map(|packed| packed.len());
    /// assert!(size(9)? < size(1)?);
    /// assert!(size(10).is_err());
    /// # Ok::<(), lowent::Error>(())
    /// ```
    pub const fn level(self, level: u8) -> Self {
        Self { level, ..self }
    }

    /// The numbers that [`level`](Self::level) takes.
    pub const LEVELS: RangeInclusive<u8> = ALL_LEVELS;

    /// Sets the level by its name. Of this and [`level`](Self::level), the later call counts.
    pub const fn profile(self, profile: Profile) -> Self {
        self.level(match profile {
            Profile::Fast => Level::DEFAULT.number(),
            Profile::Best => Level::BEST.number(),
        })
    }

    /// Sets the version of the format that is written, so that older releases can read it: lowent 0.2
    /// reads version 2. A number that this release cannot write makes the encoding call fail.
    ///
    /// ```
    /// # use lowent_frame as lowent;
    /// use lowent::{Options, inspect};
    ///
    /// let packed = Options::new().format_version(2).compress_ints(&[3u8, 4, 4])?;
    /// assert_eq!(inspect(packed.as_slice())?[0].version, 2);
    /// assert!(Options::new().format_version(1).compress_ints(&[3u8, 4, 4]).is_err());
    /// # Ok::<(), lowent::Error>(())
    /// ```
    pub const fn format_version(self, format_version: u8) -> Self {
        Self { format_version, ..self }
    }

    /// The numbers that [`format_version`](Self::format_version) takes. The last is the default.
    pub const FORMAT_VERSIONS: RangeInclusive<u8> = WRITABLE_VERSIONS;

    /// Forces a codec. One that cannot serve the data's kind makes the encoding call fail.
    pub const fn codec(self, codec: Codec) -> Self {
        Self { codec, ..self }
    }

    /// Sets how [`compress_bytes`](Self::compress_bytes) and [`encoder`](Self::encoder) look at
    /// their input.
    pub const fn view(self, view: View) -> Self {
        Self { view, ..self }
    }

    /// Says that the input of [`compress_bytes`](Self::compress_bytes) or [`encoder`](Self::encoder) is
    /// an array of this shape. Set its type too, by a view of bytes, integers or floats. The frame
    /// still gives the same bytes back, and [`decompress_array`](Self::decompress_array) reads it too.
    pub const fn file_shape(self, shape: FileShape) -> Self {
        Self { shape: Some(shape), ..self }
    }

    /// Codes blocks on this many threads; 0 means one for each core. The bytes do not depend on it.
    /// Input that is too small to share gets fewer.
    pub const fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Sets the most bytes that a `decompress_` or `read_` call may return. It is checked before
    /// they are allocated. Streams and iterators need no limit: they hold a few blocks at a time. Nor do the
    /// calls that end in `_to`, which fill your buffer.
    pub const fn output_limit(self, bytes: u64) -> Self {
        Self { output_limit: bytes, ..self }
    }

    /// Whether the blocks of an array may be coded less the slice before.
    pub(crate) fn may_chain(&self) -> bool {
        self.format_version >= Version::V3 as u8 && self.codec == Codec::Auto
    }

    pub(crate) fn encoding_workers(&self) -> Workers {
        Workers::encoding(self.threads, self.level)
    }

    /// What the block coders may do with data of this kind.
    pub(crate) fn context(&self, kind: Kind) -> Result<Context> {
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
        let level = Level::new(self.level).ok_or_else(|| {
            let (first, last) = Self::LEVELS.into_inner();
            Error::new(
                ErrorKind::InvalidOptions,
                format!("there is no level {}; the levels are {first} to {last}", self.level),
            )
        })?;
        Ok(Context::writing(self.version()?, level, self.codec.for_payload()))
    }

    fn version(&self) -> Result<Version> {
        let known = Version::from_byte(self.format_version);
        known.filter(|version| Version::WRITABLE.contains(version)).ok_or_else(|| {
            let message = format!(
                "format version {} cannot be written; the choices are: {}",
                self.format_version,
                listed(&Vec::from_iter(Self::FORMAT_VERSIONS))
            );
            Error::new(ErrorKind::InvalidOptions, message)
        })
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
