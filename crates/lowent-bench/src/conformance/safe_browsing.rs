//! Safe Browsing's Rice-delta lists: a plain Rice code, lowest bit first.

use super::vectors::{hex_bytes, integer, json, list};
use super::{expect_count, same};
use anyhow::{Context, Result};
use lowent_bits::{BitReader, BitWriter, IntCode, Lsb0};
use lowent_golomb::Rice;
use serde_json::Value;
use std::path::Path;

/// Finds the gaps that a vector's bytes stand for.
type Gaps = fn(&Value) -> Result<Vec<u64>>;

const KINDS: [(&str, usize, Gaps); 3] = [
    ("deltas", 12, |vector| list(&vector["expected"], integer)),
    ("indices", 8, |vector| gaps_after_first(vector, list(&vector["expected"], integer)?)),
    ("hashes", 8, |vector| {
        let number =
            |prefix| Ok(u32::from_le_bytes(hex_bytes(prefix)?.as_slice().try_into()?).into());
        gaps_after_first(vector, list(&vector["expected_prefixes_hex"], number)?)
    }),
];

pub(super) fn vectors(data: &Path) -> Result<String> {
    let file = json(&data.join("safebrowsing/rice-vectors.json"))?;
    let mut counts = Vec::new();
    for (kind, count, gaps) in KINDS {
        let vectors = list(&file[kind], Ok)?;
        expect_count(kind, vectors.len(), count)?;
        for (index, vector) in vectors.into_iter().enumerate() {
            check_both_ways(vector, &gaps(vector)?).with_context(|| format!("{kind} {index}"))?;
        }
        counts.push(format!("{count} of {kind}"));
    }
    Ok(format!("lists both ways: {}", counts.join(", ")))
}

fn gaps_after_first(vector: &Value, mut values: Vec<u64>) -> Result<Vec<u64>> {
    values.sort_unstable();
    same("the first value", &values[..values.len().min(1)], &[integer(&vector["first_value"])?])?;
    expect_count("gaps", values.len() - 1, integer(&vector["num_deltas"])? as usize)?;
    Ok(values.windows(2).map(|pair| pair[1] - pair[0]).collect())
}

fn check_both_ways(vector: &Value, gaps: &[u64]) -> Result<()> {
    let (code, bytes) =
        (Rice::new(integer(&vector["k"])?.try_into()?)?, hex_bytes(&vector["data_hex"])?);
    let mut decoded = vec![0; gaps.len()];
    code.read_into(&mut BitReader::<Lsb0>::new(&bytes), &mut decoded)?;
    same("decoding", &decoded, gaps)?;
    let mut writer = BitWriter::<Lsb0>::new();
    code.write_all(&mut writer, gaps)?;
    same("encoding", &writer.finish(), &bytes)
}
