#![doc = include_str!("../README.md")]

mod archives;
mod arith;
mod array_headers;
mod c_calls;
mod case;
mod forged_frames;
mod frame_decoders;
mod frame_encoders;
mod frame_threads;
mod golden;
mod golomb;
mod huffman;
mod int_codes;
mod list;
mod predict;
mod rle;
mod ryabko;
mod sets;
mod standards;
mod tunstall;

/// A property that must hold for any bytes, and valid inputs to start from.
#[derive(Clone, Copy, Debug)]
pub struct Target {
    name: &'static str,
    check: fn(&[u8]) -> Option<()>,
    seeds: fn() -> Vec<Vec<u8>>,
}

impl Target {
    /// The name of its binary.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Checks the property, and tells whether the code under test accepted `data`.
    ///
    /// # Panics
    /// If the property does not hold.
    pub fn check(&self, data: &[u8]) -> bool {
        (self.check)(data).is_some()
    }

    /// Inputs that are accepted. They are the same on every call.
    pub fn seeds(&self) -> Vec<Vec<u8>> {
        (self.seeds)()
    }
}

/// The target for a function of a [`case::Case`] that picks among this many decoders.
macro_rules! decoders {
    ($name:literal, $module:ident) => {
        Target {
            name: $name,
            check: |data| case::check(data, $module::PICKS, $module::run),
            seeds: || case::seeds($module::PICKS, $module::run),
        }
    };
}

/// Every `IntCode`, in both bit orders.
pub const INT_CODES: Target = decoders!("int_codes", int_codes);
/// The split layout and adaptive Golomb.
pub const GOLOMB_BLOCKS: Target = decoders!("golomb_blocks", golomb);
/// The run-length schemes for bytes and bits.
pub const RLE: Target = decoders!("rle", rle);
/// Tunstall dictionaries and streams.
pub const TUNSTALL: Target = decoders!("tunstall", tunstall);
/// Trees of bitmaps: their models and streams.
pub const HUFFMAN: Target = decoders!("huffman", huffman);
/// The predictors, and floats as integers.
pub const PREDICT: Target = decoders!("predict", predict);
/// The arithmetic coder, and its payloads of integers and of labels.
pub const ARITH: Target = decoders!("arith", arith);
/// Ryabko-Sharova parameters, streams and images.
pub const RYABKO: Target = decoders!("ryabko", ryabko);
/// CCSDS 121, FITS Rice and Golomb-coded sets.
pub const STANDARDS: Target = decoders!("standards", standards);
/// The frame's decoders on bytes as they are.
pub const FRAME_BYTES: Target =
    Target { name: "frame_bytes", check: frame_decoders::check, seeds: forged_frames::files };
/// The frame's decoders on any blocks and index, with right checksums.
pub const FRAME_BLOCKS: Target =
    Target { name: "frame_blocks", check: forged_frames::check, seeds: forged_frames::seeds };
/// The frame's encoders, and the PBM parser.
pub const FRAME_ENCODE: Target =
    Target { name: "frame_encode", check: frame_encoders::check, seeds: frame_encoders::seeds };
/// Several blocks on several threads, against one thread.
pub const FRAME_THREADS: Target =
    Target { name: "frame_threads", check: frame_threads::check, seeds: frame_threads::seeds };
/// The parsers of `.npy` headers and of shapes.
pub const ARRAY_HEADERS: Target =
    Target { name: "array_headers", check: array_headers::check, seeds: array_headers::seeds };
/// The headers of tar and zip files.
pub const ARCHIVES: Target =
    Target { name: "archives", check: archives::check, seeds: archives::seeds };
/// The command's reader of lists in text.
pub const LIST: Target = Target { name: "list", check: list::check, seeds: list::seeds };
/// The C libraries.
pub const C_CALLS: Target =
    Target { name: "c_calls", check: c_calls::check, seeds: c_calls::seeds };
/// The sets that are queried in place, whole or damaged.
pub const SETS: Target = Target { name: "sets", check: sets::check, seeds: sets::seeds };

/// Every target.
pub const TARGETS: [Target; 18] = [
    INT_CODES,
    GOLOMB_BLOCKS,
    RLE,
    TUNSTALL,
    HUFFMAN,
    PREDICT,
    ARITH,
    RYABKO,
    STANDARDS,
    FRAME_BYTES,
    FRAME_BLOCKS,
    FRAME_ENCODE,
    FRAME_THREADS,
    ARRAY_HEADERS,
    ARCHIVES,
    LIST,
    SETS,
    C_CALLS,
];
