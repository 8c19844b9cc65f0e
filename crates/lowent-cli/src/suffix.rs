//! How the name of a compressed file ends.

use std::ffi::{OsStr, OsString};
use std::fmt;
use std::path::{Path, PathBuf, is_separator};
use std::str::FromStr;

pub(crate) const USUAL_SUFFIX: &str = ".lwt";

/// The value of `-S`. As in gzip, it is added just as it is, and the usual one is recognised beside it.
#[derive(Clone, Debug)]
pub(crate) struct Suffix(String);

impl FromStr for Suffix {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.is_empty() || text.contains(is_separator) {
            true => Err("a suffix must not be empty, nor name a folder"),
            false => Ok(Self(text.to_owned())),
        }
    }
}

impl fmt::Display for Suffix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&crate::names::escaped(OsStr::new(&self.0)))
    }
}

impl Suffix {
    pub(crate) fn added_to(&self, path: &Path) -> PathBuf {
        let mut name = OsString::from(path);
        name.push(&self.0);
        name.into()
    }

    /// The path without this suffix or the usual one, if its name has one and more.
    pub(crate) fn taken_from(&self, path: &Path) -> Option<PathBuf> {
        let name = path.file_name()?.as_encoded_bytes();
        let stems =
            [self.0.as_str(), USUAL_SUFFIX].map(|suffix| name.strip_suffix(suffix.as_bytes()));
        let stem = stems.into_iter().flatten().find(|stem| !matches!(*stem, [] | b"." | b".."))?;
        Some(path.with_file_name(name_of(stem)?))
    }
}

#[cfg(unix)]
fn name_of(bytes: &[u8]) -> Option<&OsStr> {
    Some(std::os::unix::ffi::OsStrExt::from_bytes(bytes))
}

#[cfg(not(unix))]
fn name_of(bytes: &[u8]) -> Option<&OsStr> {
    str::from_utf8(bytes).ok().map(OsStr::new)
}
