//! The real binary, run as a user runs it, and the parts of it that its library holds.

mod analyze;
mod arrays;
mod bad_input;
mod ccsds;
mod folder;
mod habits;
#[cfg(target_os = "linux")]
mod limits;
mod list;
#[cfg(target_os = "linux")]
mod names;
#[cfg(unix)]
mod nothing_lost;
mod permissions;
mod ranges;
mod round_trip;
mod sample;
mod usage;
