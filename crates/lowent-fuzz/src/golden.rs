//! The frame's valid golden files. They hold every method of every format version, also those that
//! the encoder chooses only for long data, or no longer at all.

use std::fs;
use std::path::Path;

/// In the order of their paths.
pub(crate) fn files() -> Vec<Vec<u8>> {
    let golden = Path::new(env!("CARGO_MANIFEST_DIR")).join("../lowent-frame/tests/golden");
    let entries = |folder: &Path| {
        let entries = fs::read_dir(folder).expect("the golden files are in the checkout");
        entries.map(|entry| entry.unwrap().path())
    };
    let versions = entries(&golden).map(|version| version.join("valid"));
    let mut paths: Vec<_> =
        versions.filter(|folder| folder.is_dir()).flat_map(|folder| entries(&folder)).collect();
    assert!(!paths.is_empty(), "{} has no valid files", golden.display());
    paths.sort();
    paths.iter().map(|path| fs::read(path).unwrap()).collect()
}
