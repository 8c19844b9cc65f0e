//! Merging two increasing lists, with their repeats.

use crate::room::List;
use core::hint::select_unpredictable;
use lowent_kernels::Token;
use lowent_kernels::fearless_simd::{prelude::*, u16x8};

/// Where one list is this many times as long as the other, copying stretches of it beats merging.
const LOPSIDED: usize = 32;

/// Writes the values of `a` and `b` in order.
#[inline(always)]
pub(crate) fn merge<'a, S: Token>(simd: S, a: &mut List<'a>, b: &mut List<'a>, out: &mut List) {
    out.len = a.len + b.len;
    let (short, long) = if a.len <= b.len { (a, b) } else { (b, a) };
    if S::IS_SCALAR || short.len * LOPSIDED <= long.len {
        return insert(short, long, out);
    }
    // The greatest value sorts last, so what pads the lists ends up past the end of `out`.
    let (mut short, mut long) = (Blocks::new(short), Blocks::new(long));
    let blocks = out.len.div_ceil(8);
    let mut carried = u16x8::load_array_ref(simd, next_block(&mut short, &mut long));
    for out in &mut out.room.as_chunks_mut().0[..blocks] {
        let block = u16x8::load_array_ref(simd, next_block(&mut short, &mut long));
        let lower;
        (lower, carried) = merge_eights(carried, block);
        lower.store_array(out);
    }
}

/// A list in blocks of eight, followed by a block of the greatest value.
struct Blocks<'a> {
    blocks: &'a [[u16; 8]],
    next: usize,
}

impl<'a> Blocks<'a> {
    #[inline(always)]
    fn new(list: &'a mut List) -> Self {
        list.room[list.len..][..16].fill(u16::MAX);
        Self { blocks: &list.room.as_chunks().0[..=list.len.div_ceil(8)], next: 0 }
    }

    #[inline(always)]
    fn peek(&self) -> &'a [u16; 8] {
        self.blocks.get(self.next).unwrap_or(&[u16::MAX; 8])
    }
}

/// Takes the block that starts lower.
#[inline(always)]
fn next_block<'a>(a: &mut Blocks<'a>, b: &mut Blocks<'a>) -> &'a [u16; 8] {
    let (of_a, of_b) = (a.peek(), b.peek());
    let takes_a = of_a[0] <= of_b[0];
    a.next += usize::from(takes_a);
    b.next += usize::from(!takes_a);
    select_unpredictable(takes_a, of_a, of_b)
}

/// The lower and the upper eight, each in order. This is Batcher's bitonic merge, in which a perfect
/// shuffle brings together the pairs that each round compares.
#[inline(always)]
fn merge_eights<S: Token>(mut a: u16x8<S>, b: u16x8<S>) -> (u16x8<S>, u16x8<S>) {
    let mut b = b.reverse();
    for _ in 0..4 {
        (a, b) = a.min(b).interleave(a.max(b));
    }
    (a, b)
}

fn insert(short: &[u16], mut long: &[u16], mut out: &mut [u16]) {
    for &value in short {
        let below = super::sorted::gallop(long.len(), |index| long[index] < value);
        out[..below].copy_from_slice(&long[..below]);
        out[below] = value;
        (long, out) = (&long[below..], &mut out[below + 1..]);
    }
    out.copy_from_slice(long);
}
