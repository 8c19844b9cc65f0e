//! The image payload.

use super::Result;
use super::arith::Model;
use super::input::Input;
use std::ops::RangeInclusive;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Name {
    Row { c: bool },
    Word { c: bool },
    Block { c: bool, owed: bool, d: bool },
    Change { i: isize },
    Pixel { neighbours: u16 },
    Parent { differing: [bool; 4] },
}

struct Image<'a> {
    model: Model<'a, Name>,
    width: isize,
    /// The pixels so far; the last row is the one being read.
    rows: Vec<Vec<bool>>,
}

pub(super) fn read(input: &mut Input, width: usize, height: usize) -> Result<Vec<Vec<bool>>> {
    let mut image = Image {
        model: Model::new(input.take_rest(), 127),
        width: width as isize,
        rows: Vec::new(),
    };
    for y in 0..height {
        image.rows.push(Vec::new());
        image.row(y as isize);
    }
    image.model.stream.finish()?;
    Ok(image.rows)
}

impl Image<'_> {
    fn at(&self, x: isize, y: isize) -> bool {
        match (x, y) {
            (_, ..0) => false,
            (..0, _) => self.at(0, y - 1),
            _ => self.rows[y as usize][x.min(self.width - 1) as usize],
        }
    }

    fn all(&self, mut columns: RangeInclusive<isize>, y: isize, c: bool) -> bool {
        columns.all(|x| self.at(x, y) == c)
    }

    /// Continues row `y` with `colour`, up to the column `end` or the row's end.
    fn fill(&mut self, end: isize, y: isize, colour: bool) {
        self.rows[y as usize].resize(end.min(self.width) as usize, colour);
    }

    fn row(&mut self, y: isize) {
        let c = self.at(-1, y);
        if self.all(0..=self.width - 1, y - 1, c) && !self.model.bit(Name::Row { c }) {
            return self.fill(self.width, y, c);
        }
        for x in (0..self.width).step_by(64) {
            self.word(x, y);
        }
    }

    fn word(&mut self, x: isize, y: isize) {
        let c = self.at(x - 1, y);
        let mut owed = self.all(x - 1..=x + 64, y - 1, c);
        if owed && !self.model.bit(Name::Word { c }) {
            return self.fill(x + 64, y, c);
        }
        for x in (x..self.width.min(x + 64)).step_by(8) {
            self.block(x, y, &mut owed);
        }
    }

    fn block(&mut self, x: isize, y: isize, owed: &mut bool) {
        let c = self.at(x - 1, y);
        let len = (self.width - x).min(8);
        let mut known = 0;
        if self.all(x - 1..=x + 8, y - 1, c) {
            let d = !self.all(x - 1..=x + 8, y - 2, c);
            if !self.model.bit(Name::Block { c, owed: *owed, d }) {
                return self.fill(x + len, y, c);
            }
            *owed = false;
            let change =
                (0..len - 1).find(|&i| self.model.bit(Name::Change { i })).unwrap_or(len - 1);
            known = change + 1;
            self.fill(x + change, y, c);
            self.fill(x + known, y, !c);
        }
        for x in x + known..x + len {
            self.pixel(x, y);
        }
    }

    fn pixel(&mut self, x: isize, y: isize) {
        let mut neighbours = 0;
        for (columns, y) in [(x - 2..=x + 2, y - 2), (x - 3..=x + 3, y - 1), (x - 4..=x - 1, y)] {
            for x in columns {
                neighbours = neighbours << 1 | u16::from(self.at(x, y));
            }
        }
        let left = self.at(x - 1, y);
        let differing = [(x, y - 2), (x - 1, y - 1), (x, y - 1), (x + 1, y - 1)]
            .map(|(x, y)| self.at(x, y) != left);
        let bit = self.model.bit_with_parent(
            Name::Pixel { neighbours },
            Name::Parent { differing },
            left,
        );
        self.rows[y as usize].push(bit);
    }
}
