//! Every configuration of the two peers.

mod bitstream_io;
mod dsi;

use super::layouts::{Layout, Medium, Program};

const VALID: &str = "the stream is valid, and a vector takes any bytes";

pub(super) fn programs<L: Layout>(medium: Medium) -> Vec<Program> {
    [dsi::programs::<L>(medium), bitstream_io::programs::<L>(medium)].concat()
}
