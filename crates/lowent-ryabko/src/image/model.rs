//! The image model: the paper's two stages, with learned probabilities.
//!
//! Where its surroundings have one colour, a row, a word of 64 pixels or a block of 8 costs one
//! decision, like K₀. If a block differs after all, its first other pixel is found as by Kᵢ. In
//! place of K̂, every remaining pixel is coded in the context of 16 neighbours.

use super::window::{Window, spread};
use alloc::boxed::Box;
use alloc::vec;
use lowent_arith::internal::Side;

type Context = lowent_arith::internal::Context<127>;

const NEIGHBOURHOODS: usize = 1 << 16;

/// The columns of a block in the rows of its [`Neighbours`], and the same with one more each side.
const BLOCK: u32 = 0xff00;
const BLOCK_AND_SIDES: u32 = BLOCK << 1 | BLOCK >> 1;

pub(super) struct Model {
    /// Whether a row differs from the plain one above, by colour.
    rows: [Context; 2],
    /// The same for a word.
    words: [Context; 2],
    /// The same for a block: by colour, by whether its word still owes a change, and by whether
    /// the row two up differs.
    blocks: [[[Context; 2]; 2]; 2],
    /// Whether the first change in a block is here, by place.
    first_changes: [Context; 8],
    pixels: Box<[Context; NEIGHBOURHOODS]>,
    /// Where `pixels` start from: four near neighbours, relative to the pixel on the left.
    parents: [Context; 16],
}

/// Pixels around the one that comes next.
struct Neighbours {
    /// Here and in the next two fields, bit 15 is the next pixel's column.
    two_up: u32,
    one_up: u32,
    /// What an encoder is about to code.
    ahead: u32,
    /// The row so far, its last pixel in bit 0.
    left: u64,
}

impl Neighbours {
    #[inline(always)]
    fn next_pixel(&self) -> bool {
        self.ahead >> 15 & 1 == 1
    }

    #[inline(always)]
    fn advance(&mut self, pixel: bool) {
        self.two_up <<= 1;
        self.one_up <<= 1;
        self.ahead <<= 1;
        self.left = self.left << 1 | u64::from(pixel);
    }
}

impl Model {
    pub(super) fn new() -> Self {
        let pixels = vec![Context::UNUSED; NEIGHBOURHOODS].try_into();
        Self {
            rows: [Context::NEW; 2],
            words: [Context::NEW; 2],
            blocks: [[[Context::NEW; 2]; 2]; 2],
            first_changes: [Context::NEW; 8],
            pixels: pixels.expect("the table has this length"),
            parents: [Context::NEW; 16],
        }
    }

    /// Codes `window.row`. A decoder overwrites it.
    #[inline(always)]
    pub(super) fn code_row(&mut self, side: &mut impl Side, window: &mut Window) {
        let Window { width, two_up, one_up, row } = window;
        let colour = row[0];
        let differs = |row: &[u64]| row[1..].iter().any(|&word| word != colour);
        if !differs(one_up) && !self.rows[colour as usize & 1].code(side, differs(row)) {
            return row.fill(colour);
        }
        let (mut left, mut remaining) = (colour, *width);
        let above = one_up.array_windows().zip(two_up.array_windows());
        for (word, (one_up, two_up)) in row[1..].iter_mut().zip(above) {
            let (colour, &[before, over, after]) = (spread(left), one_up);
            let plain =
                (spread(before) ^ colour) | (over ^ colour) | (spread(after >> 63) ^ colour) == 0;
            left = if plain && !self.words[colour as usize & 1].code(side, *word != colour) {
                colour
            } else {
                self.code_word(side, [two_up, one_up], [left, *word], remaining.min(64), plain)
            };
            *word = left;
            remaining = remaining.saturating_sub(64);
        }
        window.extend_right();
    }

    /// Codes the first `len` pixels of `word`, and returns them in their places.
    #[inline(always)]
    fn code_word(
        &mut self,
        side: &mut impl Side,
        above: [&[u64; 3]; 2],
        [mut left, word]: [u64; 2],
        len: usize,
        mut owes_change: bool,
    ) -> u64 {
        let with_margins = |&[before, over, after]: &[u64; 3]| {
            u128::from(before) << 120 | u128::from(over) << 56 | u128::from(after >> 8)
        };
        let (mut two_up, mut one_up) = (with_margins(above[0]), with_margins(above[1]));
        for x in (0..len).step_by(8) {
            let block_len = (len - x).min(8);
            let mut near = Neighbours {
                two_up: (two_up >> 104) as u32,
                one_up: (one_up >> 104) as u32,
                ahead: (word << x >> 48) as u32,
                left,
            };
            (two_up, one_up) = (two_up << 8, one_up << 8);
            let colour = spread(left);
            let differs = |pixels: u32, columns: u32| (pixels ^ colour as u32) & columns != 0;
            let mut coded = 0;
            if !differs(near.one_up, BLOCK_AND_SIDES) {
                let context = &mut self.blocks[colour as usize & 1][usize::from(owes_change)]
                    [usize::from(differs(near.two_up, BLOCK_AND_SIDES))];
                if !context.code(side, differs(near.ahead, BLOCK)) {
                    left = left << block_len | colour >> (64 - block_len);
                    continue;
                }
                owes_change = false;
                coded = self.code_first_change(side, &mut near, block_len);
            }
            for _ in coded..block_len {
                self.code_pixel(side, &mut near);
            }
            left = near.left;
        }
        left << (64 - len)
    }

    /// Codes a block up to its first pixel of the other colour, and returns how far that is.
    #[inline(always)]
    fn code_first_change(
        &mut self,
        side: &mut impl Side,
        near: &mut Neighbours,
        len: usize,
    ) -> usize {
        let colour = near.left & 1 == 1;
        let mut same = 0;
        while same + 1 < len && !self.first_changes[same].code(side, near.next_pixel() != colour) {
            near.advance(colour);
            same += 1;
        }
        near.advance(!colour);
        same + 1
    }

    #[inline(always)]
    fn code_pixel(&mut self, side: &mut impl Side, near: &mut Neighbours) {
        let (two_up, one_up, left) =
            (near.two_up as usize, near.one_up as usize, near.left as usize);
        let index = (two_up >> 13 & 0x1f) << 11 | (one_up >> 12 & 0x7f) << 4 | left & 0xf;
        let parents = &mut self.parents;
        let pixel = self.pixels[index].code_with_parent(side, near.next_pixel(), || {
            let nearest = (two_up >> 15 & 1) << 3 | one_up >> 14 & 7;
            (&mut parents[(nearest ^ spread(left as u64) as usize) & 0xf], left & 1 == 1)
        });
        near.advance(pixel);
    }
}
