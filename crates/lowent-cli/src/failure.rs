//! Errors as messages and exit statuses.

use crate::console::say;
use std::process::ExitCode;
use std::{fmt, io};

/// An exit status. The greater is the worse.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Success = 0,
    /// Bad data, or a failure to read or write.
    Failure = 1,
    Usage = 2,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        (status as u8).into()
    }
}

#[derive(Debug)]
struct Usage(String);

impl fmt::Display for Usage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Usage {}

/// An error in how the command was called.
pub(crate) fn usage(message: impl fmt::Display) -> anyhow::Error {
    Usage(message.to_string()).into()
}

/// Whether the reader of the output has gone, as `head` does once it has seen enough.
pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

/// Tells the user, unless it is only a closed pipe.
pub(crate) fn report(error: &anyhow::Error) -> Status {
    if !is_closed_pipe(error) {
        say(format_args!("lowent: {error:#}"));
    }
    if error.is::<Usage>() { Status::Usage } else { Status::Failure }
}
