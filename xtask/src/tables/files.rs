//! The checked-in copies of rendered output: snapshots and the docs page.

use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};

/// What insta writes above a snapshot, so that `cargo insta` and `--bless` give the same file.
const SNAPSHOT_HEADER: &str = "---\nsource: xtask/src/tables/tests.rs\n---\n";

pub(super) fn in_xtask(path: &str) -> PathBuf {
    crate::workspace::root().join("xtask").join(path)
}

fn snapshot_path(name: &str) -> PathBuf {
    in_xtask(&format!("snapshots/{name}.snap"))
}

pub(super) fn write_snapshot(name: &str, rendered: &str) -> Result<()> {
    write(&snapshot_path(name), &format!("{SNAPSHOT_HEADER}{rendered}"))
}

/// How `rendered` differs from its snapshot, if it does.
pub(super) fn snapshot_fault(name: &str, rendered: &str) -> Option<String> {
    let fault = match insta::Snapshot::from_file(&snapshot_path(name)) {
        Ok(snapshot) => {
            let stored = snapshot.as_text().map(ToString::to_string).unwrap_or_default();
            first_difference(&stored, rendered)?
        }
        Err(error) => format!("cannot be read: {error}"),
    };
    Some(format!("the snapshot {fault}\nif the change is meant, run with --bless"))
}

pub(super) fn check_no_stray_snapshots(names: &[&str], remove: bool) -> Result<()> {
    for entry in fs::read_dir(in_xtask("snapshots"))? {
        let path = entry?.path();
        let is_snapshot = path.extension().is_some_and(|extension| extension == "snap");
        if is_snapshot && !names.iter().any(|name| snapshot_path(name) == path) {
            ensure!(remove, "{} belongs to no table; --bless removes it", path.display());
            fs::remove_file(path)?;
        }
    }
    Ok(())
}

/// Fails unless `docs/<name>` holds `text`, which `rewrite` puts there.
pub(super) fn check_doc(name: &str, text: &str, rewrite: bool) -> Result<()> {
    let path = in_xtask("../docs").join(name);
    if rewrite {
        write(&path, text)?;
    }
    ensure!(
        fs::read_to_string(&path).is_ok_and(|stored| stored == text),
        "docs/{name} is stale or missing; run `cargo xtask verify-tables --write-page`"
    );
    Ok(())
}

fn write(path: &Path, text: &str) -> Result<()> {
    let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
    folder
        .and_then(|()| fs::write(path, text))
        .with_context(|| format!("writing {}", path.display()))
}

fn first_difference(stored: &str, rendered: &str) -> Option<String> {
    let (mut stored, mut rendered) = (stored.lines(), rendered.lines());
    loop {
        match (stored.next(), rendered.next()) {
            (None, None) => return None,
            (old, new) if old == new => {}
            (old, new) => {
                let [old, new] = [old, new].map(|line| line.unwrap_or("(the end)"));
                return Some(format!("differs:\n- {old}\n+ {new}"));
            }
        }
    }
}
