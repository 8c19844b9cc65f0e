//! Blocks of more than 64 samples, which are outside the standard, a value at a time.

use super::choice::Chooser;
use super::option::{CodeOption, put_head, put_zero_run};
use crate::params::Params;
use lowent_bits::Msb0;
use lowent_bits::internal::Sink;

/// `values` are whole blocks, with 0 in the place of the reference sample.
pub(super) fn write_segment(
    sink: &mut Sink<Msb0>,
    params: &Params,
    chooser: &mut Chooser,
    mut values: &[u32],
    mut reference: Option<u32>,
) {
    while !values.is_empty() {
        let reference = reference.take();
        let zero_blocks = values.iter().take_while(|&&value| value == 0).count() / params.block;
        let block;
        (block, values) = values.split_at(zero_blocks.max(1) * params.block);
        if zero_blocks > 0 {
            put_zero_run(sink, params, zero_blocks, values.is_empty(), reference);
            continue;
        }
        let coded = &block[usize::from(reference.is_some())..];
        let option = chooser.choose_plainly(coded, pair_codewords(block));
        put_head(sink, params, option, reference);
        match option {
            CodeOption::Split(k) => {
                coded.iter().for_each(|&value| sink.put_unary((value >> k).into()));
                coded.iter().for_each(|&value| sink.put((value % (1 << k)).into(), k));
            }
            CodeOption::SecondExtension => {
                pair_codewords(block).for_each(|gamma| sink.put_unary(gamma))
            }
            CodeOption::Uncompressed => {
                coded.iter().for_each(|&value| sink.put(value.into(), params.bits))
            }
        }
    }
}

/// The γ of each pair. Those too large to be chosen are capped.
fn pair_codewords(block: &[u32]) -> impl Iterator<Item = u64> {
    block.as_chunks().0.iter().map(|&[a, b]| {
        let sum = u64::from(a.saturating_add(b).min(u16::MAX.into()));
        sum * (sum + 1) / 2 + u64::from(b)
    })
}
