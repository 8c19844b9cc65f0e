//! A file that is written under a temporary name, and renamed when it is whole.

use super::access::Access;
use crate::interrupt::unfinished_file;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use tempfile::NamedTempFile;

/// More symbolic links than this in a row are a loop.
const MOST_LINKS: usize = 40;

pub(super) struct StagedFile {
    temporary: NamedTempFile,
    destination: PathBuf,
    may_replace: bool,
    access: Access,
    modified: Option<SystemTime>,
}

impl StagedFile {
    /// Starts a file that will be `path`.
    pub(super) fn create(
        path: &Path,
        access: Access,
        modified: Option<SystemTime>,
        may_replace: bool,
    ) -> io::Result<Self> {
        let destination = follow_links(path)?;
        let mut options = File::options();
        options.write(true).create_new(true);
        // Private data stays private while it is written.
        #[cfg(unix)]
        if access.is_restricted() {
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }

        // A rename cannot leave its file system, so the file starts beside its destination.
        let directory = destination.parent().ok_or(io::ErrorKind::InvalidFilename)?;
        let mut unfinished = unfinished_file();
        let temporary = tempfile::Builder::new()
            .prefix(".lowent-")
            .make_in(directory, |path| options.open(path))?;
        *unfinished = Some(temporary.path().into());
        Ok(Self { temporary, destination, may_replace, access, modified })
    }

    pub(super) fn file(&self) -> &File {
        self.temporary.as_file()
    }

    pub(super) fn folder(&self) -> PathBuf {
        self.destination.with_file_name("")
    }

    /// With `on_disk`, it returns only when the file's bytes would outlast a power cut.
    pub(super) fn commit(self, on_disk: bool) -> io::Result<()> {
        // Some file systems keep neither times nor permissions, and the data is whole without them.
        if let Some(modified) = self.modified {
            let _ = self.file().set_modified(modified);
        }
        let _ = self.access.apply(self.file());
        // Or else a power cut could leave neither the old file nor the new.
        if on_disk || self.destination.exists() {
            self.file().sync_all()?;
        }
        let mut unfinished = unfinished_file();
        let file = if self.may_replace {
            self.temporary.persist(&self.destination)?
        } else {
            self.temporary.persist_noclobber(&self.destination)?
        };
        *unfinished = None;
        drop(unfinished);
        // On Windows, `persist` clears the read-only flag.
        if cfg!(windows) {
            let _ = self.access.apply(&file);
        }
        Ok(())
    }
}

/// The file that `path` leads to, which need not exist. A link is written through, not replaced.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}
