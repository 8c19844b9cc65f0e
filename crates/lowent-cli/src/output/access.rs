//! Who may read an output: never anybody who could not read the input.

use std::fs::{File, Metadata};
use std::io;

/// Where the owner and the permissions of a new file come from.
pub(super) struct Access {
    /// The file that it takes them from. Without one they are the usual ones.
    pub(super) model: Option<Metadata>,
    /// The input, which narrows them.
    pub(super) limit: Option<Metadata>,
}

impl Access {
    /// Whether the file has to be private until [`apply`](Self::apply) is called.
    #[cfg(unix)]
    pub(super) fn is_restricted(&self) -> bool {
        self.model.is_some() || self.limit.is_some()
    }

    #[cfg(unix)]
    pub(super) fn apply(&self, file: &File) -> io::Result<()> {
        use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

        if !self.is_restricted() {
            return Ok(());
        }
        if let Some(model) = &self.model {
            // The owner of an old output gains nothing by it, unless all could read the input.
            let owner = self
                .limit
                .as_ref()
                .filter(|input| input.mode() & 0o004 == 0 && input.uid() != model.uid());
            let owner = owner.unwrap_or(model);
            let _ = fchown(file, Some(owner.uid()), Some(owner.gid()))
                .or_else(|_| fchown(file, None, Some(owner.gid())));
        }
        let group = file.metadata()?.gid();
        let allowed_by = |other: &Metadata| {
            let mode = other.mode();
            // Under another group, nobody gets more than both the old group and the others had.
            let common = mode & mode >> 3 & 0o007;
            if other.gid() == group { mode } else { mode & 0o700 | common << 3 | common }
        };
        let wanted = self.model.as_ref().map_or_else(usual_mode, allowed_by);
        let mode = wanted & self.limit.as_ref().map_or(0o777, allowed_by) & 0o777;
        file.set_permissions(std::fs::Permissions::from_mode(mode))
    }

    #[cfg(not(unix))]
    pub(super) fn apply(&self, file: &File) -> io::Result<()> {
        let model = self.model.as_ref().or(self.limit.as_ref());
        model.map_or(Ok(()), |model| file.set_permissions(model.permissions()))
    }
}

/// The mode of a file that is created in the ordinary way.
#[cfg(unix)]
fn usual_mode() -> u32 {
    use rustix::{fs::Mode, process::umask};
    // It can only be read by setting it. No other thread creates files.
    let mask = umask(Mode::all());
    umask(mask);
    #[allow(clippy::useless_conversion, reason = "a mode has 16 bits on some systems")]
    let mask = u32::from(mask.bits());
    0o666 & !mask
}
