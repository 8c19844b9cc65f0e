//! The first bytes of a frame.

use super::Input;
use crate::version::Version;
use crate::{Error, ErrorKind, IntType, Kind, Result};
use lowent_bits::internal::put_varint;

/// Its first byte cannot start UTF-8 text.
const MAGIC: [u8; 3] = [0xb7, b'L', b'W'];
/// Eight rows fit a block.
pub(crate) const MAX_IMAGE_WIDTH: usize = 1 << 22;

const PLAIN_KINDS: [Kind; 4] = [Kind::Bytes, Kind::Bits, Kind::Set, Kind::List];
const IMAGE: u8 = 4;
const FIRST_INT: u8 = 8;

/// A frame's version and kind, with the bytes that say so. Every checksum covers them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Header {
    pub(crate) version: Version,
    pub(crate) kind: Kind,
    bytes: [u8; 9],
    len: usize,
}

impl Header {
    pub(crate) fn new(version: Version, kind: Kind) -> Self {
        let mut width = Vec::new();
        let code = match kind {
            Kind::Bytes => 0,
            Kind::Bits => 1,
            Kind::Set => 2,
            Kind::List => 3,
            Kind::Image { width: pixels } => {
                put_varint(&mut width, pixels as u64);
                IMAGE
            }
            Kind::Ints(int) => FIRST_INT + int as u8,
        };
        let mut bytes = [MAGIC[0], MAGIC[1], MAGIC[2], version as u8, code, 0, 0, 0, 0];
        bytes[5..][..width.len()].copy_from_slice(&width);
        Self { version, kind, bytes, len: 5 + width.len() }
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    /// The header of an input's first frame.
    pub(crate) fn read_first(input: &mut impl Input) -> Result<Self> {
        let foreign =
            || Error::new(ErrorKind::NotAFrame, "not lowent data: the magic number is missing");
        let empty = || Error::new(ErrorKind::Truncated, "not lowent data: the input is empty");
        Self::read(input, foreign)?.ok_or_else(empty)
    }

    /// The header of a frame that follows another, or none at the end of the input.
    pub(crate) fn read_next(input: &mut impl Input) -> Result<Option<Self>> {
        Self::read(input, || Error::corrupt("the bytes after the end are not another frame"))
    }

    fn read(input: &mut impl Input, foreign: fn() -> Error) -> Result<Option<Self>> {
        let Some(first) = input.next_byte()? else { return Ok(None) };
        if first != MAGIC[0] || input.byte()? != MAGIC[1] || input.byte()? != MAGIC[2] {
            return Err(foreign());
        }
        let version = match input.byte()? {
            0 => return Err(Error::corrupt("there is no format version 0")),
            byte => Version::from_byte(byte).ok_or_else(|| {
                let newest = Version::WRITTEN as u8;
                let message = format!(
                    "format version {byte} is newer than this release, which reads up to version {newest}"
                );
                Error::new(ErrorKind::NewerVersion, message)
            })?,
        };
        let kind = match input.byte()? {
            code @ ..IMAGE => PLAIN_KINDS[usize::from(code)],
            IMAGE => match usize::try_from(input.varint()?) {
                Ok(width @ 1..=MAX_IMAGE_WIDTH) => Kind::Image { width },
                _ => return Err(Error::corrupt("an image's width is out of range")),
            },
            code @ FIRST_INT..16 => Kind::Ints(IntType::ALL[usize::from(code - FIRST_INT)]),
            code => return Err(Error::corrupt(format_args!("there is no kind {code}"))),
        };
        Ok(Some(Self::new(version, kind)))
    }
}
