//! The settings of encoders and decoders.

use crate::codec::listed;
use crate::coding::Context;
use crate::workers::Workers;
use crate::{Codec, Error, ErrorKind, FileShape, Kind, Profile, Result, View};
use std::fmt;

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
    profile: Profile,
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
    /// The fast profile, automatic codec and view, one thread, and an output limit of 1 GiB.
    pub const fn new() -> Self {
        Self {
            profile: Profile::Fast,
            codec: Codec::Auto,
            view: View::Auto,
            shape: None,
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
    /// they are allocated. Streams and iterators need no limit: they hold a few blocks at a time.
    pub const fn output_limit(self, bytes: u64) -> Self {
        Self { output_limit: bytes, ..self }
    }

    pub(crate) fn encoding_workers(&self) -> Workers {
        Workers::encoding(self.threads, self.profile)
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
        Ok(Context::writing(self.profile, self.codec))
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
