//! A basic block filter of 10,000 scripts, beside the bitcoin crate.

use crate::harness::Direction::{Decode, Encode};
use crate::harness::{Bench, Work};
use crate::peers::bip158;
use anyhow::{Result, ensure};
use lowent_gcs::Gcs;
use lowent_testkit::Source;

const ITEMS: usize = 10_000;
const QUERIES: usize = 100;
const PEER: &str = "bitcoin";

/// Random bytes in the lengths of the common output scripts.
fn scripts(source: &mut Source, count: usize) -> Vec<Vec<u8>> {
    let mut script = || {
        let len = [22, 23, 25, 34][source.below(4) as usize];
        source.bytes(len)
    };
    (0..count).map(|_| script()).collect()
}

pub(super) fn run(bench: &mut Bench) -> Result<()> {
    if !bench.wants("BIP 158") {
        return Ok(());
    }
    let source = &mut Source::new(158);
    let gcs = Gcs::bip158_basic(source.bytes(32).as_slice().try_into()?);
    let (items, strangers) = (scripts(source, ITEMS), scripts(source, QUERIES));
    let work = |name| Work { name, peer: PEER, units: (ITEMS, "item") };

    // Both sides start from the same slices, and drop repeats, hash, sort and code.
    let (mut filter, mut theirs) = (Vec::new(), Vec::new());
    bench.speed(
        work("BIP 158, build"),
        Encode,
        Some(4.0),
        || {
            filter.clear();
            gcs.encode(&items, &mut filter)
        },
        || {
            theirs.clear();
            bip158::encode(&gcs, &items, &mut theirs)
        },
    );
    ensure!(filter == theirs, "BIP 158: the filters differ");

    // Both sides start from the bytes, and hash and sort the queries. No query ends the search
    // early, so both read up to the greatest.
    let ours = || gcs.parse_lazily(&filter)?.matches_any(&strangers);
    let theirs = || bip158::matches_any(&gcs, &filter, &strangers);
    ensure!(!ours()? && !theirs()?, "BIP 158: a stranger matches");
    bench.speed(work("BIP 158, match any of 100"), Decode, Some(3.0), ours, theirs);

    let members = &items[..QUERIES];
    let ours = || gcs.parse_lazily(&filter)?.matches_all(members);
    let theirs = || bip158::matches_all(&gcs, &filter, members);
    ensure!(ours()? && theirs()?, "BIP 158: a member does not match");
    bench.speed(work("BIP 158, match all of 100"), Decode, Some(3.0), ours, theirs);
    Ok(())
}
