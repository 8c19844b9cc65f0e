//! The frame's error type.

use std::borrow::Cow;
use std::{fmt, io};

/// A result whose error is the frame's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, for a caller that reacts to it.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{ErrorKind, Options};
///
/// let packed = Options::new().compress_bytes(&[0; 1000])?;
/// let failure = |options: Options, data| options.decompress_bytes(data).unwrap_err().kind();
/// assert_eq!(failure(Options::new(), &packed[..packed.len() - 1]), ErrorKind::Truncated);
/// assert_eq!(failure(Options::new().output_limit(999), &packed), ErrorKind::OutputLimit);
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The reader or writer failed.
    Io,
    /// The data does not start as a frame does.
    NotAFrame,
    /// The frame has a later format version than this library reads.
    NewerVersion,
    /// The data ends inside a frame.
    Truncated,
    /// A checksum differs, or the data breaks a rule of the format.
    Corrupt,
    /// The frame holds another kind of data than was asked for.
    WrongKind,
    /// The frame's integers do not fit the type asked for.
    TooNarrow,
    /// The decoded data would pass the output limit.
    OutputLimit,
    /// The input is not what it was said to be, such as a set that does not increase, or a range
    /// lies outside the data.
    InvalidInput,
    /// A name, a level or a format version is unknown, or the forced codec cannot serve the kind.
    InvalidOptions,
}

/// A failure to compress or decompress. Its message names the cause.
///
/// It converts to and from [`io::Error`] without loss, so the error of a
/// [`Read`](io::Read) or [`Write`](io::Write) call can be turned back into this type.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{Error, ErrorKind, Options};
/// use std::io::Read;
///
/// let mut decoder = Options::new().decoder(b"some plain text".as_slice());
/// let error = Error::from(decoder.read_to_end(&mut Vec::new()).unwrap_err());
/// assert_eq!(error.kind(), ErrorKind::NotAFrame);
/// ```
#[derive(Debug)]
pub struct Error(Box<Cause>);

#[derive(Debug)]
enum Cause {
    Io(io::Error),
    Own(ErrorKind, Cow<'static, str>),
}

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<Cow<'static, str>>) -> Self {
        Self(Box::new(Cause::Own(kind, message.into())))
    }

    #[cold]
    pub(crate) fn corrupt(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Corrupt, format!("corrupt data: {cause}"))
    }

    #[cold]
    pub(crate) fn truncated() -> Self {
        Self::new(ErrorKind::Truncated, "truncated data: it ends before the frame does")
    }

    /// The same failure again, for a stream that is read after it failed.
    pub(crate) fn repeated(&self) -> Self {
        match &*self.0 {
            Cause::Io(error) => io::Error::new(error.kind(), error.to_string()).into(),
            Cause::Own(kind, message) => Self::new(*kind, message.clone()),
        }
    }

    /// Whether the reader only had nothing to give yet.
    pub(crate) fn is_passing(&self) -> bool {
        use io::ErrorKind::{TimedOut, WouldBlock};
        matches!(&*self.0, Cause::Io(error) if matches!(error.kind(), WouldBlock | TimedOut))
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        match *self.0 {
            Cause::Io(_) => ErrorKind::Io,
            Cause::Own(kind, _) => kind,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.0 {
            Cause::Io(error) => error.fmt(f),
            Cause::Own(_, message) => f.write_str(message),
        }
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match &*self.0 {
            Cause::Io(error) => error.source(),
            Cause::Own(..) => None,
        }
    }
}

/// The error of any codec crate, so that one `?` serves both.
impl From<lowent_bits::Error> for Error {
    fn from(error: lowent_bits::Error) -> Self {
        let kind = match error.kind() {
            lowent_bits::ErrorKind::Truncated => ErrorKind::Truncated,
            lowent_bits::ErrorKind::InvalidParameter => ErrorKind::InvalidOptions,
            lowent_bits::ErrorKind::InvalidInput => ErrorKind::InvalidInput,
            lowent_bits::ErrorKind::TooNarrow => ErrorKind::TooNarrow,
            lowent_bits::ErrorKind::NewerVersion => ErrorKind::NewerVersion,
            _ => ErrorKind::Corrupt,
        };
        Self::new(kind, error.to_string())
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|error| Self(Box::new(Cause::Io(error))))
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let kind = match *error.0 {
            Cause::Io(error) => return error,
            Cause::Own(ErrorKind::Io, _) => io::ErrorKind::Other,
            Cause::Own(ErrorKind::Truncated, _) => io::ErrorKind::UnexpectedEof,
            Cause::Own(ErrorKind::InvalidInput | ErrorKind::InvalidOptions, _) => {
                io::ErrorKind::InvalidInput
            }
            Cause::Own(..) => io::ErrorKind::InvalidData,
        };
        Self::new(kind, error)
    }
}
