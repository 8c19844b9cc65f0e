//! Headers, blocks, checksums and the index: everything in a frame but the payloads.

mod block;
mod chain;
mod checksum;
mod descriptor;
mod header;
mod index;
mod input;
mod reader;
mod set_order;
mod stream;
mod writer;

pub(crate) use block::{Block, MAX_BLOCK_BYTES, Place};
pub(crate) use chain::{CHAIN_MARK, MAX_CHAIN_LEN, MAX_SOURCE_DISTANCE, Sources, Span, chain_len};
pub use header::MAGIC;
pub(crate) use header::{Header, MAX_HEADER_LEN, MAX_IMAGE_WIDTH};
pub(crate) use index::{Entry, FOOTER_LEN, Index};
pub(crate) use input::Input;
pub(crate) use reader::FrameReader;
pub(crate) use set_order::SetOrder;
pub(crate) use stream::Stream;
pub(crate) use writer::FrameWriter;
pub use writer::Summary;
