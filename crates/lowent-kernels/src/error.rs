//! The one error type of every codec crate.

use core::fmt;

/// A result whose error is a codec's [`Error`].
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// What went wrong, for a caller that reacts to it.
///
/// ```
/// use lowent_bits::{BitReader, ErrorKind};
///
/// let read = <BitReader>::new(&[0xff]).read_bits(12);
/// let needs_more_bytes = read.is_err_and(|error| error.kind() == ErrorKind::Truncated);
/// assert!(needs_more_bytes);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The coded bytes end too early.
    Truncated,
    /// The coded bytes break a rule of their format.
    Corrupt,
    /// No code has the parameters asked for.
    InvalidParameter,
    /// The encoder cannot represent its input.
    InvalidInput,
    /// A decoded value does not fit the integer type asked for.
    TooNarrow,
    /// The bytes have a later format version than this release reads.
    NewerVersion,
}

/// A failure to build a code, to encode or to decode. Its message names the cause.
///
/// With the feature `std` it converts to `std::io::Error`, from which `downcast` gives it back.
///
/// ```
/// use lowent_bits::{BitReader, ErrorKind};
///
/// let error = <BitReader>::new(&[0]).read_bits(9).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Truncated);
/// assert_eq!(error.to_string(), "truncated data: the bits end inside a codeword");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    reason: &'static str,
    offset: Option<u64>,
}

impl Error {
    /// An error of `kind`; `reason` is a lower-case phrase without a full stop.
    pub const fn new(kind: ErrorKind, reason: &'static str) -> Self {
        Self { kind, reason, offset: None }
    }

    /// An [`ErrorKind::Truncated`] error.
    pub const fn truncated(reason: &'static str) -> Self {
        Self::new(ErrorKind::Truncated, reason)
    }

    /// An [`ErrorKind::Corrupt`] error.
    pub const fn corrupt(reason: &'static str) -> Self {
        Self::new(ErrorKind::Corrupt, reason)
    }

    /// An [`ErrorKind::InvalidParameter`] error.
    pub const fn invalid_parameter(reason: &'static str) -> Self {
        Self::new(ErrorKind::InvalidParameter, reason)
    }

    /// An [`ErrorKind::InvalidInput`] error.
    pub const fn invalid_input(reason: &'static str) -> Self {
        Self::new(ErrorKind::InvalidInput, reason)
    }

    /// Adds the [`offset`](Self::offset) of the fault.
    #[must_use]
    pub const fn at(mut self, offset: u64) -> Self {
        self.offset = Some(offset);
        self
    }

    /// What went wrong.
    pub const fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The message without its kind and offset.
    pub const fn reason(&self) -> &'static str {
        self.reason
    }

    /// Where the fault is, if that is known. From an encoder it is the index of an input element;
    /// a decoder's docs say what it counts.
    pub const fn offset(&self) -> Option<u64> {
        self.offset
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = match self.kind {
            ErrorKind::Truncated => "truncated data",
            ErrorKind::Corrupt => "corrupt data",
            ErrorKind::InvalidParameter => "invalid parameter",
            ErrorKind::InvalidInput => "invalid input",
            ErrorKind::TooNarrow => "integer type too narrow",
            ErrorKind::NewerVersion => "newer format",
        };
        write!(f, "{kind}: {}", self.reason)?;
        self.offset.map_or(Ok(()), |offset| write!(f, " (at offset {offset})"))
    }
}

impl core::error::Error for Error {}

#[cfg(feature = "std")]
impl From<Error> for std::io::Error {
    fn from(error: Error) -> Self {
        use std::io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
        let kind = match error.kind {
            ErrorKind::Truncated => UnexpectedEof,
            ErrorKind::Corrupt | ErrorKind::TooNarrow | ErrorKind::NewerVersion => InvalidData,
            ErrorKind::InvalidParameter | ErrorKind::InvalidInput => InvalidInput,
        };
        Self::new(kind, error)
    }
}
