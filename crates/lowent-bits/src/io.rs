//! Bits from a `std::io::Read`, and to a `std::io::Write`.

mod inlet;
mod reader;
mod writer;

pub use reader::IoBitReader;
pub use writer::IoBitWriter;

/// The bytes that are read or written at once, as in the standard library's buffers.
const BUFFER_LEN: usize = 8 << 10;
/// The longest codeword until a user says otherwise: far beyond any in a sensible stream.
const DEFAULT_LIMIT: u64 = 1 << 16;
