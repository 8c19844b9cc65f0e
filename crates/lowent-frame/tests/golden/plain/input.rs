//! The conventions: varints, counted bytes, and bits taken from each byte's lowest up.

use super::{Form, Methods, Result, narrow, require};

pub(super) struct Input<'a> {
    pub(super) rest: &'a [u8],
    pub(super) met: Methods,
    /// The version of the frame being read.
    pub(super) version: u8,
    /// Whether this is inside the Bits of a tree's fork.
    pub(super) in_fork: bool,
    /// The methods of Integers that this is inside, from the outermost in.
    pub(super) around: Vec<u8>,
}

impl<'a> Input<'a> {
    pub(super) fn new(rest: &'a [u8]) -> Self {
        Self { rest, met: Methods::new(), version: 0, in_fork: false, around: Vec::new() }
    }

    pub(super) fn take(&mut self, len: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..len).ok_or("the data ends early")
    }

    pub(super) fn take_rest(&mut self) -> &'a [u8] {
        std::mem::take(&mut self.rest)
    }

    /// The bytes taken since `rest` was `start`.
    pub(super) fn since(&self, start: &'a [u8]) -> &'a [u8] {
        &start[..start.len() - self.rest.len()]
    }

    pub(super) fn byte(&mut self) -> Result<u8> {
        Ok(self.take(1)?[0])
    }

    pub(super) fn method(&mut self, form: Form) -> Result<u8> {
        let method = self.byte()?;
        self.met.insert((form, method));
        Ok(method)
    }

    pub(super) fn little_endian(&mut self, len: usize) -> Result<u64> {
        let bytes = self.take(len)?.iter().rev();
        Ok(bytes.fold(0, |value, &byte| value << 8 | u64::from(byte)))
    }

    pub(super) fn varint(&mut self) -> Result<u64> {
        let mut value = 0;
        for place in 0..10 {
            let byte = self.byte()?;
            value |= u128::from(byte & 0x7f) << (7 * place);
            if byte < 0x80 {
                require(byte != 0 || place == 0, "a varint is not in its shortest form")?;
                return narrow(value);
            }
        }
        Err("a varint has more than ten bytes")
    }

    pub(super) fn at_most(&mut self, most: usize, broken_rule: &'static str) -> Result<usize> {
        let value = self.varint()?;
        require(value <= most as u64, broken_rule)?;
        Ok(value as usize)
    }

    /// Reads a form that must use up the next `len` bytes.
    pub(super) fn within<T>(
        &mut self,
        len: usize,
        form: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let inside = self.take(len)?;
        let after = std::mem::replace(&mut self.rest, inside);
        let value = form(self)?;
        require(self.rest.is_empty(), "bytes are left over")?;
        self.rest = after;
        Ok(value)
    }

    /// Reads a form from counted bytes.
    pub(super) fn counted<T>(&mut self, form: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let len = self.at_most(self.rest.len(), "counted bytes pass the end")?;
        self.within(len, form)
    }

    /// Reads a form of bits, and the zeros that pad its last byte.
    pub(super) fn padded<T>(&mut self, form: impl FnOnce(&mut LowBits) -> Result<T>) -> Result<T> {
        let mut bits = LowBits { bytes: self.rest, position: 0 };
        let value = form(&mut bits)?;
        while !bits.position.is_multiple_of(8) {
            require(!bits.bit()?, "padding is not zero")?;
        }
        self.take(bits.position / 8)?;
        Ok(value)
    }
}

pub(super) struct LowBits<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl LowBits<'_> {
    fn bit(&mut self) -> Result<bool> {
        let byte = self.bytes.get(self.position / 8).ok_or("the bits end early")?;
        let bit = byte >> (self.position % 8) & 1;
        self.position += 1;
        Ok(bit == 1)
    }

    pub(super) fn field(&mut self, width: u32) -> Result<u128> {
        (0..width).map(|place| Ok(u128::from(self.bit()?) << place)).sum()
    }

    /// The number of zeros before the next one.
    pub(super) fn unary(&mut self, most: u32) -> Result<u32> {
        for zeros in 0..=most {
            if self.bit()? {
                return Ok(zeros);
            }
        }
        Err("too many zeros in a row")
    }
}
