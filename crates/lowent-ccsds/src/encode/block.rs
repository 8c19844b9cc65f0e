//! A block of coded values in vector registers, and its body under each option.

use super::option::CodeOption;
use super::short_split::{self, MAX_SHORT_K};
use crate::params::Params;
use lowent_bits::Msb0;
use lowent_bits::internal::{Sink, put_codewords};
use lowent_kernels::Token;
use lowent_kernels::fearless_simd::{prelude::*, u32x16};

pub(super) struct Block<S: Token, const N: usize> {
    pub(super) simd: S,
    /// The values, with 0 in the place of a reference sample and after the block's end.
    pub(super) values: [u32x16<S>; N],
    /// All ones in the lanes before the block's end.
    inside: [u32x16<S>; N],
    /// J, or J − 1 beside a reference sample.
    pub(super) coded: u32,
    has_reference: bool,
}

impl<S: Token, const N: usize> Block<S, N> {
    /// Block `index` of a segment's `values`, which go on for a vector after the last block.
    #[inline(always)]
    pub(super) fn load(
        simd: S,
        params: &Params,
        values: &[u32],
        index: usize,
        reference: Option<u32>,
    ) -> Self {
        let zero = u32x16::splat(simd, 0);
        let has_reference = index == 0 && reference.is_some();
        let coded = params.block as u32 - u32::from(has_reference);
        let mut block = Self { simd, values: [zero; N], inside: [zero; N], coded, has_reference };
        let lanes = values[index * params.block..][..16 * N].as_chunks().0;
        for (vector, lanes) in lanes.iter().enumerate() {
            let places = u32x16::from_fn(simd, |lane| (16 * vector + lane) as u32);
            block.inside[vector] = places.simd_lt(params.block as u32).select(!zero, zero);
            block.values[vector] = u32x16::load_array_ref(simd, lanes) & block.inside[vector];
        }
        block
    }

    /// All ones in the lanes of `vector` that hold a coded value.
    #[inline(always)]
    fn coded_lanes(&self, vector: usize) -> u32x16<S> {
        if vector > 0 {
            return self.inside[vector];
        }
        let lane_zero = u32x16::from_fn(self.simd, |lane| if lane == 0 { u32::MAX } else { 0 });
        self.inside[0] & !(lane_zero & u32::from(self.has_reference).wrapping_neg())
    }

    /// For the second extension, the length γ + 1 of each pair's codeword in the lane of the pair's
    /// first value, and 0 elsewhere. The pair (a, b) has γ = (a + b)(a + b + 1) / 2 + b.
    #[inline(always)]
    pub(super) fn pair_lengths(&self, vector: usize) -> u32x16<S> {
        let firsts = u32x16::from_fn(self.simd, |lane| if lane % 2 == 0 { u32::MAX } else { 0 });
        let a = self.values[vector];
        let b = a.slide_within_blocks::<1>(a);
        let sum = a + b;
        (((sum * (sum + 1)) >> 1) + b + 1) & firsts & self.inside[vector]
    }

    /// Writes what follows the identifier and the reference sample.
    #[inline(always)]
    pub(super) fn write(&self, sink: &mut Sink<Msb0>, option: CodeOption, bits: u32) {
        if !S::IS_SCALAR
            && let CodeOption::Split(k @ ..=MAX_SHORT_K) = option
            && self.coded as usize == 16 * N
        {
            if !short_split::write_quotients(self.simd, sink, &self.values, k) {
                for &values in &self.values {
                    put_codewords::<S, false>(sink, u32x16::splat(self.simd, 1), (values >> k) + 1);
                }
            }
            return short_split::write_remainders(self.simd, sink, &self.values, k);
        }
        // Every option is fundamental sequence codewords, then fields of one width.
        let field_width = match option {
            CodeOption::Split(k) => k,
            CodeOption::SecondExtension => 0,
            CodeOption::Uncompressed => bits,
        };
        let [mut lengths, mut fields, mut widths] = [self.values; 3];
        if option != CodeOption::Uncompressed {
            for (vector, lengths) in lengths.iter_mut().enumerate() {
                *lengths = if option == CodeOption::SecondExtension {
                    self.pair_lengths(vector)
                } else {
                    ((*lengths >> field_width) + 1) & self.coded_lanes(vector)
                };
            }
            for &lengths in &lengths {
                put_codewords::<S, true>(sink, lengths.min(1), lengths);
            }
        }
        if field_width > 0 {
            for vector in 0..N {
                fields[vector] &= u32::MAX >> (32 - field_width);
                widths[vector] = self.coded_lanes(vector) & field_width;
            }
            for (&fields, &widths) in fields.iter().zip(&widths) {
                put_codewords::<S, false>(sink, fields, widths);
            }
        }
    }
}
