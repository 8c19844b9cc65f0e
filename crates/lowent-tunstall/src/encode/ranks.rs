//! The encoder's view of its input: each symbol's rank in 1, 2, 4 or 8 bits, packed as `Msb0`.

use alloc::vec::Vec;
use lowent_kernels::dispatch;

/// The symbols that are ranked at a time.
const CHUNK: usize = 1024;
/// The most symbols that are ranked by vector compares. More take a table.
const FEW: usize = 4;

/// The bits of a packed rank, for an alphabet of `symbols`.
pub(super) fn rank_bits(symbols: usize) -> usize {
    ((symbols - 1).ilog2() as usize + 1).next_power_of_two()
}

/// Replaces `packed` with the ranks of `input`. Fails with the offset of a byte not in `symbols`.
///
/// A chunk is first turned into one rank a byte, and neighbouring ranks are then joined by a
/// multiplication. Neither loop has a branch, so a stray byte is only noted, and looked for afterwards.
pub(super) fn pack_ranks(symbols: &[u8], input: &[u8], packed: &mut Vec<u8>) -> Result<(), usize> {
    let bits = rank_bits(symbols.len());
    packed.resize(input.len().div_ceil(CHUNK) * CHUNK * bits / 8, 0);
    let mut table = [u16::MAX; 256];
    for (rank, &symbol) in symbols.iter().enumerate() {
        table[usize::from(symbol)] = rank as u16;
    }
    let mut ranks = [0; CHUNK];
    let mut known = true;
    dispatch!(_ => for (chunk, out) in input.chunks(CHUNK).zip(packed.chunks_exact_mut(CHUNK * bits / 8)) {
        known &= if symbols.len() <= FEW {
            rank_by_compares(symbols, chunk, &mut ranks)
        } else {
            rank_by_table(&table, chunk, &mut ranks)
        };
        // Each product gathers the ranks of one output byte at its top, the first rank highest.
        match bits {
            1 => join(&ranks, out, |eight| {
                (u64::from_le_bytes(eight).wrapping_mul(0x8040_2010_0804_0201) >> 56) as u8
            }),
            2 => join(&ranks, out, |four| {
                (u32::from_le_bytes(four).wrapping_mul(0x4010_0401) >> 24) as u8
            }),
            4 => join(&ranks, out, |two| (u16::from_le_bytes(two).wrapping_mul(0x1001) >> 8) as u8),
            _ => out.copy_from_slice(&ranks),
        }
    });
    if known {
        return Ok(());
    }
    Err(input.iter().take_while(|&&byte| table[usize::from(byte)] != u16::MAX).count())
}

/// Ranks by comparing each byte with all four symbols, which vectorises where a table would not.
/// Returns whether every byte is a symbol.
#[inline(always)]
fn rank_by_compares(symbols: &[u8], chunk: &[u8], ranks: &mut [u8; CHUNK]) -> bool {
    // A short alphabet is padded with its first symbol, which no byte can then mistake for a rank.
    let [a, b, c, d]: [u8; FEW] = core::array::from_fn(|i| *symbols.get(i).unwrap_or(&symbols[0]));
    let mut strangers = 0;
    for (&byte, rank) in chunk.iter().zip(ranks) {
        let is = |symbol: u8| u8::from(byte == symbol).wrapping_neg();
        *rank = (is(b) & 1 | is(c) & 2 | is(d) & 3) & !is(a);
        strangers |= (byte ^ a).min(byte ^ b).min(byte ^ c).min(byte ^ d);
    }
    strangers == 0
}

/// Returns whether every byte is a symbol.
#[inline(always)]
fn rank_by_table(table: &[u16; 256], chunk: &[u8], ranks: &mut [u8; CHUNK]) -> bool {
    let mut all = 0;
    for (&byte, rank) in chunk.iter().zip(ranks) {
        *rank = table[usize::from(byte)] as u8;
        all |= table[usize::from(byte)];
    }
    all != u16::MAX
}

#[inline(always)]
fn join<const N: usize>(ranks: &[u8; CHUNK], out: &mut [u8], byte_of: impl Fn([u8; N]) -> u8) {
    for (&group, byte) in ranks.as_chunks().0.iter().zip(&mut out[..CHUNK / N]) {
        *byte = byte_of(group);
    }
}
