//! The byte-aligned fields of headers: LEB128 integers and counted slices.

use crate::{Error, Result};
use alloc::vec::Vec;

/// Appends `value` seven bits a byte, lowest first; a set top bit means that more follow.
#[inline]
pub fn put_varint(out: &mut Vec<u8>, mut value: u64) {
    while value >= 0x80 {
        out.push(value as u8 | 0x80);
        value >>= 7;
    }
    out.push(value as u8);
}

/// The number of bytes that [`put_varint`] appends.
#[inline]
pub const fn varint_len(value: u64) -> usize {
    (value | 1).ilog2() as usize / 7 + 1
}

/// Takes fields from the front of a byte slice.
#[derive(Clone, Debug)]
pub struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    /// A cursor at the start of `bytes`.
    #[inline]
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    /// The bytes not yet taken.
    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        self.0
    }

    /// Takes `len` bytes.
    #[inline]
    pub fn take(&mut self, len: u64) -> Result<&'a [u8]> {
        usize::try_from(len)
            .ok()
            .and_then(|len| self.0.split_off(..len))
            .ok_or(Error::truncated("the bytes end inside a field"))
    }

    /// Takes one byte.
    #[inline]
    pub fn byte(&mut self) -> Result<u8> {
        Ok(self.take(1)?[0])
    }

    /// Takes a varint, which must be in its shortest form.
    #[inline]
    pub fn varint(&mut self) -> Result<u64> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.byte()?;
            if shift == 63 && byte > 1 {
                break;
            }
            value |= u64::from(byte & 0x7f) << shift;
            if byte == 0 && shift > 0 {
                return Err(Error::corrupt("a varint is not in its shortest form"));
            }
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Err(Error::corrupt("a varint has more than 64 bits"))
    }

    /// Takes a varint and then that many bytes.
    #[inline]
    pub fn counted(&mut self) -> Result<&'a [u8]> {
        let len = self.varint()?;
        self.take(len)
    }
}
