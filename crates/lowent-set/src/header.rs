//! The first bytes of a set, which say where everything else is.

use crate::directory::{Directory, Format, NARROW_KEY, WIDE_KEY};
use crate::elias_fano::Shape;
use crate::flat::FlatHeader;
use alloc::vec::Vec;
use lowent_kernels::{Cursor, Error, ErrorKind, Result};

/// The first byte has the mark in its high half and the format's version in its low half.
const MARK: u8 = 0xe0;
const VERSION: u8 = 1;
/// In the second byte.
const FLAT: u8 = 0x80;
const WIDE_KEYS: u8 = 0x40;
const SPANS: u8 = 0x20;
const RESERVED: u8 = 0x10;
const RECORD_SIZE: u8 = 0x0f;
/// Two bytes, and three varints of up to ten.
pub(crate) const MAX_HEADER_SIZE: usize = 32;
pub(crate) const EMPTY: [u8; 4] = [MARK | VERSION, 0, 0, 0];

const CUT: Error = Error::truncated("the bytes end inside the set");

#[derive(Clone, Copy, Debug)]
pub(crate) enum Layout {
    Chunked(Directory),
    Flat(FlatHeader),
}

/// A set that was just written. Its header ends at [`MAX_HEADER_SIZE`], and begins at `start`.
#[derive(Debug)]
pub(crate) struct Written {
    pub(crate) bytes: Vec<u8>,
    pub(crate) start: usize,
    pub(crate) layout: Layout,
}

impl Written {
    /// It has no bytes, so that it needs no allocation.
    pub(crate) const EMPTY: Self =
        Self { bytes: Vec::new(), start: 0, layout: Layout::Chunked(Directory::EMPTY) };
}

impl Layout {
    /// Reads the header, and checks that the bytes are as many as it says.
    #[inline]
    pub(crate) fn read(bytes: &[u8], greatest_member: u64) -> Result<Self> {
        let &[tag, form, ..] = bytes else { return Err(CUT) };
        if tag != MARK | VERSION {
            return Err(if tag & 0xf0 == MARK && tag > MARK | VERSION {
                Error::new(
                    ErrorKind::NewerVersion,
                    "the set's format needs a later release of lowent",
                )
            } else {
                Error::corrupt("the bytes are not a lowent set")
            });
        }
        let mut cursor = Cursor::new(&bytes[2..]);
        let (layout, greatest) = match form & FLAT {
            0 => read_chunked(bytes, form, &mut cursor)?,
            _ => read_flat(bytes, form, &mut cursor)?,
        };
        if greatest > greatest_member {
            return Err(Error::new(
                ErrorKind::TooNarrow,
                "the set has members of more than 32 bits",
            ));
        }
        Ok(layout)
    }

    /// Puts the header before the body in `bytes`.
    #[inline(always)]
    pub(crate) fn finish(self, mut bytes: Vec<u8>) -> Written {
        let mut start = MAX_HEADER_SIZE;
        let mut put_before = |varints: &[u64], form: u8| {
            for &number in varints.iter().rev() {
                let len = lowent_kernels::varint_len(number);
                start -= len;
                for (index, byte) in bytes[start..][..len].iter_mut().enumerate() {
                    *byte = (number >> (7 * index)) as u8 | u8::from(index + 1 < len) << 7;
                }
            }
            start -= 2;
            bytes[start..][..2].copy_from_slice(&[MARK | VERSION, form]);
        };
        match self {
            Self::Chunked(directory) => {
                let Format { key_size, record_size, has_spans } = directory.format;
                let form = (u8::from(key_size == WIDE_KEY) * WIDE_KEYS)
                    | (u8::from(has_spans) * SPANS)
                    | (record_size - 1);
                put_before(&[directory.entries as u64, directory.body_size() as u64], form);
            }
            Self::Flat(FlatHeader { shape, least, spread, .. }) => {
                put_before(&[shape.len as u64, least, spread], FLAT | shape.width as u8);
            }
        }
        Written { bytes, start, layout: self }
    }
}

/// Also gives a bound on the members.
#[inline(always)]
fn read_chunked(bytes: &[u8], form: u8, cursor: &mut Cursor) -> Result<(Layout, u64)> {
    if form & RESERVED != 0 {
        return Err(Error::corrupt("a reserved bit of the set's header is set"));
    }
    let is_wide = form & WIDE_KEYS != 0;
    let key_size = if is_wide { WIDE_KEY } else { NARROW_KEY };
    let format =
        Format { key_size, record_size: (form & RECORD_SIZE) + 1, has_spans: form & SPANS != 0 };
    let (entries, body_size) = (cursor.varint()?, cursor.varint()?);
    check_size(
        cursor,
        entries.saturating_mul((key_size + format.record_size).into()).saturating_add(body_size),
    )?;
    if entries > body_size / 2 {
        return Err(Error::corrupt("the body is too short for the set's entries"));
    }
    let body = bytes.len() - cursor.rest().len();
    let directory =
        Directory::read(bytes, body..body + body_size as usize, entries as usize, format);
    if !is_wide && directory.len > 1 << 32 {
        return Err(Error::corrupt("the set counts more members than its keys allow"));
    }
    Ok((Layout::Chunked(directory), if is_wide { u64::MAX } else { u32::MAX.into() }))
}

#[inline(always)]
fn read_flat(bytes: &[u8], form: u8, cursor: &mut Cursor) -> Result<(Layout, u64)> {
    let width = u32::from(form & !FLAT);
    let (len, least, spread) = (cursor.varint()?, cursor.varint()?, cursor.varint()?);
    let is_in_range = (1..64).contains(&width) && (1..=u32::MAX.into()).contains(&len);
    let Some(greatest) = least.checked_add(spread).filter(|_| is_in_range) else {
        return Err(Error::corrupt("a flat set's width, count or spread is out of range"));
    };
    let groups = Shape::<4>::groups_for(spread, width);
    // Within these bounds the size cannot overflow.
    if (len * u64::from(width) / 8).max(12 * groups - 4) > cursor.rest().len() as u64 {
        return Err(CUT);
    }
    let shape = Shape { len: len as usize, width, groups: groups as usize };
    check_size(cursor, shape.size() as u64)?;
    Ok((
        Layout::Flat(FlatHeader { shape, least, spread, body: bytes.len() - cursor.rest().len() }),
        greatest,
    ))
}

#[inline(always)]
fn check_size(cursor: &Cursor, size: u64) -> Result<()> {
    match (cursor.rest().len() as u64).cmp(&size) {
        core::cmp::Ordering::Less => Err(CUT),
        core::cmp::Ordering::Equal => Ok(()),
        core::cmp::Ordering::Greater => Err(Error::corrupt("other bytes follow the set")),
    }
}
