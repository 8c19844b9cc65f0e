//! The first bytes of a frame.

use super::checksum;
use super::{Input, descriptor};
use crate::array::Descriptor;
use crate::{Error, ErrorKind, IntType, Kind, Result};
use lowent_kernels::put_varint;
use lowent_payload::{Slices, Version};

/// Its first byte cannot start UTF-8 text.
/// What every frame starts with.
pub const MAGIC: [u8; 3] = [0xb7, b'L', b'W'];
/// Eight rows fit a block.
pub(crate) const MAX_IMAGE_WIDTH: usize = 1 << 22;

/// The magic number, the version and the kind.
const FIXED_LEN: usize = 5;
const PLAIN_KINDS: [Kind; 4] = [Kind::Bytes, Kind::Bits, Kind::Set, Kind::List];
const IMAGE: u8 = 4;
const FIRST_INT: u8 = 8;
/// Version 2 has these: an array, and a file that claims to be one.
const ARRAY: u8 = 16;
const ARRAY_FILE: u8 = 17;
/// No header is longer: an array's has up to 35 varints and a name of 32 bytes.
pub(crate) const MAX_HEADER_LEN: usize = 400;

/// What a frame holds. Every checksum covers it.
#[derive(Clone, Debug)]
pub(crate) struct Header {
    pub(crate) version: Version,
    pub(crate) kind: Kind,
    pub(crate) descriptor: Option<Box<Descriptor>>,
    /// Its first bytes, and in place of a descriptor that descriptor's CRC.
    pub(crate) digest: [u8; 12],
    pub(crate) len: usize,
}

impl Header {
    /// An array has a `descriptor`, and bytes may have one.
    pub(crate) fn new(version: Version, kind: Kind, descriptor: Option<Box<Descriptor>>) -> Self {
        let code = match kind {
            Kind::Bytes if descriptor.is_some() => ARRAY_FILE,
            Kind::Bytes => 0,
            Kind::Bits => 1,
            Kind::Set => 2,
            Kind::List => 3,
            Kind::Image { .. } => IMAGE,
            Kind::Ints(int) => FIRST_INT + int as u8,
            Kind::Array(_) => ARRAY,
        };
        let digest = [MAGIC[0], MAGIC[1], MAGIC[2], version as u8, code, 0, 0, 0, 0, 0, 0, 0];
        let (mut header, mut rest) =
            (Self { version, kind, descriptor, digest, len: 0 }, Vec::new());
        header.write_rest(&mut rest);
        header.len = FIXED_LEN + rest.len();
        if header.descriptor.is_some() {
            rest = checksum::hash(&rest).to_le_bytes().to_vec();
        }
        header.digest[FIXED_LEN..][..rest.len()].copy_from_slice(&rest);
        header
    }

    pub(crate) fn slices(&self) -> Option<Slices> {
        self.descriptor.as_ref()?.slices()
    }

    pub(crate) fn write(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(&self.digest[..FIXED_LEN]);
        self.write_rest(out);
    }

    fn write_rest(&self, out: &mut Vec<u8>) {
        match (self.kind, &self.descriptor) {
            (Kind::Image { width }, _) => put_varint(out, width as u64),
            (_, Some(array)) => descriptor::write(array, out),
            _ => {}
        }
    }

    /// Fails if the frame is an array that does not have `count` elements, or with `is_whole` unset
    /// has fewer.
    pub(crate) fn check_count(&self, count: u64, is_whole: bool) -> Result<()> {
        match &self.descriptor {
            Some(array)
                if array.file.is_none()
                    && (is_whole || Some(count) > array.info.stored_count().ok()) =>
            {
                array.check_length(count).map(drop)
            }
            _ => Ok(()),
        }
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
                let newest = Version::NEWEST as u8;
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
            code @ (ARRAY | ARRAY_FILE) if version >= Version::V2 => {
                let array = descriptor::read(input, version, code == ARRAY_FILE)?;
                let kind =
                    if code == ARRAY { Kind::Array(array.info.element) } else { Kind::Bytes };
                return Ok(Some(Self::new(version, kind, Some(Box::new(array)))));
            }
            code => return Err(Error::corrupt(format_args!("there is no kind {code}"))),
        };
        Ok(Some(Self::new(version, kind, None)))
    }
}
