//! Gives an output its owner and its mode, on Unix.

use lowent_cli::permissions::{Permissions, new_mode, new_owner};
use std::fs::{self, File, Metadata};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

/// Where the owner and the permissions of a new file come from.
pub(super) struct Access {
    model: Option<Permissions>,
    input: Option<Permissions>,
}

impl Access {
    /// It takes those of `model`, or else the usual ones, and `input` narrows them.
    pub(super) fn new(model: Option<&Metadata>, input: Option<&File>) -> Self {
        let of_input = |file: &File| {
            let permissions = permissions_of(&file.metadata().ok()?);
            Some(Permissions { has_access_list: has_access_list(file), ..permissions })
        };
        Self { model: model.map(permissions_of), input: input.and_then(of_input) }
    }

    /// Whether the file has to be private until [`apply`](Self::apply) is called.
    pub(super) fn is_restricted(&self) -> bool {
        self.model.is_some() || self.input.is_some()
    }

    pub(super) fn apply(&self, file: &File) -> io::Result<()> {
        if !self.is_restricted() {
            return Ok(());
        }
        if let Some(model) = self.model {
            let (owner, group) = new_owner(model, self.input);
            // Only root may give a file away, and others only to a group that they are in.
            let _ =
                fchown(file, Some(owner), Some(group)).or_else(|_| fchown(file, None, Some(group)));
        }
        let mode = new_mode(file.metadata()?.gid(), self.model, self.input, usual_mode);
        file.set_permissions(fs::Permissions::from_mode(mode))
    }
}

fn permissions_of(metadata: &Metadata) -> Permissions {
    let (owner, group) = (metadata.uid(), metadata.gid());
    Permissions { mode: metadata.mode(), owner, group, has_access_list: false }
}

/// The mode of a file that is created in the ordinary way.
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
fn has_access_list(file: &File) -> bool {
    // Without a list the call fails. With one, rustix may still give the length 0.
    rustix::fs::fgetxattr(file, "system.posix_acl_access", &mut [0u8; 0]).is_ok()
}

#[cfg(not(target_os = "linux"))]
fn has_access_list(_: &File) -> bool {
    false
}
