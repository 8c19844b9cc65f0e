//! libaec's flag word.

use core::ops::{BitOr, BitOrAssign};
use lowent_bits::{Error, Result};

/// The switches of a stream, with the values that libaec and GRIB2 give them. Join them with `|`.
/// The default is [`NONE`](Self::NONE).
///
/// ```
/// use lowent_ccsds::Flags;
///
/// assert_eq!(Flags::from_bits(12)?, Flags::BIG_ENDIAN | Flags::PREPROCESS);
/// # Ok::<(), lowent_ccsds::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Flags(u32);

impl Flags {
    /// Unsigned little-endian samples, coded as they are.
    pub const NONE: Self = Self(0);
    /// Samples are two's complement (`AEC_DATA_SIGNED`, `aec -s`).
    pub const SIGNED: Self = Self(1);
    /// In byte buffers, a sample of 17 to 24 bits takes three bytes, not four (`AEC_DATA_3BYTE`,
    /// `aec -3`).
    pub const THREE_BYTE: Self = Self(2);
    /// Byte buffers are big-endian (`AEC_DATA_MSB`, `aec -m`).
    pub const BIG_ENDIAN: Self = Self(4);
    /// Each sample is predicted by the one before, and each interval starts with a reference
    /// sample (`AEC_DATA_PREPROCESS`; `aec` sets it unless given `-N`).
    pub const PREPROCESS: Self = Self(8);
    /// The restricted set of options, with shorter identifiers for samples of up to 4 bits
    /// (`AEC_RESTRICTED`, `aec -t`). As in libaec, it is an error for 5 to 8 bits and has no
    /// effect above that.
    pub const RESTRICTED: Self = Self(16);
    /// Each interval ends on a byte boundary (`AEC_PAD_RSI`, `aec -p`).
    pub const PAD_INTERVALS: Self = Self(32);
    /// Any even block size up to 256 is allowed, outside the standard (`AEC_NOT_ENFORCE`).
    pub const ANY_EVEN_BLOCK: Self = Self(64);

    /// The flags of libaec's flag word, which is also octet 22 of GRIB2's template 5.42.
    ///
    /// # Errors
    /// If a bit is set that has no constant here.
    pub const fn from_bits(word: u32) -> Result<Self> {
        if word >= 2 * Self::ANY_EVEN_BLOCK.0 {
            return Err(Error::invalid_parameter("the flag word has an unknown bit set"));
        }
        Ok(Self(word))
    }

    /// libaec's flag word.
    pub const fn bits(self) -> u32 {
        self.0
    }

    /// Whether all of `other` is set.
    pub const fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }
}

impl BitOr for Flags {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Flags {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}
