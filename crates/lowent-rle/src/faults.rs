//! What several decoders refuse.

use lowent_bits::Error;

pub(crate) const OVERSHOOT: Error = Error::corrupt("the runs overshoot the length");
pub(crate) const ENDS_EARLY: Error =
    Error::truncated("the bytes end before the runs reach the length");
pub(crate) const NO_LETTER: Error = Error::corrupt("a count has no letter");
pub(crate) const TOO_LONG: Error = Error::corrupt("the runs add up to more than memory can hold");
