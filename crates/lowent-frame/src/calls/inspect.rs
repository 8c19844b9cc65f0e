//! What is in a frame, block by block.

use crate::container::{FrameReader, SetOrder, Stream};
use crate::content::Content;
use crate::{ArrayInfo, Error, Kind, Result, interrupt};
use std::io::Read;

/// A description of one frame.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{Kind, Options, inspect};
///
/// let packed = Options::new().compress_set(&[2, 3, 5, 7])?;
/// let frame = &inspect(packed.as_slice())?[0];
/// assert_eq!((frame.kind, frame.count, frame.size), (Kind::Set, 4, packed.len() as u64));
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct FrameInfo {
    /// The format version.
    pub version: u8,
    /// What it decodes to.
    pub kind: Kind,
    /// Its elements.
    pub count: u64,
    /// Its bytes, with the header and the index.
    pub size: u64,
    /// The array that it is, or that its bytes hold.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub array: Option<ArrayInfo>,
    /// Its blocks.
    pub blocks: Vec<BlockInfo>,
}

/// A description of one block. The names are for people to read; later releases may add to them.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{Options, inspect};
///
/// // Which block does a query for the member at position 150,000 read?
/// let packed = Options::new().compress_set(&Vec::from_iter((0..200_000).map(|n| n * n)))?;
/// let blocks = &inspect(packed.as_slice())?[0].blocks;
/// let block = blocks.iter().rfind(|block| block.start <= 150_000).unwrap();
/// assert_eq!(block.view, "set");
/// assert!(block.count < 100_000);
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct BlockInfo {
    /// The position of its first element.
    pub start: u64,
    /// Its elements.
    pub count: u64,
    /// Its bytes, with its framing.
    pub size: u64,
    /// How the elements were looked at, such as `bits`, `16-bit`, `set` or `pbm`.
    pub view: &'static str,
    /// What was made of them before coding, such as `gaps`, `runs` or `differences`.
    pub transforms: Vec<&'static str>,
    /// The codes used, such as `golomb`, `huffman` or `stored`.
    pub codecs: Vec<&'static str>,
}

/// Describes each frame in `reader`. Every block is decoded, so this checks the data too.
/// For no more than a frame's kind, count and shape, [`describe`](crate::describe) is much quicker.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{Kind, Options, inspect};
///
/// let mut joined = Options::new().compress_bytes(b"header")?;
/// joined.extend(Options::new().compress_set(&[1, 10, 100])?);
/// let frames = inspect(joined.as_slice())?;
/// assert!(frames.iter().map(|frame| frame.kind).eq([Kind::Bytes, Kind::Set]));
/// assert!(inspect(&joined[..joined.len() - 1]).is_err());
/// # Ok::<(), lowent::Error>(())
/// ```
///
/// # Errors
/// If the reader fails, or the data is not whole and sound.
pub fn inspect(reader: impl Read) -> Result<Vec<FrameInfo>> {
    let (mut frames, mut blocks) = (Vec::new(), Vec::new());
    inspect_each(reader, |block, frame| {
        blocks.push(block);
        frames
            .extend(frame.map(|frame| FrameInfo { blocks: std::mem::take(&mut blocks), ..frame }));
        Ok::<(), Error>(())
    })?;
    Ok(frames)
}

/// The same in memory that does not grow. It gives `each` every block, and with the last of a frame that
/// frame, whose own list of blocks is empty.
///
/// # Errors
/// As [`inspect`], or if `each` fails.
pub fn inspect_each<E: From<Error>>(
    reader: impl Read,
    mut each: impl FnMut(BlockInfo, Option<FrameInfo>) -> Result<(), E>,
) -> Result<(), E> {
    let (mut reader, mut order) = (FrameReader::new(Stream::new(reader)), SetOrder::default());
    let mut blocks_size = 0;
    while let Some(block) = reader.next_block()? {
        interrupt::heed(|| ());
        let (content, steps) = Content::decode_with_steps(&block)?;
        content.check_order(&block, reader.claims_set, &mut order)?;
        let (start, count, size) = (block.place.start, block.count as u64, block.size() as u64);
        let (view, transforms, codecs) =
            (steps.view.unwrap_or("empty"), steps.transforms, steps.codes);
        blocks_size += size;
        let frame = block.last.then(|| FrameInfo {
            version: block.version as u8,
            kind: block.kind,
            count: start + count,
            size: reader.overhead as u64 + std::mem::take(&mut blocks_size),
            array: reader.descriptor().and_then(|array| array.resolve(start + count).ok()),
            blocks: Vec::new(),
        });
        each(BlockInfo { start, count, size, view, transforms, codecs }, frame)?;
    }
    Ok(())
}
