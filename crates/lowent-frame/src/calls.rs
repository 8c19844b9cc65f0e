//! The public calls, which put the cutter, the payloads and the container together.

mod archive;
mod array;
mod array_bytes;
mod compress;
mod decoder;
mod decompress;
mod encoder;
mod inspect;
mod list_encoder;

pub use archive::{Archive, Values};
pub use array::{Array, Description, describe, max_array_frame_len};
pub use array_bytes::ArrayFrame;
pub use decoder::{Decoder, take_bytes};
pub use decompress::{Image, frame_len};
pub use encoder::{AutoFinishEncoder, Encoder, uncopied_write};
pub use inspect::{BlockInfo, FrameInfo, inspect, inspect_each};
pub use list_encoder::ListEncoder;
