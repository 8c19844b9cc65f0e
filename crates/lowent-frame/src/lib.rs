#![doc = include_str!("../README.md")]

// From the top down: the public calls, their helpers, the container, and the types.
mod calls;

mod block_coder;
mod content;
mod cut;
mod interrupt;
mod options;
mod parts;
mod recognise;
mod tails;
mod workers;

mod container;

mod array;
mod byte_order;
mod chunk;
mod codec;
mod error;
mod int;
mod kind;
mod view;

pub use array::{ArrayInfo, Element, ElementType, Elements, FileShape};
pub use byte_order::ByteOrder;
pub use calls::{
    Archive, Array, ArrayFrame, AutoFinishEncoder, BlockInfo, Decoder, Description, Encoder,
    FrameInfo, Image, ListEncoder, Values, describe, frame_len, inspect, max_array_frame_len,
};
pub use chunk::{Chunk, Numbers};
pub use codec::{Codec, Profile};
pub use container::Summary;
pub use error::{Error, ErrorKind, Result};
pub use int::{Int, IntType};
pub use kind::Kind;
pub use lowent_bits::bitvec;
pub use options::Options;
pub use view::View;

/// For the command, the bindings and `analyze`. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::calls::{inspect_each, take_bytes, uncopied_write};
    pub use crate::container::MAGIC;
    pub use crate::interrupt::{Interrupted, set_interrupt_check};
    pub use crate::recognise::{Guess, Recognised, recognise};
}
