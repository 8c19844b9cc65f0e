//! Reading and writing a payload's fields, and noting how it was coded.

use lowent_bits::{Error, Result};
use lowent_kernels::{Cursor, Lane, put_varint, varint_len};
use std::ops::{Deref, DerefMut};

pub(crate) const UNKNOWN_METHOD: Error =
    Error::corrupt("a method byte is unknown, or not allowed where it stands");
pub(crate) const TOO_WIDE: Error = Error::corrupt("a value is wider than its integer type");

/// What a method is called.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Name {
    /// How the block's elements are looked at.
    View(&'static str),
    /// Something that is made of the data before it is coded.
    Transform(&'static str),
    Code(&'static str),
    /// A method that only leads to others.
    None,
}

/// How a block was coded: each name once, in the order of the payload.
#[derive(Clone, Debug, Default)]
pub struct Steps {
    /// How its elements were looked at.
    pub view: Option<&'static str>,
    /// What was made of them.
    pub transforms: Vec<&'static str>,
    /// How that was coded.
    pub codes: Vec<&'static str>,
}

/// The bytes of a payload that are still to be read.
#[derive(Debug)]
pub struct Payload<'a> {
    cursor: Cursor<'a>,
    /// Kept only for who asks.
    steps: Option<Steps>,
}

impl<'a> Payload<'a> {
    /// With `with_steps`, it notes how the payload was coded.
    pub fn new(bytes: &'a [u8], with_steps: bool) -> Self {
        Self { cursor: Cursor::new(bytes), steps: with_steps.then(Steps::default) }
    }

    /// The steps, once every byte has been read.
    pub fn finish(self) -> Result<Option<Steps>> {
        if self.rest().is_empty() {
            Ok(self.steps)
        } else {
            Err(Error::corrupt("bytes are left over"))
        }
    }

    pub(crate) fn note(&mut self, name: Name) {
        let Some(steps) = &mut self.steps else { return };
        let (names, name) = match name {
            Name::Transform(name) => (&mut steps.transforms, name),
            Name::Code(name) => (&mut steps.codes, name),
            Name::View(name) => return steps.view = steps.view.or(Some(name)),
            Name::None => return,
        };
        if !names.contains(&name) {
            names.push(name);
        }
    }

    /// Reads a part that is only a detail of the method around it, and notes none of its names.
    pub(crate) fn unnoted<R>(&mut self, read: impl FnOnce(&mut Self) -> R) -> R {
        let steps = self.steps.take();
        let result = read(self);
        self.steps = steps;
        result
    }

    /// A varint that counts something, and is at most `most`.
    pub(crate) fn count(&mut self, most: usize) -> Result<usize> {
        let count = usize::try_from(self.varint()?).ok().filter(|&count| count <= most);
        count.ok_or(Error::corrupt("a count is more than its block can hold"))
    }

    /// A varint that fits `T`.
    pub(crate) fn unsigned<T: Lane>(&mut self) -> Result<T> {
        fitted(self.varint()?)
    }

    /// What [`put_field`] wrote.
    pub(crate) fn field<T: Lane>(&mut self) -> Result<T> {
        self.unsigned().map(T::unzigzag)
    }
}

impl<'a> Deref for Payload<'a> {
    type Target = Cursor<'a>;

    fn deref(&self) -> &Cursor<'a> {
        &self.cursor
    }
}

impl DerefMut for Payload<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.cursor
    }
}

/// `value`, which came from a payload.
#[inline(always)]
pub(crate) fn fitted<T: Lane>(value: u64) -> Result<T> {
    if value <= T::MAX.into() { Ok(T::truncate(value)) } else { Err(TOO_WIDE) }
}

/// Appends an integer in few bytes if it is near zero, on either side.
pub(crate) fn put_field<T: Lane>(out: &mut Vec<u8>, value: T) {
    put_varint(out, value.zigzag().into());
}

pub(crate) fn field_len<T: Lane>(value: T) -> usize {
    varint_len(value.zigzag().into())
}

/// Appends what `write` writes, after its length.
pub(crate) fn put_counted(out: &mut Vec<u8>, write: impl FnOnce(&mut Vec<u8>)) {
    let start = out.len();
    write(out);
    let end = out.len();
    put_varint(out, (end - start) as u64);
    let prefix = out.len() - end;
    out[start..].rotate_right(prefix);
}

/// The name of the view as integers of `size` bytes.
pub(crate) fn view_of_ints(size: usize) -> Name {
    Name::View(["bytes", "16-bit", "32-bit", "64-bit"][size.ilog2() as usize])
}
