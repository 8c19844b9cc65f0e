//! A slow decoder that follows `docs/format.md` and the pages it links to, and uses no other code.
//! It shows that those pages are enough, and is the second opinion on every file.

mod arith;
mod array;
mod bits;
mod bytes;
mod chains;
mod contexts;
mod copies;
mod floats;
mod frame;
mod image;
mod input;
mod integer_model;
mod integers;
mod label_model;
mod nesting;
mod outlines;
mod positions;
mod predictors;
mod ryabko;
mod sequence;
mod split;
mod tree;
mod tunstall;

use std::collections::BTreeSet;

/// The error is the rule that the data breaks.
pub(crate) type Result<T> = std::result::Result<T, &'static str>;

/// The forms that a decoder met, each with the byte that chose its method.
pub(crate) type Methods = BTreeSet<(Form, u8)>;

/// A place where the format offers a choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Form {
    Version,
    Kind,
    /// The kind of a frame that has an index.
    Index,
    /// The `order` of a list's index.
    Order,
    View,
    /// A segment's `literal`, with 2 for all above 1.
    Literal,
    Bits,
    BitmapPositions,
    SetPositions,
    List,
    Integers,
    Sequence,
    /// The number of sparse sequences around a sparse one.
    SparseDepth,
    /// 1 for a split layout with escapes.
    Split,
    /// 0 for the rule *spare*, 1 for *full*.
    TunstallRule,
    /// The `v` of a Ryabko-Sharova payload.
    RyabkoInverted,
    /// 0 for plain, 1 for pairs, 2 for signed.
    Shape,
    /// The ranking byte of a tree's model.
    Ranking,
    /// The method of the Bits in a tree's fork.
    Fork,
    /// A method with a part of no elements: 12, 13, 22, 27, 28 or 32 with k = 0, 29 or 30 with an
    /// empty stream, or 26 with a fork that none reach.
    Empty,
    /// The `s` of narrowed or scaled integers, or of a part of fields.
    Size,
    /// The bits in an index of method 16's palette.
    PaletteIndex,
    /// The type byte of an array.
    ElementType,
    /// The flags byte of an array.
    Flags,
    /// The choice of a run of outlines.
    Choice,
    /// The `z` of ordered floats, with 1 for all above 0.
    KeptBits,
    /// 1 for channels that differ in length.
    Uneven,
    /// The kind of a frame that has a chained block.
    Chain,
}

/// What a file decodes to.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Content {
    /// The name of each frame's kind.
    pub(crate) kinds: Vec<String>,
    /// The elements of all frames, as numbers.
    pub(crate) elements: Vec<i128>,
}

pub(crate) fn decode(file: &[u8]) -> Result<(Content, Methods)> {
    let mut input = input::Input::new(file);
    let mut content = Content::default();
    loop {
        frame::read(&mut input, &mut content)?;
        if input.rest.is_empty() {
            return Ok((content, input.met));
        }
    }
}

fn require(holds: bool, broken_rule: &'static str) -> Result<()> {
    if holds { Ok(()) } else { Err(broken_rule) }
}

fn narrow(value: u128) -> Result<u64> {
    u64::try_from(value).map_err(|_| "a number of 2^64 or more")
}

fn unzigzag(value: u64) -> i128 {
    let value = i128::from(value);
    if value % 2 == 0 { value / 2 } else { -(value + 1) / 2 }
}

/// The low `width` bits of `value`, read as two's complement.
fn signed(value: u64, width: u32) -> i128 {
    let value = i128::from(value);
    if value >> (width - 1) == 1 { value - (1 << width) } else { value }
}
