//! Who may read an output: never anybody who could not read the input.
//!
//! An output has a *model* if it replaces a file or stands for one, and takes after it.

const OWNER: u32 = 0o700;
const GROUP: u32 = 0o070;
const OTHERS: u32 = 0o007;
const READ: u32 = 0o444;
const WRITE: u32 = 0o222;

/// Whose a Unix file is, and who may use it.
#[derive(Clone, Copy, Debug)]
pub struct Permissions {
    /// Only its lowest nine bits count.
    pub mode: u32,
    /// The user's number.
    pub owner: u32,
    /// The group's number.
    pub group: u32,
    /// With an access list, the mode's bits for the group say nothing of the group.
    pub has_access_list: bool,
}

impl Permissions {
    /// The mode that allows nobody more than this file does, for a file of `group`.
    fn mode_under(self, group: u32) -> u32 {
        let mode = if group == self.group {
            self.mode & (OWNER | GROUP | OTHERS)
        } else {
            // Anybody may have been in the old group or among the others, so gets what both had.
            let common = self.mode & (self.mode >> 3) & OTHERS;
            (self.mode & OWNER) | (common << 3) | common
        };
        if self.has_access_list { mode & !GROUP } else { mode }
    }
}

/// The user and the group that an output is given to.
pub fn new_owner(model: Permissions, input: Option<Permissions>) -> (u32, u32) {
    // Owning an old output must not let somebody read an input that is not public.
    let is_kept_from_model =
        |input: &Permissions| input.mode & OTHERS & READ == 0 && input.owner != model.owner;
    let chosen = input.filter(is_kept_from_model).unwrap_or(model);
    (chosen.owner, chosen.group)
}

/// The mode of an output that belongs to `group`. Without a model it starts from `usual_mode`.
pub fn new_mode(
    group: u32,
    model: Option<Permissions>,
    input: Option<Permissions>,
    usual_mode: impl FnOnce() -> u32,
) -> u32 {
    let mut mode = model.map_or_else(usual_mode, |model| model.mode_under(group));
    let Some(input) = input else { return mode };
    let allowed = input.mode_under(group);
    for class in [GROUP, OTHERS] {
        if allowed & class & READ == 0 {
            mode &= !class;
        }
        // Nor may they write to a copy of a file that they could not write to.
        if model.is_some() && allowed & class & WRITE == 0 {
            mode &= !(class & WRITE);
        }
    }
    mode
}
