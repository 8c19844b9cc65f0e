//! Walks the blocks of one frame after another, checking all but their payloads.

use super::index::IndexBuilder;
use super::{Block, Header, Input, Place};
use crate::array::Descriptor;
use crate::{Error, Kind, Result};

#[derive(Debug)]
pub(crate) struct FrameReader<I> {
    input: I,
    /// The frame being read; none before the first and between two.
    open: Option<(Header, Place, IndexBuilder)>,
    started: bool,
    /// That of the frame that ended last.
    ended_descriptor: Option<Box<Descriptor>>,
    /// Whether the index of the frame that just ended calls its list a set.
    pub(crate) claims_set: Option<bool>,
    /// The bytes of the header and index of the frame that just ended.
    pub(crate) overhead: usize,
}

impl<I: Input> FrameReader<I> {
    pub(crate) fn new(input: I) -> Self {
        Self {
            input,
            open: None,
            started: false,
            ended_descriptor: None,
            claims_set: None,
            overhead: 0,
        }
    }

    /// The array of the frame that the last block came from.
    pub(crate) fn descriptor(&self) -> Option<&Descriptor> {
        self.open
            .as_ref()
            .map_or(&self.ended_descriptor, |(header, ..)| &header.descriptor)
            .as_deref()
    }

    /// The next block, or none after the last frame. A frame's last block comes only once its
    /// index has been checked.
    pub(crate) fn next_block(&mut self) -> Result<Option<Block<I::Bytes>>> {
        let (header, place, mut index) = match self.open.take() {
            Some(open) => open,
            None if self.started => match Header::read_next(&mut self.input)? {
                Some(header) => (header, Place::default(), IndexBuilder::default()),
                None => return Ok(None),
            },
            None => {
                (Header::read_first(&mut self.input)?, Place::default(), IndexBuilder::default())
            }
        };
        (self.started, self.claims_set) = (true, None);
        let (block, checksum) = Block::read(&mut self.input, &header, place)?;
        index.add(&block, checksum);
        if !block.last {
            self.open = Some((header, place.after(block.count), index));
            return Ok(Some(block));
        }
        self.overhead = header.len;
        if place.number > 0 {
            let expected = [false, true].map(|is_set| index.clone().finish(header.kind, is_set));
            let found = self.input.take(expected[0].len())?;
            let claim = expected.iter().position(|expected| expected == found.as_ref());
            let claim =
                claim.ok_or_else(|| Error::corrupt("the index does not match the blocks"))?;
            self.claims_set = (header.kind == Kind::List).then_some(claim == 1);
            self.overhead += expected[0].len();
        }
        self.ended_descriptor = header.descriptor;
        Ok(Some(block))
    }
}
