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

pub(crate) const COLLECTIONS: [&str; 6] = [
    "census1881",
    "census1881_srt",
    "uscensus2000",
    "wikileaks-noquotes",
    "census-income",
    "weather_sept_85",
];

/// The sets of a collection, from its lines of text or else from its frames, one for each set.
pub(crate) fn collection(data: &Path, name: &str) -> Result<Vec<Vec<u32>>> {
    let path = data.join(format!("more-sets/{name}.lwt"));
    let sets = if path.exists() { framed_sets(&read(path)?)? } else { sets(data, name)? };
    let narrow = |set: Vec<u64>| set.into_iter().map(u32::try_from).collect();
    Ok(sets.into_iter().map(narrow).collect::<Result<_, _>>()?)
}

fn framed_sets(mut frames: &[u8]) -> Result<Vec<Vec<u64>>> {
    let mut sets = Vec::new();
    for frame in lowent::inspect(frames)? {
        let bytes = frames.split_off(..frame.size as usize).context("a frame is cut")?;
        sets.push(lowent::decompress_set(bytes)?);
    }
    Ok(sets)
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
