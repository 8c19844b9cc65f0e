//! The layering, and what keeps each crate safe and light.

use crate::process::{cargo, output};
use crate::workspace::{Package, read};
use anyhow::{Context, Result, ensure};

/// The crates of each layer, from 0 up, by what follows `lowent-` in their names.
const LAYERS: [&[&str]; 8] = [
    &["kernels"],
    &["bits", "math"],
    &["golomb", "elias", "rle", "tunstall", "huffman", "arith", "predict", "set"],
    &["ryabko", "ccsds", "fits-rice", "gcs"],
    &["payload"],
    &["frame"],
    &["lowent"],
    &["cli"],
];
/// Up to here, crates build without std and take these dependencies only when a feature asks.
pub(super) const TOP_CODEC_LAYER: usize = 3;
const HEAVY: [&str; 3] = ["statrs", "num-rational", "serde"];

pub(crate) fn layer(name: &str) -> Result<usize> {
    let short = name.strip_prefix("lowent-").unwrap_or(name);
    LAYERS
        .iter()
        .position(|layer| layer.contains(&short))
        .with_context(|| format!("{name} has no layer"))
}

pub(super) fn check(packages: &[Package]) -> Result<()> {
    for package in packages {
        check_siblings(package)?;
        let name = &package.name;
        let inherits_lints = read(&package.manifest_path)?.contains("[lints]\nworkspace = true");
        ensure!(inherits_lints, "{name} does not inherit the lints that forbid unsafe code");
        if layer(name)? <= TOP_CODEC_LAYER {
            let tree = output(&mut cargo(&format!("tree -p {name} --edges normal --prefix none")))?;
            let heavy = tree.lines().find(|line| HEAVY.iter().any(|heavy| line.starts_with(heavy)));
            ensure!(heavy.is_none(), "{name} pulls in {} by default", heavy.unwrap_or_default());
        }
    }
    eprintln!("{} crates keep to their layers", packages.len());
    Ok(())
}

fn check_siblings(Package { name, version, dependencies, .. }: &Package) -> Result<()> {
    let siblings =
        dependencies.iter().filter(|used| used.name.starts_with("lowent") && used.kind.is_none());
    for used in siblings {
        ensure!(
            layer(&used.name)? < layer(name)?,
            "{name} depends on {}, which is no lower",
            used.name
        );
        ensure!(used.req == format!("={version}"), "{name} does not pin {}", used.name);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn depending(name: &str, on: &str, req: &str) -> Result<()> {
        let package = serde_json::json!({
            "name": name, "version": "1.0.0", "manifest_path": "", "features": {},
            "dependencies": [{ "name": on, "req": req }],
        });
        check_siblings(&serde_json::from_value(package)?)
    }

    #[test]
    fn only_pinned_lower_layers_pass() {
        assert!(depending("lowent-rle", "lowent-bits", "=1.0.0").is_ok());
        assert!(depending("lowent-rle", "lowent-bits", "^1.0.0").is_err());
        assert!(depending("lowent-rle", "lowent-golomb", "=1.0.0").is_err());
        assert!(depending("lowent-rle", "lowent-testkit", "=1.0.0").is_err());
    }
}
