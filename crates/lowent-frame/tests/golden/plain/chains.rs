//! Blocks that hold their differences from the slice before.

use super::array::Array;
use super::integers::wrap;
use super::{Result, require, signed};

/// The first byte of a chained block's payload.
pub(super) const MARK: u8 = 255;

/// What a frame with flag 8 has given so far.
pub(super) struct Chains {
    array: Array,
    /// The bytes of a slice.
    slice: usize,
    /// The frame's content in bytes.
    content: Vec<u8>,
    blocks: Vec<Block>,
}

struct Block {
    start: usize,
    end: usize,
    /// The length of the chain that the block ends.
    chain: usize,
}

impl Chains {
    /// Gives `None` for an array without flag 8.
    pub(super) fn new(array: Array) -> Option<Self> {
        let slice = array.slice? * array.size;
        Some(Self { array, slice, content: Vec::new(), blocks: Vec::new() })
    }

    /// Takes the bytes that the next block's form gave, and gives them finished.
    pub(super) fn bytes(&mut self, form: &[u8], is_chained: bool) -> Result<&[u8]> {
        let (start, end) = (self.content.len(), self.content.len() + form.len());
        let chain = if is_chained { self.source(start, form.len())?.chain + 1 } else { 1 };
        require(chain <= 32, "a chain is too long")?;
        self.blocks.push(Block { start, end, chain });
        self.content.extend(form);
        if is_chained {
            (start..end).step_by(self.array.size).for_each(|at| self.finish(at));
        }
        Ok(&self.content[start..])
    }

    /// Does the same for the elements of kind 16.
    pub(super) fn elements(&mut self, form: &[i128], is_chained: bool) -> Result<Vec<i128>> {
        let array = self.array;
        let width = 8 * array.size as u32;
        let form: Vec<u8> = form.iter().flat_map(|&x| store(array, wrap(x, width))).collect();
        let values = self.bytes(&form, is_chained)?.chunks(array.size).map(|x| load(array, x));
        Ok(values.map(|x| if array.letter == 'i' { signed(x, width) } else { x.into() }).collect())
    }

    /// The source of a chained block that starts at byte `p` and has `m` bytes.
    fn source(&self, p: usize, m: usize) -> Result<&Block> {
        require(m.is_multiple_of(self.array.size), "a chained block ends inside an element")?;
        let start = p.checked_sub(self.slice).ok_or("a chained block has no slice before it")?;
        let end = start + m.min(self.slice);
        let found = self.blocks.iter().position(|block| block.start <= start && block.end == end);
        let source = found.ok_or("a chained block does not need the last bytes of one block")?;
        require(self.blocks.len() - source <= 16, "a source is too far back")?;
        Ok(&self.blocks[source])
    }

    /// Adds the element of the slice before to the one that starts at byte `at`.
    fn finish(&mut self, at: usize) {
        let Array { letter, size, .. } = self.array;
        let [a, b] = [at, at - self.slice].map(|at| load(self.array, &self.content[at..at + size]));
        let sum = if letter == 'b' { a ^ b } else { a.wrapping_add(b) };
        self.content[at..at + size].copy_from_slice(&store(self.array, sum));
    }
}

fn load(array: Array, bytes: &[u8]) -> u64 {
    let push = |value, &byte| value << 8 | u64::from(byte);
    if array.big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rfold(0, push) }
}

/// The low bytes of `value`, as an element.
fn store(array: Array, value: u64) -> Vec<u8> {
    if array.big_endian {
        value.to_be_bytes()[8 - array.size..].to_vec()
    } else {
        value.to_le_bytes()[..array.size].to_vec()
    }
}
