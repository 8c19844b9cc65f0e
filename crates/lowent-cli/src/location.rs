//! What a file argument names.

use crate::names::escaped;
use std::ffi::OsString;
use std::fs::{File, Metadata};
use std::io;
use std::path::PathBuf;

/// A path, or `-`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Location {
    /// Standard input or output.
    Standard,
    Path(PathBuf),
}

impl From<OsString> for Location {
    fn from(argument: OsString) -> Self {
        if argument == "-" { Self::Standard } else { Self::Path(argument.into()) }
    }
}

impl Location {
    /// Its name in messages, as an input.
    pub(crate) fn input_name(&self) -> String {
        match self {
            Self::Standard => "standard input".into(),
            Self::Path(path) => escaped(path),
        }
    }

    /// The same without escapes, for JSON.
    pub(crate) fn true_name(&self) -> String {
        match self {
            Self::Standard => self.input_name(),
            Self::Path(path) => path.display().to_string(),
        }
    }
}

/// A standard stream as a file: unbuffered, with metadata, and seekable if a shell opened a file.
#[cfg(not(windows))]
pub(crate) fn standard_file(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    Ok(stream.as_fd().try_clone_to_owned()?.into())
}

/// A standard stream as a file: unbuffered, with metadata, and seekable if a shell opened a file.
#[cfg(windows)]
pub(crate) fn standard_file(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    Ok(stream.as_handle().try_clone_to_owned()?.into())
}

/// The metadata of `file`, if it is a regular file.
pub(crate) fn regular_metadata(file: &File) -> Option<Metadata> {
    // On Windows, metadata calls a pipe a regular file too.
    #[cfg(windows)]
    if !winapi_util::file::typ(file).is_ok_and(|kind| kind.is_disk()) {
        return None;
    }
    file.metadata().ok().filter(Metadata::is_file)
}

/// Whether two open files are one, by whatever names they were opened.
pub(crate) fn is_same_file(a: &File, b: &File) -> bool {
    let identity = |file: &File| file.try_clone().and_then(same_file::Handle::from_file);
    matches!((identity(a), identity(b)), (Ok(a), Ok(b)) if a == b)
}
