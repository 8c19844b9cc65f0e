//! BIP 158.

use super::vectors::{hex_bytes, integer, json, list};
use super::{expect_count, same};
use crate::peers::bip158;
use anyhow::{Context, Result, ensure};
use lowent_gcs::Gcs;
use lowent_testkit::Source;
use serde_json::Value;
use std::path::Path;

pub(super) fn official(data: &Path) -> Result<String> {
    let (vectors, scripts) =
        (json(&data.join("bip158/testnet-19.json"))?, json(&data.join("bip158/items.json"))?);
    let (vectors, scripts) = (list(&vectors, Ok)?, list(&scripts, Ok)?);
    // The first row names the columns.
    let vectors = vectors.get(1..).unwrap_or_default();
    expect_count("vectors", vectors.len(), 10)?;
    expect_count("item lists", scripts.len(), vectors.len())?;
    for (vector, scripts) in vectors.iter().zip(scripts) {
        check_vector(vector, scripts).with_context(|| format!("block {}", vector[0]))?;
    }
    Ok(format!("{} filters built, parsed and matched", vectors.len()))
}

/// The hash and the filter come from the BIP's own row, and the items from the list made of it.
fn check_vector(vector: &Value, scripts: &Value) -> Result<()> {
    let (mut block_hash, expected) = (hex_bytes(&vector[1])?, hex_bytes(&vector[5])?);
    block_hash.reverse();
    let gcs = Gcs::bip158_basic(block_hash.as_slice().try_into()?);
    let (items, mut built) = (list(&scripts["items_hex"], hex_bytes)?, Vec::new());
    gcs.encode(&items, &mut built)?;
    same("building", &built, &expected)?;

    let filter = gcs.parse(&expected)?;
    let values = filter.values().collect::<Result<Vec<_>, _>>()?;
    same("parsing", &values, &list(&scripts["sorted_values"], integer)?)?;
    ensure!(filter.matches_all(&items)?, "an item does not match");
    Ok(())
}

pub(super) fn against_bitcoin() -> Result<String> {
    const CASES: usize = 400;
    let mut source = Source::new(158);
    let (mut large, mut repeating, mut colliding) = (0, 0, 0);
    for case in 0..CASES {
        let key: [u8; 32] = source.bytes(32).as_slice().try_into()?;
        let mut gcs = Gcs::bip158_basic(&key);
        if case % 2 == 1 {
            let p = source.below(33) as u32;
            gcs = Gcs::new(p, source.any_magnitude((p + 3).min(32)).max(1) as u32, gcs.key())?;
        }
        // The first case needs the five-byte form of the count.
        let count = if case == 0 { 80_000 } else { source.any_magnitude(11) };
        let items = any_items(&mut source, count);
        let values = compare(&gcs, &items, &mut source).with_context(|| format!("case {case}"))?;
        large += usize::from(values.len() > 252);
        repeating += usize::from(values.len() < items.len());
        colliding += usize::from(values.windows(2).any(|pair| pair[0] == pair[1]));
    }
    ensure!(large > 0 && repeating > 0 && colliding > 0, "the cases leave a trait out");
    Ok(format!(
        "{CASES} filters both ways: {large} of over 252 items, {repeating} with repeated items, \
         {colliding} with colliding items"
    ))
}

/// None is empty: the bitcoin crate would leave those out.
fn any_items(source: &mut Source, count: u64) -> Vec<Vec<u8>> {
    let mut item = || {
        let len =
            if source.below(20) == 0 { 1 + source.any_magnitude(8) } else { 8 + source.below(70) };
        source.bytes(len as usize)
    };
    (0..count).map(|_| item()).collect()
}

/// Returns the filter's values.
fn compare(gcs: &Gcs, items: &[Vec<u8>], source: &mut Source) -> Result<Vec<u64>> {
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    gcs.encode(items, &mut ours)?;
    bip158::encode(gcs, items, &mut theirs)?;
    same("building", &ours, &theirs)?;

    let filter = gcs.parse(&theirs)?;
    let (members, strangers) = (&items[..items.len().min(5)], any_items(source, 3));
    for queries in [items, &strangers, &strangers[..1], &[members, &strangers].concat(), &[]] {
        let (any, all) = (filter.matches_any(queries)?, filter.matches_all(queries)?);
        ensure!(any == bip158::matches_any(gcs, &ours, queries)?, "matching any differs");
        ensure!(all == bip158::matches_all(gcs, &ours, queries)?, "matching all differs");
        if let [query] = queries {
            ensure!(filter.matches(query)? == any, "matching one differs");
        }
    }
    Ok(filter.values().collect::<Result<_, _>>()?)
}
