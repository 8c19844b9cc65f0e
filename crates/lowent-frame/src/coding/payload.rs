//! Reading a payload's fields, and noting how it was coded.

use crate::container::Block;
use lowent_bits::internal::{Cursor, put_varint};
use lowent_bits::{Error, Result};
use std::ops::{Deref, DerefMut};

pub(super) const UNKNOWN_METHOD: Error =
    Error::corrupt("a method byte is unknown, or not allowed where it stands");

/// One thing that was done to a block's data: the transforms, then the codes.
#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    Scaled,
    Palette,
    Differences,
    SecondDifferences,
    Sparse,
    Gaps,
    Runs,
    Stored,
    Constant,
    Golomb,
    PartitionedGolomb,
    ExpGolomb,
    Tunstall,
    Ryabko,
    ImageModel,
    Arithmetic,
}

const NAMES: [&str; 16] = [
    "scaled",
    "palette",
    "differences",
    "second-differences",
    "sparse",
    "gaps",
    "runs",
    "stored",
    "constant",
    "golomb",
    "partitioned-golomb",
    "exp-golomb",
    "tunstall",
    "ryabko",
    "image-model",
    "arithmetic",
];

/// How a block was coded.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Steps {
    pub(crate) view: &'static str,
    seen: u32,
}

impl Steps {
    pub(crate) fn transforms(self) -> Vec<&'static str> {
        self.names(0..Step::Stored as usize)
    }

    pub(crate) fn codecs(self) -> Vec<&'static str> {
        self.names(Step::Stored as usize..NAMES.len())
    }

    fn names(self, steps: std::ops::Range<usize>) -> Vec<&'static str> {
        steps.filter(|step| self.seen >> step & 1 == 1).map(|step| NAMES[step]).collect()
    }
}

#[derive(Debug)]
pub(super) struct Payload<'a> {
    cursor: Cursor<'a>,
    pub(super) steps: Steps,
}

impl Payload<'_> {
    pub(super) fn note(&mut self, step: Step) {
        self.steps.seen |= 1 << step as u32;
    }

    /// A varint that counts something, and is at most `most`.
    pub(super) fn count(&mut self, most: usize) -> Result<usize> {
        let count = usize::try_from(self.varint()?).ok().filter(|&count| count <= most);
        count.ok_or(Error::corrupt("a count is more than its block can hold"))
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

/// Lets `read` take the payload of `block`, which it must use up. An empty block has none.
pub(super) fn read(
    block: &Block<&[u8]>,
    read: impl FnOnce(&mut Payload) -> Result<()>,
) -> crate::Result<Steps> {
    let mut payload =
        Payload { cursor: Cursor::new(block.payload), steps: Steps { view: "empty", seen: 0 } };
    let mut result = if block.count == 0 { Ok(()) } else { read(&mut payload) };
    if result.is_ok() && !payload.rest().is_empty() {
        result = Err(Error::corrupt("bytes are left over"));
    }
    // The checksum has passed, so nothing was cut off: whatever the codec calls it, it is corrupt.
    let fault = |error: Error| {
        crate::Error::corrupt(format_args!("in block {}, {}", block.place.number, error.reason()))
    };
    result.map(|()| payload.steps).map_err(fault)
}

/// Appends what `write` writes, after its length.
pub(super) fn put_counted(out: &mut Vec<u8>, write: impl FnOnce(&mut Vec<u8>)) {
    let start = out.len();
    write(out);
    let end = out.len();
    put_varint(out, (end - start) as u64);
    let prefix = out.len() - end;
    out[start..].rotate_right(prefix);
}
