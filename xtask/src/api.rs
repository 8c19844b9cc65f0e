//! A snapshot of each library's public API, to which lines may only be added.
//!
//! It is read from the source, because rustdoc's JSON needs a nightly compiler and changes with it.
//! So it does not show what macros generate, nor auto traits.

mod c_header;
mod exports;
mod promises;

use crate::workspace::{self, read, root};
use anyhow::{Context, Result, ensure};
use exports::Sources;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// These promise nothing, but for what other crates re-export from them.
const INTERNAL: [&str; 2] = ["lowent-kernels", "lowent-payload"];

pub(crate) fn check(bless: bool) -> Result<()> {
    let (internal, stable): (Vec<_>, Vec<_>) = workspace::published()?
        .into_iter()
        .partition(|package| INTERNAL.contains(&package.name.as_str()));
    let internal: Sources = internal
        .iter()
        .map(|package| (package.name.replace('-', "_"), package.folder().join("src")))
        .collect();
    // The command line's library is hidden; its flags are in the snapshots of its help.
    for package in stable.iter().filter(|package| package.name != "lowent-cli") {
        let listing = listing(&package.folder().join("src"), &package.features, &internal)?;
        hold(&package.name, &listing, bless)?;
    }
    let header = read(&root().join("crates/lowent-c/include/lowent.h"))?;
    hold("lowent-c", &c_header::listing(&header), bless)?;
    eprintln!("the public API matches its snapshot");
    Ok(())
}

fn hold(package: &str, listing: &str, bless: bool) -> Result<()> {
    let path = root().join(format!("xtask/api/{package}.txt"));
    let snapshot = if bless && !path.exists() { String::new() } else { read(&path)? };
    compare(&snapshot, listing, bless).with_context(|| format!("in {package}"))?;
    if bless {
        std::fs::write(&path, listing)?;
    }
    Ok(())
}

/// Fails if a line is lost, or if one is added and `may_grow` is not set.
fn compare(snapshot: &str, listing: &str, may_grow: bool) -> Result<()> {
    let (old, new): (BTreeSet<_>, BTreeSet<_>) =
        (snapshot.lines().collect(), listing.lines().collect());
    let lost: String = old.difference(&new).map(|line| format!("\n- {line}")).collect();
    let added: String = new.difference(&old).map(|line| format!("\n+ {line}")).collect();
    ensure!(
        lost.is_empty(),
        "the API loses lines; remove one from the snapshot only if it was never released, or if no \
         program can break:{lost}{added}"
    );
    ensure!(may_grow || added.is_empty(), "the API grew; run `cargo xtask api --bless`:{added}");
    Ok(())
}

/// A line for each promise of the library in the folder `source`.
fn listing(
    source: &Path,
    features: &BTreeMap<String, Vec<String>>,
    internal: &Sources,
) -> Result<String> {
    let (exports, items) = exports::find(source, internal)?;
    let mut lines: BTreeSet<String> = items.into_iter().flat_map(promises::of_item).collect();
    lines.extend(exports.iter().map(|(module, name)| format!("export {module}::{name}")));
    for (feature, enabled) in features {
        lines.insert(format!("feature {feature}"));
        let own = enabled.iter().filter(|&other| features.contains_key(other));
        lines.extend(own.map(|other| format!("feature {feature} enables {other}")));
    }
    Ok(lines.into_iter().map(|line| line + "\n").collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    const RELEASED: &str = "
        #[derive(Clone)] pub struct Reader { at: u64 }
        #[derive(Clone)] pub struct Writer { at: u64 }
        impl Reader { pub fn position(&self) -> u64 { 0 } }
        impl Writer { pub fn position(&self) -> u64 { 1 } pub fn align(&self) {} }
        pub struct Point { pub x: u8, }
        pub enum Closed { A, }
        #[non_exhaustive] pub enum Open { B, }
        pub trait Code { fn read(&self); }";

    fn listing_of(source: &str, features: &[&str]) -> String {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("lib.rs"), source).unwrap();
        let features = features.iter().map(|&name| (name.to_owned(), Vec::new())).collect();
        listing(folder.path(), &features, &Sources::new()).unwrap()
    }

    fn can_bless(from: &str, to: &str) -> bool {
        assert!(RELEASED.contains(from));
        compare(&listing_of(RELEASED, &[]), &listing_of(&RELEASED.replace(from, to), &[]), true)
            .is_ok()
    }

    #[test]
    fn a_removed_method_fails_though_another_type_has_its_twin() {
        assert!(!can_bless("pub fn position(&self) -> u64 { 1 }", ""));
        assert!(!can_bless("Writer { pub fn position", "Writer { fn position"));
        assert!(!can_bless("Writer { pub fn position", "Writer { #[doc(hidden)] pub fn position"));
        assert!(!can_bless("#[derive(Clone)] pub struct Writer", "pub struct Writer"));
    }

    #[test]
    fn additions_that_break_programs_fail() {
        assert!(!can_bless("A,", "A, Z,"));
        assert!(!can_bless("B,", "Z, B,"));
        assert!(!can_bless("pub x: u8,", "pub x: u8, pub y: u8,"));
        assert!(!can_bless("fn read(&self);", "fn read(&self); fn peek(&self);"));
        assert!(!can_bless("pub fn align", "#[cfg(feature = \"std\")] pub fn align"));
    }

    #[test]
    fn other_additions_can_be_blessed() {
        assert!(can_bless("B,", "B, Z,"));
        assert!(can_bless("fn read(&self);", "fn read(&self); fn peek(&self) {}"));
        assert!(can_bless("pub fn align", "pub fn skip(&self) {} pub fn align"));
        assert!(can_bless("derive(Clone)", "derive(Clone, Copy)"));
    }

    #[test]
    fn items_are_followed_into_an_internal_crate() {
        let moved = |source: &str| {
            let [outer, inner] = [(); 2].map(|()| tempfile::tempdir().unwrap());
            let exports = "pub use inner::{Closed, Code, Open, Point, Reader, Writer};";
            std::fs::write(outer.path().join("lib.rs"), exports).unwrap();
            std::fs::write(inner.path().join("lib.rs"), format!("{source} pub fn own() {{}}"))
                .unwrap();
            let internal = Sources::from([("inner".into(), inner.path().into())]);
            listing(outer.path(), &BTreeMap::new(), &internal).unwrap()
        };
        let released = listing_of(RELEASED, &[]);
        assert_eq!(moved(RELEASED), released);
        assert!(
            compare(&released, &moved(&RELEASED.replace("pub fn align", "fn align")), true)
                .is_err()
        );
    }

    #[test]
    fn features_may_be_added_but_not_removed() {
        let (fewer, more) = (listing_of("", &["std"]), listing_of("", &["serde", "std"]));
        assert!(compare(&fewer, &more, true).is_ok());
        assert!(compare(&fewer, &more, false).is_err());
        assert!(compare(&more, &fewer, true).is_err());
    }
}
