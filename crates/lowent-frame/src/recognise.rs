//! Tells what a file holds, from its first bytes.

mod guess;
mod member;
mod npy;
pub(crate) mod pbm;

pub use guess::Guess;
pub(crate) use guess::{guess, may_be_wide};

pub(crate) use member::{Body, ends_archive, parse_member};
pub(crate) use npy::{is_npy_of_other_type, parse_npy_start};

use crate::array::Descriptor;
use crate::{ArrayInfo, ByteOrder};

/// The bytes that a guess goes by.
pub(crate) const GUESSED_LEN: usize = 1 << 20;

/// What a file holds.
#[derive(Clone, Debug)]
pub enum Recognised {
    /// A `.npy` file, whole or cut short.
    Npy {
        /// What its header says.
        array: ArrayInfo,
        /// That of its elements.
        order: ByteOrder,
        /// The bytes of its header.
        offset: usize,
    },
    /// A binary PBM image, or its first rows.
    Pbm,
    /// Numbers that nothing describes.
    Numbers(Guess),
    /// Bits or single bytes.
    Unknown,
}

impl ArrayInfo {
    /// The array that the header of a `.npy` file describes, the byte order of its elements, and the
    /// bytes after the header. Those may be fewer than the shape claims, but not more.
    #[doc(hidden)]
    pub fn from_npy(file: &[u8]) -> Option<(Self, ByteOrder, &[u8])> {
        let Descriptor { info, file: layout, .. } = npy::parse_npy(file)?;
        layout.map(|layout| (info, layout.order, &file[layout.offset as usize..]))
    }
}

/// What an encoder that is told nothing takes the file that starts with `bytes` for.
pub fn recognise(bytes: &[u8]) -> Recognised {
    let start = &bytes[..bytes.len().min(GUESSED_LEN)];
    match by_header(bytes) {
        Recognised::Unknown if may_be_wide(start) => Recognised::Numbers(guess(start)),
        recognised => recognised,
    }
}

/// The same without a guess.
fn by_header(bytes: &[u8]) -> Recognised {
    if let Some(Descriptor { info, file: Some(file), .. }) = npy::parse_npy(bytes) {
        return Recognised::Npy { array: info, order: file.order, offset: file.offset as usize };
    }
    let has_a_row = |header: pbm::PbmHeader| {
        let (width, rows) = header.raster();
        rows == 0 || width.div_ceil(8) <= bytes.len() - header.len
    };
    if pbm::parse_header(bytes).is_ok_and(|header| !header.plain && has_a_row(header)) {
        return Recognised::Pbm;
    }
    Recognised::Unknown
}
