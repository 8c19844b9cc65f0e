//! The real inputs, read from the data folder.

use crate::harness::read;
use anyhow::{Context, Result};
use std::io::Read;
use std::path::{Path, PathBuf};

/// The sets of one file, a line each.
pub(crate) fn sets(data: &Path, name: &str) -> Result<Vec<Vec<u64>>> {
    let text = String::from_utf8(read(data.join(format!("sets/{name}.txt")))?)?;
    let set = |line: &str| line.split_terminator(',').map(|member| member.trim().parse()).collect();
    Ok(text.lines().map(set).collect::<Result<_, _>>()?)
}

pub(crate) fn signal(data: &Path, name: &str) -> Result<Vec<i16>> {
    let bytes = read(data.join(format!("signals/{name}.i16le")))?;
    Ok(bytes.as_chunks().0.iter().copied().map(i16::from_le_bytes).collect())
}

pub(crate) fn radar(data: &Path) -> Result<Vec<u8>> {
    let path = files(&data.join("signals"), "gz")?.pop().context("there is no radar field")?;
    let mut field = Vec::new();
    flate2::read::GzDecoder::new(read(path)?.as_slice()).read_to_end(&mut field)?;
    Ok(field)
}

/// The files in `folder` with this extension, in order.
pub(crate) fn files(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let entries =
        std::fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    Ok(paths)
}
