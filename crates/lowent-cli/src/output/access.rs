//! Who may read an output: never anybody who could not read the input.

use std::fs::{File, Metadata};
use std::io;

/// Where the owner and the permissions of a new file come from.
pub(super) struct Access {
    /// The file that it takes them from. Without one they are the usual ones.
    pub(super) model: Option<Metadata>,
    /// The input, which narrows them.
    pub(super) limit: Option<Metadata>,
    /// Whether the input has an access list. Its mode's bits for the group then say nothing of the group.
    #[cfg_attr(not(unix), allow(dead_code))]
    pub(super) limit_has_list: bool,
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
        let mut mode = wanted & 0o777;
        if let Some(input) = &self.limit {
            let allowed = allowed_by(input) & if self.limit_has_list { 0o707 } else { 0o777 };
            for class in [0o070, 0o007] {
                if allowed & class & 0o444 == 0 {
                    mode &= !class;
                }
            }
            // Nor may anybody but the owner write to a copy of a file that they could not write to.
            if self.model.is_some() {
                mode &= allowed | !0o022;
            }
        }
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

#[cfg(target_os = "linux")]
pub(super) fn has_access_list(file: &File) -> bool {
    rustix::fs::fgetxattr(file, "system.posix_acl_access", &mut [0u8; 0]).is_ok_and(|len| len > 0)
}

#[cfg(not(target_os = "linux"))]
pub(super) fn has_access_list(_: &File) -> bool {
    false
}
