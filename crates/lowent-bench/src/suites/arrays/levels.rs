//! The trade between size and speed: some levels of lowent and of zstd, and pco, on whole arrays.

use super::chunks::Chunks;
use super::sides::{self, Side};
use super::{Totals, ZSTD, timed_isas};
use crate::harness::{Bench, medians_of};
use anyhow::Result;

/// Each level, and its targets over zstd -3 for decoding and encoding.
const OURS: [(u8, Option<[f64; 2]>); 4] = [(1, None), (3, None), (6, Some([1.2, 0.4])), (9, None)];
const OF_ZSTD: [i32; 4] = [3, 1, 9, 19];

/// Adds one array to the rows `levels, …`, each of which is set beside zstd -3.
pub(super) fn measure(bench: &mut Bench, chunks: &Chunks, totals: &mut Totals) -> Result<()> {
    let (isa, mut named) = (timed_isas()[0], Vec::new());
    for level in OF_ZSTD {
        named.push((format!("zstd -{level}"), None, sides::zstd(chunks, level)?));
    }
    named.push(("pco".into(), None, sides::pco(chunks)?));
    for (level, targets) in OURS {
        named.push((format!("lowent -{level}"), targets, sides::lowent(chunks, level, isa)?));
    }
    let (mut rows, mut decoders, mut encoders) = (Vec::new(), Vec::new(), Vec::new());
    for (name, targets, Side { size, decode, encode }) in named {
        rows.push((format!("levels, {name}"), targets, size as f64));
        decoders.push(decode);
        encoders.push(encode);
    }
    bench.checked += usize::from(bench.check_only);
    let times = (!bench.check_only).then(|| [medians_of(&mut decoders), medians_of(&mut encoders)]);
    for (side, (name, targets, size)) in rows.iter().enumerate().skip(1) {
        totals.add_size(name.clone(), ZSTD, size / rows[0].2, None);
        let Some(times) = &times else { continue };
        let total = totals.speeds.entry((name.clone(), ZSTD)).or_default();
        total.targets = *targets;
        for (each, times) in total.each.iter_mut().zip(times) {
            each.push([side, 0].map(|side| times[side] / chunks.byte_len() as f64).into());
        }
    }
    Ok(())
}
