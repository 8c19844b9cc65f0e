//! The real binary, run as a user runs it.

mod analyze;
mod arrays;
mod bad_input;
mod ccsds;
mod folder;
mod habits;
#[cfg(unix)]
mod nothing_lost;
mod ranges;
mod round_trip;
mod usage;
