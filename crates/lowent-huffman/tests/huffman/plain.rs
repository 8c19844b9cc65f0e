//! A slow coder that follows FORMAT.md, and takes one value at a time. It trusts its input.

use lowent_bits::{BitReader, BitWriter, Lsb0};
use lowent_kernels::Cursor;

const SEGMENT: usize = 1 << 18;

enum Node {
    Leaf { first: u64, width: u32 },
    Fork(Box<[Node; 2]>),
}

pub(crate) struct Plain {
    root: Node,
    /// The value of each number, if they differ.
    ranked: Option<Vec<u64>>,
}

/// The leaf that has no node yet.
struct NextLeaf<'a> {
    input: Cursor<'a>,
    head: Option<u8>,
    start: u64,
}

impl NextLeaf<'_> {
    fn node(&mut self, depth: u8) -> Node {
        let head = *self.head.get_or_insert_with(|| self.input.byte().unwrap());
        if head & 0x3f > depth {
            return Node::Fork(Box::new([self.node(depth + 1), self.node(depth + 1)]));
        }
        let [gap, span] = [0x40, 0x80]
            .map(|flag| if head & flag == 0 { 0 } else { self.input.varint().unwrap() + 1 });
        let first = self.start + gap;
        (self.head, self.start) = (None, (first + span).wrapping_add(1));
        Node::Leaf { first, width: 64 - span.leading_zeros() }
    }
}

impl Plain {
    pub(crate) fn new(model: &[u8]) -> Self {
        let mut leaves = NextLeaf { input: Cursor::new(&model[1..]), head: None, start: 0 };
        let root = leaves.node(0);
        let little_endian =
            |bytes: &[u8]| bytes.iter().rfold(0, |value, &byte| value << 8 | u64::from(byte));
        let mut by_ones = Vec::from_iter(0..256u64);
        by_ones.sort_by_key(|byte| byte.count_ones());
        let ranked = match model[0] {
            0 => None,
            9 => Some(by_ones),
            10 => Some(by_ones.iter().map(|byte| byte ^ 0xff).collect()),
            size => Some(leaves.input.rest().chunks(size.into()).map(little_endian).collect()),
        };
        Self { root, ranked }
    }

    pub(crate) fn encode(&self, values: &[u64]) -> Vec<u8> {
        let ranks: std::collections::HashMap<_, _> =
            self.ranked.iter().flatten().zip(0..).collect();
        let numbers = Vec::from_iter(values.iter().map(|value| *ranks.get(value).unwrap_or(value)));
        let mut writer = BitWriter::new();
        numbers.chunks(SEGMENT).for_each(|segment| self.root.write(segment, &mut writer));
        writer.finish()
    }

    pub(crate) fn decode(&self, bytes: &[u8], count: usize) -> Vec<u64> {
        let mut reader = BitReader::new(bytes);
        let segments = (0..count).step_by(SEGMENT).map(|start| SEGMENT.min(count - start));
        let numbers = segments.flat_map(|count| self.root.read(count, &mut reader));
        numbers
            .map(|number| self.ranked.as_ref().map_or(number, |ranked| ranked[number as usize]))
            .collect()
    }
}

impl Node {
    fn first(&self) -> u64 {
        match self {
            Self::Leaf { first, .. } => *first,
            Self::Fork(children) => children[0].first(),
        }
    }

    fn write(&self, numbers: &[u64], writer: &mut BitWriter<Lsb0>) {
        match self {
            Self::Leaf { first, width } => {
                numbers.iter().for_each(|number| writer.write_bits(number - first, *width));
                writer.align();
            }
            Self::Fork(children) => {
                let (mut parts, threshold) = ([Vec::new(), Vec::new()], children[1].first());
                for &number in numbers {
                    writer.write_bit(number >= threshold);
                    parts[usize::from(number >= threshold)].push(number);
                }
                writer.align();
                children.iter().zip(parts).for_each(|(child, part)| child.write(&part, writer));
            }
        }
    }

    fn read(&self, count: usize, reader: &mut BitReader<Lsb0>) -> Vec<u64> {
        let width = if let Self::Leaf { width, .. } = self { *width } else { 1 };
        let fields = Vec::from_iter((0..count).map(|_| reader.read_bits(width).unwrap()));
        reader.align();
        match self {
            Self::Leaf { first, .. } => fields.iter().map(|field| first + field).collect(),
            Self::Fork(children) => {
                let ones = fields.iter().sum::<u64>() as usize;
                let mut parts =
                    [children[0].read(count - ones, reader), children[1].read(ones, reader)]
                        .map(Vec::into_iter);
                fields.iter().map(|&bit| parts[bit as usize].next().unwrap()).collect()
            }
        }
    }
}
