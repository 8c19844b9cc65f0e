//! The real binary, run as a user runs it.

mod analyze;
mod arrays;
mod bad_input;
mod ccsds;
mod folder;
#[cfg(unix)]
mod nothing_lost;
mod ranges;
mod round_trip;
mod usage;
