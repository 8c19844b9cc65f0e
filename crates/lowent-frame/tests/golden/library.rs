//! The library's ways to read a file, with results in the plain decoder's terms.

use crate::plain::Content;
use lowent_frame::{Archive, Chunk, Kind, Options, Result, inspect};
use std::io::Cursor;

/// Reads any file as a stream.
pub(crate) fn stream(file: &[u8]) -> Result<Content> {
    let mut elements = Vec::new();
    let mut decoder = Options::new().decoder(file);
    while let Some(chunk) = decoder.next_chunk()? {
        match chunk {
            Chunk::Bytes(bytes) => elements.extend(numbers(bytes.iter().copied())),
            Chunk::Bits(bits) => elements.extend(numbers(bits.iter().by_vals())),
            Chunk::Numbers(numbers) => elements.extend(numbers),
            _ => panic!("a chunk that the format does not have"),
        }
    }
    let frames = inspect(file).expect("inspect accepts what the decoder does");
    let kinds = frames.iter().map(|frame| name(frame.kind)).collect();
    Ok(Content { kinds, elements })
}

/// Reads a file of one frame through its index, or with the one call that suits its kind.
pub(crate) fn one_frame(file: &[u8]) -> Result<Vec<i128>> {
    let mut archive = Archive::open(Cursor::new(file))?;
    let options = Options::new();
    Ok(match archive.kind() {
        Kind::Bytes => numbers(options.decompress_bytes(file)?),
        Kind::Bits => numbers(options.decompress_bits(file)?),
        Kind::Set => numbers(options.decompress_set(file)?),
        Kind::Image { .. } => numbers(options.decompress_image(file)?.pixels),
        Kind::Ints(int) if int.is_signed() => numbers(options.decompress_ints::<i64>(file)?),
        Kind::Ints(_) => numbers(options.decompress_ints::<u64>(file)?),
        // No primitive type of the library holds every list.
        _ => archive.values(..)?.collect::<Result<_>>()?,
    })
}

pub(crate) fn numbers(elements: impl IntoIterator<Item: Into<i128>>) -> Vec<i128> {
    elements.into_iter().map(Into::into).collect()
}

fn name(kind: Kind) -> String {
    match kind {
        Kind::Image { width, .. } => format!("image{width}"),
        Kind::Ints(int) => format!("{int:?}").to_lowercase(),
        _ => format!("{kind:?}").to_lowercase(),
    }
}
