//! The tree of bitmaps: its model, and the streams of its nodes.

use super::input::Input;
use super::{Form, Result, bits, narrow, require};
use std::collections::BTreeSet;

/// Reads a model and `n` bytes in its code, as method 8 of Bits has them.
pub(super) fn bytes(input: &mut Input, n: usize) -> Result<Vec<u8>> {
    let model = Model::read(input, 8)?;
    let mut bytes = Vec::new();
    while bytes.len() < n {
        let values = model.segment(input, (n - bytes.len()).min(1 << 18), stored_bitmap)?;
        bytes.extend(values.into_iter().map(|value| value as u8));
    }
    Ok(bytes)
}

/// Reads a model of values below 2^`width` and `n` of them, as method 26 of Sequence has them.
pub(super) fn sequence(input: &mut Input, n: usize, width: u32) -> Result<Vec<u64>> {
    require(!input.in_fork, "a tree inside a fork")?;
    Model::read(input, width)?.segment(input, n, coded_bitmap)
}

/// A way to read the bitmap of a fork that so many values reach.
type Bitmap = fn(&mut Input, usize) -> Result<Vec<bool>>;

fn stored_bitmap(input: &mut Input, c: usize) -> Result<Vec<bool>> {
    input.padded(|bits| (0..c).map(|_| Ok(bits.field(1)? == 1)).collect())
}

fn coded_bitmap(input: &mut Input, c: usize) -> Result<Vec<bool>> {
    if c == 0 {
        input.met.insert((Form::Empty, 26));
        return Ok(Vec::new());
    }
    input.met.extend(input.rest.first().map(|&method| (Form::Fork, method)));
    input.in_fork = true;
    let bitmap = bits::read(input, c, None);
    input.in_fork = false;
    bitmap
}

struct Model {
    root: Node,
    /// The value of each number, unless they stand for themselves.
    ranked: Option<Vec<u64>>,
}

impl Model {
    fn read(input: &mut Input, width: u32) -> Result<Self> {
        let ranking = input.method(Form::Ranking)?;
        require(ranking <= 10, "an unknown ranking")?;
        let mut leaves = Leaves { count: 0, end: 0, may_have_gaps: ranking == 0 };
        let leaf = leaves.next(input)?;
        let root = Node::read(input, &mut leaves, leaf, 0)?;
        let k = leaves.end;
        let ranked = match ranking {
            0 => None,
            1..=8 => Some(listed(input, k, ranking.into())?),
            _ => {
                require(k == 256, "a ranking of bytes has not 256 numbers")?;
                let mut bytes: Vec<u64> = (0..256).collect();
                bytes.sort_by_key(|&byte| (byte.count_ones(), byte));
                Some(
                    bytes
                        .iter()
                        .map(|&byte| if ranking == 9 { byte } else { 255 - byte })
                        .collect(),
                )
            }
        };
        let most = ranked.iter().flatten().max().map_or(k - 1, |&most| most.into());
        require(most < 1 << width, "a model can give too wide a value")?;
        Ok(Self { root, ranked })
    }

    fn segment(&self, input: &mut Input, n: usize, bitmap: Bitmap) -> Result<Vec<u64>> {
        let value = |number| self.ranked.as_ref().map_or(number, |ranked| ranked[number as usize]);
        Ok(self.root.numbers(input, n, bitmap)?.into_iter().map(value).collect())
    }
}

fn listed(input: &mut Input, k: u128, size: usize) -> Result<Vec<u64>> {
    require(k <= 65_536, "too many listed values")?;
    let values = (0..k).map(|_| input.little_endian(size)).collect::<Result<Vec<_>>>()?;
    require(BTreeSet::from_iter(&values).len() == values.len(), "a value is listed twice")?;
    Ok(values)
}

struct Leaf {
    depth: u8,
    first: u64,
    span: u64,
}

/// The leaves read so far.
struct Leaves {
    count: usize,
    /// The number after the last of them.
    end: u128,
    may_have_gaps: bool,
}

impl Leaves {
    fn next(&mut self, input: &mut Input) -> Result<Leaf> {
        self.count += 1;
        require(self.count <= 256, "too many leaves")?;
        let head = input.byte()?;
        require(head & 0x3f <= 24, "a leaf is too deep")?;
        let gap = if head & 0x40 != 0 { u128::from(input.varint()?) + 1 } else { 0 };
        let span = if head & 0x80 != 0 { u128::from(input.varint()?) + 1 } else { 0 };
        require(gap == 0 || self.may_have_gaps, "a gap in a ranked model")?;
        let (first, last) = (narrow(self.end + gap)?, narrow(self.end + gap + span)?);
        self.end = u128::from(last) + 1;
        Ok(Leaf { depth: head & 0x3f, first, span: last - first })
    }
}

enum Node {
    Leaf(Leaf),
    Fork(Box<[Node; 2]>),
}

impl Node {
    /// Reads a node at `depth`, where `leaf` is the next leaf that has no node yet.
    fn read(input: &mut Input, leaves: &mut Leaves, leaf: Leaf, depth: u8) -> Result<Self> {
        require(leaf.depth >= depth, "a leaf is too shallow")?;
        if leaf.depth == depth {
            return Ok(Node::Leaf(leaf));
        }
        let lower = Node::read(input, leaves, leaf, depth + 1)?;
        let leaf = leaves.next(input)?;
        Ok(Node::Fork(Box::new([lower, Node::read(input, leaves, leaf, depth + 1)?])))
    }

    /// Reads the streams of this node, which `c` values reach, and of those below it.
    fn numbers(&self, input: &mut Input, c: usize, bitmap: Bitmap) -> Result<Vec<u64>> {
        match self {
            Node::Leaf(Leaf { first, span, .. }) => input.padded(|bits| {
                let number = |_| {
                    let field = bits.field(64 - span.leading_zeros())? as u64;
                    require(field <= *span, "a field is past its leaf")?;
                    Ok(first + field)
                };
                (0..c).map(number).collect()
            }),
            Node::Fork(children) => {
                let bits = bitmap(input, c)?;
                let ones = bits.iter().filter(|&&bit| bit).count();
                let lower = children[0].numbers(input, c - ones, bitmap)?;
                let upper = children[1].numbers(input, ones, bitmap)?;
                let mut sides = [lower.into_iter(), upper.into_iter()];
                Ok(bits.into_iter().filter_map(|bit| sides[usize::from(bit)].next()).collect())
            }
        }
    }
}
