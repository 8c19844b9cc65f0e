//! The workspace's published crates, and scratch crates outside it.

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// The checkout that cargo runs the task from, which need not be the one it was built in.
pub(crate) fn root() -> &'static Path {
    static XTASK: LazyLock<PathBuf> = LazyLock::new(|| {
        std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into()).into()
    });
    XTASK.parent().expect("xtask lies in the workspace's root")
}

/// A crate, as `cargo metadata` has it.
#[derive(Debug, Deserialize)]
pub(crate) struct Package {
    pub(crate) name: String,
    pub(crate) version: String,
    pub(crate) manifest_path: PathBuf,
    pub(crate) dependencies: Vec<Dependency>,
    pub(crate) features: BTreeMap<String, Vec<String>>,
    publish: Option<Vec<String>>,
}

#[derive(Debug, Deserialize)]
pub(crate) struct Dependency {
    pub(crate) name: String,
    pub(crate) req: String,
    /// None for a normal dependency.
    pub(crate) kind: Option<String>,
}

impl Package {
    pub(crate) fn folder(&self) -> &Path {
        self.manifest_path.parent().expect("a manifest lies in a folder")
    }
}

fn packages(args: &str) -> Result<Vec<Package>> {
    #[derive(Deserialize)]
    struct Metadata {
        packages: Vec<Package>,
    }
    // It builds nothing, so it needs none of the environment that other calls of cargo get.
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--format-version", "1"])
        .args(args.split_whitespace())
        .current_dir(root())
        .output()
        .context("cannot start cargo")?;
    let messages = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "`cargo metadata` failed: {messages}");
    Ok(serde_json::from_slice::<Metadata>(&output.stdout)?.packages)
}

pub(crate) fn published() -> Result<Vec<Package>> {
    Ok(packages("--no-deps")?.into_iter().filter(|package| package.publish.is_none()).collect())
}

/// The source of a dependency. `args` are those of `cargo metadata` that bring it in.
pub(crate) fn fetched(name: &str, args: &str) -> Result<PathBuf> {
    let found = packages(args)?.into_iter().find(|package| package.name == name);
    Ok(found.with_context(|| format!("{name} is no dependency"))?.folder().to_owned())
}

pub(crate) fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}

/// Writes a crate of one source file into `folder`. It starts from the workspace's lock file, so
/// that it builds against the same versions.
pub(crate) fn write_scratch_crate(
    folder: &Path,
    dependencies: &str,
    file: &str,
    source: &str,
) -> Result<()> {
    fs::create_dir_all(folder.join("src"))?;
    let manifest = format!(
        "[workspace]\n[package]\nname = \"scratch\"\nedition = \"2024\"\n[dependencies]\n{dependencies}"
    );
    fs::write(folder.join("Cargo.toml"), manifest)?;
    fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock"))?;
    Ok(fs::write(folder.join("src").join(file), source)?)
}
