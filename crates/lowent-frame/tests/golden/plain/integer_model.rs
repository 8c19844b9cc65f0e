//! The integer model of the arithmetic coder.

use super::arith::{Context, Model};
use super::input::Input;
use super::{Form, Result, narrow, require};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    Plain,
    Pairs,
    Signed,
}

/// The name of a context within its lane.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Name {
    Repeat { repeated: bool },
    Length { level: u32, trend: u8, node: u32 },
    Base { node: u32 },
    Escape { tree: u8, node: u32 },
    Leading { length: u32, node: u32 },
    Sign { before: [u64; 2], length: u32 },
}

type LaneModel<'a> = Model<'a, (usize, Name)>;

#[derive(Default)]
struct Lane {
    number: usize,
    last: u64,
    repeated: bool,
    mean: u32,
}

pub(super) fn read(input: &mut Input, n: usize, shape: Shape) -> Result<Vec<u64>> {
    input.met.insert((Form::Shape, shape as u8));
    let mut model = Model::new(input.take_rest(), 255);
    let mut lanes = [0, 1].map(|number| Lane { number, ..Lane::default() });
    let mut previous = 0;
    // For each of the last two values: 0 if it is zero, 1 if it is odd, and otherwise 2.
    let mut before = [0; 2];
    let mut values = Vec::new();
    for position in 0..n {
        let lane = &mut lanes[if shape == Shape::Pairs { position % 2 } else { 0 }];
        let m = lane.magnitude(&mut model, previous)?;
        let length = u64::BITS - m.leading_zeros();
        let c = 256 * length.min(15);
        lane.mean = if position < 2 { c } else { (3 * lane.mean + c) / 4 };
        lane.last = m;
        previous = length;

        let mut value = m;
        if shape == Shape::Signed && m != 0 {
            let s = model.bit((0, Name::Sign { before, length: length.min(4) }));
            value = narrow(2 * u128::from(m) - u128::from(s))?;
        }
        before = [before[1], if value == 0 { 0 } else { 2 - value % 2 }];
        values.push(value);
    }
    model.stream.finish()?;
    Ok(values)
}

impl Lane {
    fn magnitude(&mut self, model: &mut LaneModel, previous: u32) -> Result<u64> {
        if self.last >= 16 {
            self.repeated = model.bit((self.number, Name::Repeat { repeated: self.repeated }));
            if self.repeated {
                return Ok(self.last);
            }
        }
        let length = self.length(model, previous)?;
        if length < 2 {
            return Ok(length.into());
        }
        let depth = (length - 1).min(2);
        let leading = tree(depth, |node| {
            model.bit_starting_as((self.number, Name::Leading { length, node }), Context::even(8))
        });
        let others = length - 1 - depth;
        Ok(u64::from(1 << depth | leading) << others | model.stream.field(others))
    }

    fn length(&self, model: &mut LaneModel, previous: u32) -> Result<u32> {
        let level = self.mean / 256;
        let trend = match previous {
            0 => 0,
            _ if 256 * previous <= self.mean => 1,
            _ => 2,
        };
        let mut part = tree(4, |node| {
            let name = Name::Length { level, trend, node };
            model.bit_with_parent((self.number, name), (self.number, Name::Base { node }), false)
        });
        let mut length = part;
        for escape in 1..=4 {
            if part == 15 {
                part =
                    tree(4, |node| model.bit((self.number, Name::Escape { tree: escape, node })));
                length += part;
            }
        }
        require(length <= 64, "a length is above 64")?;
        Ok(length)
    }
}

pub(super) fn tree(depth: u32, mut bit_at: impl FnMut(u32) -> bool) -> u32 {
    (0..depth).fold(1, |node, _| 2 * node + u32::from(bit_at(node))) - (1 << depth)
}
