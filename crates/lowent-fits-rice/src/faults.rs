//! What the decoders refuse.

use lowent_bits::Error;

pub(crate) const ENDS_EARLY: Error = Error::truncated("the tile's bytes end before its last pixel");
pub(crate) const TOO_WIDE: Error = Error::corrupt("a difference is wider than 32 bits");
pub(crate) const UNUSED_CODE: Error =
    Error::corrupt("a block starts with a code that is not in use");
