//! An adaptive model of integers: bit length in the context of recent lengths, then the bits.

use lowent_arith::internal::{Side, finish_payload};
use lowent_arith::{Decoder, Encoder, Error, Result};
use lowent_kernels::bit_length;

type Context = lowent_arith::internal::Context<255>;

/// A binary tree over 16 symbols, rooted at index 1.
type Tree = [Context; 16];

/// The symbol that sends a length on to the next tree, less this much.
const ESCAPE: u32 = 15;

/// Below this, a length and two bits spell a value or nearly so, and a repeat needs no flag.
const MIN_REPEAT: u64 = 16;

/// What a sequence of integers stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Values of one kind: gaps, run lengths, small counts.
    Plain,
    /// Values of two kinds in turn, such as runs of zeros and of ones.
    Pairs,
    /// Zigzagged residuals.
    Signed,
}

/// Appends the payload for `values`.
pub fn encode_ints(values: &[u64], shape: Shape, out: &mut Vec<u8>) {
    let mut encoder = Encoder::appending(core::mem::take(out));
    let mut model = Model::new(shape);
    for (index, &value) in values.iter().enumerate() {
        model.code(&mut encoder, index, value).expect("every u64 has a code");
    }
    *out = encoder.finish();
}

/// Fills `values` from the whole of `payload`.
pub fn decode_ints(payload: &[u8], shape: Shape, values: &mut [u64]) -> Result<()> {
    let mut decoder = Decoder::new(payload);
    let mut model = Model::new(shape);
    for (index, value) in values.iter_mut().enumerate() {
        *value = model
            .code(&mut decoder, index, 0)
            .ok_or_else(|| Error::corrupt("an integer has more than 64 bits").at(index as u64))?;
    }
    finish_payload(decoder)
}

struct Model {
    shape: Shape,
    lanes: [Lane; 2],
    /// The bit length of the last magnitude, in whichever lane.
    last_length: u32,
    /// The last two signs as base-4 digits: 0 for zero, 1 for plus, 2 for minus.
    last_signs: usize,
    signs: [[Context; 4]; 16],
}

impl Model {
    fn new(shape: Shape) -> Self {
        let signs = [[Context::NEW; 4]; 16];
        Self { shape, lanes: [Lane::NEW; 2], last_length: 0, last_signs: 0, signs }
    }

    /// Codes the value at `index`. `None` if a decoder finds one that no `u64` holds.
    #[inline(always)]
    fn code(&mut self, side: &mut impl Side, index: usize, value: u64) -> Option<u64> {
        let signed = self.shape == Shape::Signed;
        let lane = &mut self.lanes[index & usize::from(self.shape == Shape::Pairs)];
        let magnitude = if signed { value.div_ceil(2) } else { value };
        let (magnitude, length) = lane.code(side, magnitude, self.last_length)?;
        lane.remember(magnitude, length, index < 2);
        self.last_length = length;
        if !signed {
            return Some(magnitude);
        }
        let negative = length > 0
            && self.signs[self.last_signs % 16][length.min(4) as usize - 1]
                .code(side, value % 2 == 1);
        self.last_signs = self.last_signs << 2 | (usize::from(length > 0) + usize::from(negative));
        u64::try_from(2 * u128::from(magnitude) - u128::from(negative)).ok()
    }
}

/// What has been learned about one kind of magnitude.
struct Lane {
    last: u64,
    repeated: bool,
    /// A running mean of the bit lengths, each capped at 15, in 256ths.
    mean: u32,
    /// By whether the last flag was set.
    repeats: [Context; 2],
    /// By the mean, and by where the last length lies against it.
    lengths: [[Tree; 3]; 16],
    /// The parent of `lengths`, and then a tree for each escape.
    base_lengths: [Tree; 5],
    /// For each length, a tree over the two bits after the leading one.
    leading: [[Context; 4]; 65],
}

impl Lane {
    const NEW: Self = Self {
        last: 0,
        repeated: false,
        mean: 0,
        repeats: [Context::NEW; 2],
        lengths: [[[Context::UNUSED; 16]; 3]; 16],
        base_lengths: [[Context::NEW; 16]; 5],
        leading: [[Context::even(8); 4]; 65],
    };

    /// Codes a magnitude, and returns it with its bit length.
    #[inline(always)]
    fn code(&mut self, side: &mut impl Side, value: u64, last_length: u32) -> Option<(u64, u32)> {
        if self.last >= MIN_REPEAT {
            self.repeated = self.repeats[usize::from(self.repeated)].code(side, value == self.last);
            if self.repeated {
                return Some((self.last, bit_length(self.last)));
            }
        }
        let length = self.code_length(side, bit_length(value), last_length);
        let tree = self.leading.get_mut(length as usize)?;
        if length < 2 {
            return Some((length.into(), length));
        }
        let second = tree[1].code(side, value >> (length - 2) & 1 == 1);
        let top = 2 + usize::from(second);
        let Some(rest) = length.checked_sub(3) else { return Some((top as u64, length)) };
        let top = 2 * top as u64 + u64::from(tree[top].code(side, value >> rest & 1 == 1));
        Some((top << rest | side.field(value, rest), length))
    }

    #[inline(always)]
    fn code_length(&mut self, side: &mut impl Side, length: u32, last_length: u32) -> u32 {
        let trend = usize::from(last_length > 0) + usize::from(last_length << 8 > self.mean);
        let tree = &mut self.lengths[(self.mean >> 8) as usize % 16][trend];
        let [parents, escapes @ ..] = &mut self.base_lengths;
        let mut coded = code_symbol(
            length,
            #[inline(always)]
            |node, bit| tree[node].code_with_parent(side, bit, || (&mut parents[node], false)),
        );
        let mut escaped = ESCAPE;
        for tree in escapes {
            if coded < escaped {
                break;
            }
            coded += code_symbol(
                length.saturating_sub(escaped),
                #[inline(always)]
                |node, bit| tree[node].code(side, bit),
            );
            escaped += ESCAPE;
        }
        coded
    }

    #[inline(always)]
    fn remember(&mut self, value: u64, length: u32, restart: bool) {
        let length = length.min(ESCAPE) << 8;
        self.mean = if restart { length } else { (3 * self.mean + length) / 4 };
        self.last = value;
    }
}

/// Codes `value`, capped at [`ESCAPE`], as a path through a [`Tree`].
#[inline(always)]
fn code_symbol(value: u32, mut code: impl FnMut(usize, bool) -> bool) -> u32 {
    let mut node = 1;
    for shift in [3, 2, 1, 0] {
        node = 2 * node + usize::from(code(node % 16, value.min(ESCAPE) >> shift & 1 == 1));
    }
    node as u32 - 16
}
