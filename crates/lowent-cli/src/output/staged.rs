//! A file that is written under a temporary name, and renamed when it is whole.

use crate::interrupt::unfinished_file;
use std::fs::{self, File, Metadata};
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
    replaces: bool,
    /// The file whose permissions this one takes.
    model: Option<Metadata>,
    modified: Option<SystemTime>,
}

impl StagedFile {
    /// Starts a file that will be `path`. It takes the permissions of the file that it replaces,
    /// else those of its `source`, else the usual ones; and the time of its source.
    pub(super) fn create(
        path: &Path,
        replaced: Option<Metadata>,
        source: Option<&Metadata>,
        may_replace: bool,
    ) -> io::Result<Self> {
        let destination = follow_links(path)?;
        let replaces = replaced.is_some();
        let model = replaced.or_else(|| source.cloned());
        let mut options = File::options();
        options.write(true).create_new(true);
        // Private data stays private while it is written.
        #[cfg(unix)]
        if model.is_some() {
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }

        // A rename cannot leave its file system, so the file starts beside its destination.
        let directory = destination.parent().ok_or(io::ErrorKind::InvalidFilename)?;
        let mut unfinished = unfinished_file();
        let temporary = tempfile::Builder::new()
            .prefix(".lowent-")
            .make_in(directory, |path| options.open(path))?;
        *unfinished = Some(temporary.path().into());
        let modified = source.and_then(|source| source.modified().ok());
        Ok(Self { temporary, destination, may_replace, replaces, model, modified })
    }

    pub(super) fn file(&self) -> &File {
        self.temporary.as_file()
    }

    pub(super) fn commit(self) -> io::Result<()> {
        // Some file systems keep neither times nor permissions, and the data is whole without them.
        if let Some(modified) = self.modified {
            let _ = self.file().set_modified(modified);
        }
        if let Some(model) = &self.model {
            let _ = copy_permissions(model, self.file());
        }
        // Or else a power cut could leave neither the old file nor the new.
        if self.replaces {
            self.file().sync_all()?;
        }
        let mut unfinished = unfinished_file();
        if self.may_replace {
            self.temporary.persist(&self.destination)?;
        } else {
            self.temporary.persist_noclobber(&self.destination)?;
        }
        *unfinished = None;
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

#[cfg(unix)]
fn copy_permissions(model: &Metadata, file: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    let same_group = fchown(file, Some(model.uid()), Some(model.gid()))
        .or_else(|_| fchown(file, None, Some(model.gid())))
        .is_ok();
    // Another group gets only what everybody had.
    let allowed = if same_group { 0o777 } else { 0o707 | (model.mode() & 0o007) << 3 };
    file.set_permissions(fs::Permissions::from_mode(model.mode() & allowed))
}

#[cfg(not(unix))]
fn copy_permissions(model: &Metadata, file: &File) -> io::Result<()> {
    file.set_permissions(model.permissions())
}
