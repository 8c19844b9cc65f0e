//! Results, and their messages.

use crate::without_panic;
use lowent::ErrorKind;
use std::cell::RefCell;
use std::ffi::{CString, c_char, c_int};

/// LOWENT_OK, or one of the errors. Later releases may add errors.
pub type Status = c_int;

/// The call did what was asked.
pub const LOWENT_OK: Status = 0;
/// A pointer is null or misaligned, buffers overlap, a length overflows, or the values do not fit the shape.
pub const LOWENT_ERROR_ARGUMENT: Status = 1;
/// An option is out of range.
pub const LOWENT_ERROR_OPTIONS: Status = 2;
/// The output does not fit its buffer.
pub const LOWENT_ERROR_CAPACITY: Status = 3;
/// The data is not lowent's.
pub const LOWENT_ERROR_NOT_LOWENT: Status = 4;
/// The data has a later format version than this library reads.
pub const LOWENT_ERROR_NEWER_VERSION: Status = 5;
/// The data is cut short.
pub const LOWENT_ERROR_TRUNCATED: Status = 6;
/// The data is damaged.
pub const LOWENT_ERROR_CORRUPT: Status = 7;
/// The data holds another type than was asked for.
pub const LOWENT_ERROR_TYPE: Status = 8;
/// A bug in lowent.
pub const LOWENT_ERROR_INTERNAL: Status = 9;

pub(super) struct Failure(pub(super) Status, pub(super) String);

pub(super) type Outcome<T = ()> = Result<T, Failure>;

impl From<lowent::Error> for Failure {
    fn from(error: lowent::Error) -> Self {
        let status = match error.kind() {
            ErrorKind::InvalidInput => LOWENT_ERROR_ARGUMENT,
            ErrorKind::InvalidOptions => LOWENT_ERROR_OPTIONS,
            ErrorKind::OutputLimit => LOWENT_ERROR_CAPACITY,
            ErrorKind::NotAFrame => LOWENT_ERROR_NOT_LOWENT,
            ErrorKind::NewerVersion => LOWENT_ERROR_NEWER_VERSION,
            ErrorKind::Truncated => LOWENT_ERROR_TRUNCATED,
            ErrorKind::Corrupt => LOWENT_ERROR_CORRUPT,
            ErrorKind::WrongKind | ErrorKind::TooNarrow => LOWENT_ERROR_TYPE,
            _ => LOWENT_ERROR_INTERNAL,
        };
        Self(status, error.to_string())
    }
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// Runs the body of a C function, and keeps the message of its failure.
pub(super) fn guarded(body: impl FnOnce() -> Outcome) -> Status {
    let outcome =
        without_panic(body).unwrap_or_else(|bug| Err(Failure(LOWENT_ERROR_INTERNAL, bug)));
    let Err(Failure(status, message)) = outcome else { return LOWENT_OK };
    let message = CString::new(message.replace('\0', " ")).unwrap_or_default();
    // A thread that is ending has no place for it any more.
    let _ = LAST_ERROR.try_with(|last| last.replace(message));
    status
}

/// What a status means, in a few words. The text is never null, and is never freed.
#[unsafe(no_mangle)]
pub extern "C" fn lowent_status_message(status: Status) -> *const c_char {
    match status {
        LOWENT_OK => c"no error",
        LOWENT_ERROR_ARGUMENT => c"invalid argument",
        LOWENT_ERROR_OPTIONS => c"invalid options",
        LOWENT_ERROR_CAPACITY => c"the output does not fit",
        LOWENT_ERROR_NOT_LOWENT => c"not lowent's data",
        LOWENT_ERROR_NEWER_VERSION => c"a newer format version",
        LOWENT_ERROR_TRUNCATED => c"truncated data",
        LOWENT_ERROR_CORRUPT => c"corrupt data",
        LOWENT_ERROR_TYPE => c"another type of data",
        LOWENT_ERROR_INTERNAL => c"a bug in lowent",
        _ => c"unknown status",
    }
    .as_ptr()
}

/// The cause of this thread's last error in full, or "". The text lasts until its next error.
#[unsafe(no_mangle)]
pub extern "C" fn lowent_last_error() -> *const c_char {
    LAST_ERROR.try_with(|last| last.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}
