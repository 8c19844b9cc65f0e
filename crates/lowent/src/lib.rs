#![doc = include_str!("../README.md")]

#[cfg(feature = "analyze")]
pub mod analyze;
mod calls;

pub use calls::{
    compress_array, compress_bits, compress_bytes, compress_image, compress_ints, compress_set,
    decompress_array, decompress_bits, decompress_bytes, decompress_image, decompress_ints,
    decompress_set,
};
#[doc(hidden)]
pub use lowent_frame::internal;
pub use lowent_frame::{
    Archive, Array, ArrayFrame, ArrayInfo, AutoFinishEncoder, BlockInfo, ByteOrder, Chunk, Codec,
    Decoder, Description, Element, ElementType, Elements, Encoder, Error, ErrorKind, FileShape,
    FrameInfo, Image, Int, IntType, Kind, ListEncoder, Numbers, Options, Profile, Result, Summary,
    Values, View, bitvec, describe, frame_len, inspect, max_array_frame_len,
};

#[cfg(feature = "arith")]
pub use lowent_arith as arith;
#[cfg(feature = "bits")]
pub use lowent_bits as bits;
#[cfg(feature = "ccsds")]
pub use lowent_ccsds as ccsds;
#[cfg(feature = "elias")]
pub use lowent_elias as elias;
#[cfg(feature = "fits-rice")]
pub use lowent_fits_rice as fits_rice;
#[cfg(feature = "gcs")]
pub use lowent_gcs as gcs;
#[cfg(feature = "golomb")]
pub use lowent_golomb as golomb;
#[cfg(feature = "huffman")]
pub use lowent_huffman as huffman;
#[cfg(feature = "math")]
pub use lowent_math as math;
#[cfg(feature = "predict")]
pub use lowent_predict as predict;
#[cfg(feature = "rle")]
pub use lowent_rle as rle;
#[cfg(feature = "ryabko")]
pub use lowent_ryabko as ryabko;
#[cfg(feature = "set")]
pub use lowent_set as set;
#[cfg(feature = "tunstall")]
pub use lowent_tunstall as tunstall;
