//! The ways to code a block, and the identifiers that start them.

use crate::params::{Params, REMAINDER_OF_SEGMENT};
use lowent_bits::Msb0;
use lowent_bits::internal::Sink;

/// The options for a block that is not all zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CodeOption {
    /// The split-sample option with this k. At k = 0 it is the fundamental sequence.
    Split(u32),
    SecondExtension,
    Uncompressed,
}

/// Writes the identifier of `option`, and the reference sample if there is one.
#[inline(always)]
pub(super) fn put_head(
    sink: &mut Sink<Msb0>,
    params: &Params,
    option: CodeOption,
    reference: Option<u32>,
) {
    let (id, width) = match option {
        CodeOption::Split(k) => (k + 1, params.id_bits),
        CodeOption::SecondExtension => (1, params.id_bits + 1),
        CodeOption::Uncompressed => (params.uncompressed_id(), params.id_bits),
    };
    sink.put(id.into(), width);
    put_reference(sink, params, reference);
}

/// Writes a run of `blocks` that are all zero.
#[inline(always)]
pub(super) fn put_zero_run(
    sink: &mut Sink<Msb0>,
    params: &Params,
    blocks: usize,
    ends_segment: bool,
    reference: Option<u32>,
) {
    sink.put(0, params.id_bits + 1);
    put_reference(sink, params, reference);
    sink.put_unary(match blocks as u64 {
        blocks @ ..=REMAINDER_OF_SEGMENT => blocks - 1,
        _ if ends_segment => REMAINDER_OF_SEGMENT,
        blocks => blocks,
    });
}

#[inline(always)]
fn put_reference(sink: &mut Sink<Msb0>, params: &Params, reference: Option<u32>) {
    if let Some(reference) = reference {
        sink.put(reference.into(), params.bits);
    }
}
