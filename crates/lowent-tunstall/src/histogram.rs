//! Counting bytes.

use alloc::vec::Vec;
use lowent_kernels::fearless_simd::{prelude::*, u8x64};
use lowent_kernels::{Token, dispatch};

/// The bytes that are counted at a time.
const CHUNK: usize = 8192;
/// The counters of one pass of compares. None can pass 255 in a chunk.
const COUNTERS: usize = 64;
/// Up to this many values, a pass of compares for each beats one pass of increments.
const FEW: usize = 8;

/// How often each value occurs in `bytes`. Fastest when few values do.
///
/// While few values have been seen, each is counted in a chunk by vector compares. If those counts do
/// not add up to the chunk, it holds a new value, and is counted again byte by byte.
pub fn histogram(bytes: &[u8]) -> [u64; 256] {
    let mut counts = [0; 256];
    let mut seen = Vec::new();
    let mut chunks = bytes.chunks(CHUNK);
    while seen.len() <= FEW
        && let Some(chunk) = chunks.next()
    {
        let mut found = [0; FEW];
        dispatch!(simd => for (count, &value) in found.iter_mut().zip(&seen) {
            *count = count_value(simd, chunk, value);
        });
        if found.iter().sum::<usize>() == chunk.len() {
            for (count, &value) in found.into_iter().zip(&seen) {
                counts[usize::from(value)] += count as u64;
            }
        } else {
            count_each(chunk, &mut counts);
            seen = (0..=u8::MAX).filter(|&value| counts[usize::from(value)] > 0).collect();
        }
    }
    chunks.for_each(|chunk| count_each(chunk, &mut counts));
    counts
}

/// How often `value` occurs in `chunk`. Each lane counts the matches in its own column, and the lanes
/// are added up once at the end.
#[inline(always)]
fn count_value<S: Token>(simd: S, chunk: &[u8], value: u8) -> usize {
    let (rows, rest) = chunk.as_chunks::<COUNTERS>();
    let mut counters = u8x64::splat(simd, 0);
    for row in rows {
        let equal = u8x64::load_array_ref(simd, row).simd_eq(value);
        // 255 is −1, and what a compare gives anyway.
        counters -= equal.select(u8x64::splat(simd, u8::MAX), u8x64::splat(simd, 0));
    }
    let in_rows: u16 = counters.to_array().iter().map(|&counter| u16::from(counter)).sum();
    usize::from(in_rows) + rest.iter().filter(|&&byte| byte == value).count()
}

/// Four tables in turn, so that equal neighbours do not wait for each other's increment.
fn count_each(chunk: &[u8], counts: &mut [u64; 256]) {
    let mut tables = [[0u32; 256]; 4];
    let (fours, rest) = chunk.as_chunks::<4>();
    for four in fours {
        for (table, &byte) in tables.iter_mut().zip(four) {
            table[usize::from(byte)] += 1;
        }
    }
    rest.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
    for (value, count) in counts.iter_mut().enumerate() {
        *count += u64::from(tables.iter().map(|table| table[value]).sum::<u32>());
    }
}
