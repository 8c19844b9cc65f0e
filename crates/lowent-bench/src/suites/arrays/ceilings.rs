//! The most bytes that each array may take, so that no change makes one grow unnoticed.

use crate::harness::{Bench, read};
use anyhow::{Context, Result};
use std::collections::BTreeMap;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src/suites/arrays/ceilings.tsv");
/// A ceiling is this times the size that was recorded. A sample that moves changes a size by less.
const HEADROOM: f64 = 1.02;

/// By the array's name and the way in which it is compressed.
pub(super) struct Ceilings(BTreeMap<(String, String), f64>);

impl Ceilings {
    pub(super) fn recorded() -> Result<Self> {
        let entry = |line: &str| {
            let (key, bytes) = line.rsplit_once('\t')?;
            let (name, way) = key.split_once('\t')?;
            Some(((name.to_owned(), way.to_owned()), bytes.parse().ok()?))
        };
        let text = String::from_utf8(read(PATH)?)?;
        let entries =
            text.lines().map(|line| entry(line).with_context(|| format!("bad ceiling: {line}")));
        Ok(Self(entries.collect::<Result<_>>()?))
    }

    /// Notes a `size` that is past its ceiling or has none, or makes it the new ceiling if asked to.
    pub(super) fn hold(&mut self, bench: &mut Bench, name: &str, way: &str, size: f64) {
        let key = (name.to_owned(), way.to_owned());
        match self.0.get(&key) {
            _ if bench.writes_ceilings => drop(self.0.insert(key, (HEADROOM * size).ceil())),
            Some(&ceiling) if size <= ceiling => {}
            Some(ceiling) => {
                bench.overgrown.push(format!("{name}, {way}: {size} bytes, over {ceiling}"))
            }
            None => bench
                .overgrown
                .push(format!("{name}, {way} has none; record it with --write-ceilings")),
        }
    }

    pub(super) fn write(&self) -> Result<()> {
        let lines = self.0.iter().map(|((name, way), bytes)| format!("{name}\t{way}\t{bytes}\n"));
        Ok(std::fs::write(PATH, lines.collect::<String>())?)
    }
}
