#![doc = include_str!("../README.md")]

mod archive;
mod array;
mod chunk;
mod codec;
mod coding;
mod compress;
mod container;
mod content;
mod cut;
mod decoder;
mod decompress;
mod encoder;
mod error;
mod guess;
mod inspect;
mod int;
mod kind;
mod list_encoder;
mod options;
mod pbm;
mod version;
mod view;
mod workers;

pub use archive::{Archive, Values};
pub use array::{
    Array, ArrayInfo, Description, Element, ElementType, Elements, FileShape, describe,
    max_array_frame_len,
};
pub use chunk::{Chunk, Numbers};
pub use codec::{Codec, Profile};
pub use container::Summary;
pub use decoder::Decoder;
pub use decompress::{Image, frame_len};
pub use encoder::{AutoFinishEncoder, Encoder};
pub use error::{Error, ErrorKind, Result};
pub use inspect::{BlockInfo, FrameInfo, inspect};
pub use int::{Int, IntType};
pub use kind::Kind;
pub use list_encoder::ListEncoder;
pub use lowent_bits::bitvec;
pub use options::Options;
pub use view::{ByteOrder, View};

/// For the command and the Python package. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::array::{OneFrame, first_kind};
    pub use crate::decoder::take_bytes;
    pub use crate::encoder::uncopied_write;
}
