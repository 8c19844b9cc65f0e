//! An adaptive model of label images, whose values have no order and mostly repeat a neighbour.
//!
//! A pixel is compared with the labels around it in turn. Each comparison is coded in the context
//! of which neighbours have that label. A label that no neighbour has is spelt out.

use lowent_arith::internal::{Side, finish_payload};
use lowent_arith::{Decoder, Encoder, Result};
use lowent_kernels::bit_length;

type Context = lowent_arith::internal::Context<255>;

const NEIGHBOURS: usize = 13;
/// The neighbours that make a coarse context, from which a fine one starts.
const NEAREST: usize = 6;
/// Up to so many labels are classes, each with habits of its own.
const MAX_CLASSES: usize = 16;

/// How the labels lie.
#[derive(Clone, Copy, Debug)]
pub struct LabelGrid {
    /// How many different ones there are, from 1 to 256.
    pub labels: usize,
    /// The pixels of a row: at least 1.
    pub width: usize,
    /// The pixels of a slice of a volume: at least 1.
    pub slice: usize,
}

/// Appends the payload for `pixels`, each of which is below `grid.labels`.
pub fn encode_labels(pixels: &[u8], grid: LabelGrid, out: &mut Vec<u8>) {
    let (mut encoder, mut model) = (Encoder::appending(core::mem::take(out)), Model::new(grid));
    for (at, &pixel) in pixels.iter().enumerate() {
        model.code(&mut encoder, &pixels[..at], pixel);
    }
    *out = encoder.finish();
}

/// Fills `pixels` from the whole of `payload`. They may be any bytes, whatever `grid.labels` is.
pub fn decode_labels(payload: &[u8], grid: LabelGrid, pixels: &mut [u8]) -> Result<()> {
    let (mut decoder, mut model) = (Decoder::new(payload), Model::new(grid));
    for at in 0..pixels.len() {
        pixels[at] = model.code(&mut decoder, &pixels[..at], 0);
    }
    finish_payload(decoder)
}

struct Model {
    lags: [usize; NEIGHBOURS],
    classes: usize,
    label_bits: u32,
    /// By whether it is the first comparison, the class, and the neighbours that have the label.
    comparisons: Vec<Context>,
    coarse_comparisons: [[Context; 1 << NEAREST]; 2],
    /// A binary tree over the labels for each class on the left.
    spellings: Vec<[Context; 256]>,
}

impl Model {
    fn new(LabelGrid { labels, width, slice }: LabelGrid) -> Self {
        let (up, two_up) = (width, 2 * width);
        let lags = [
            1,
            up,
            up - 1,
            up + 1,
            2,
            slice,
            two_up,
            up.saturating_sub(2),
            up + 2,
            two_up - 1,
            two_up + 1,
            slice - 1,
            slice.saturating_sub(width),
        ];
        let classes = if labels <= MAX_CLASSES { MAX_CLASSES } else { 1 };
        Self {
            lags: lags.map(|lag| lag.max(1)),
            classes,
            label_bits: bit_length(labels as u64 - 1),
            comparisons: vec![Context::UNUSED; (2 * classes) << NEIGHBOURS],
            coarse_comparisons: [[Context::NEW; 1 << NEAREST]; 2],
            spellings: vec![[Context::NEW; 256]; classes],
        }
    }

    /// Codes the pixel that follows `past`.
    #[inline(always)]
    fn code(&mut self, side: &mut impl Side, past: &[u8], pixel: u8) -> u8 {
        let around = self.lags.map(|lag| past.len().checked_sub(lag).map_or(0, |at| past[at]));
        let mut untried = (1usize << NEIGHBOURS) - 1;
        while untried != 0 {
            let first = untried.trailing_zeros() as usize;
            let (label, is_later) = (around[first], usize::from(first > 0));
            let having = (0..NEIGHBOURS)
                .fold(0, |having, at| having | usize::from(around[at] == label) << at);
            let class = is_later * self.classes + usize::from(label) % self.classes;
            let coarse = &mut self.coarse_comparisons[is_later][having % (1 << NEAREST)];
            if self.comparisons[class << NEIGHBOURS | having].code_with_parent(
                side,
                pixel == label,
                || (coarse, false),
            ) {
                return label;
            }
            untried &= !having;
        }
        let (tree, mut node) = (&mut self.spellings[usize::from(around[0]) % self.classes], 1);
        for place in (0..self.label_bits).rev() {
            node = 2 * node + usize::from(tree[node].code(side, pixel >> place & 1 == 1));
        }
        (node - (1 << self.label_bits)) as u8
    }
}
