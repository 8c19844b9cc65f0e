//! Walks the blocks of one frame after another, checking all but their payloads.

use super::index::IndexBuilder;
use super::{Block, Header, Input, Place, Sources, chain_len};
use crate::array::Descriptor;
use crate::{Error, Kind, Result};

#[derive(Debug)]
pub(crate) struct FrameReader<I> {
    pub(crate) input: I,
    /// The frame being read; none before the first and between two.
    open: Option<(Header, Place, IndexBuilder)>,
    started: bool,
    /// The lengths of the chains that its recent blocks end.
    chains: Sources<u8>,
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
            chains: Sources::default(),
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
    /// index has been checked. A failure changes nothing.
    pub(crate) fn next_block(&mut self) -> Result<Option<Block<I::Bytes>>> {
        let block = self.read_block();
        if block.is_ok() {
            self.input.mark()
        } else {
            self.input.return_to_mark()
        }
        block
    }

    fn read_block(&mut self) -> Result<Option<Block<I::Bytes>>> {
        let mut begun = None;
        let (header, place, index) = match &mut self.open {
            Some(open) => open,
            None => {
                let header = if self.started {
                    Header::read_next(&mut self.input)?
                } else {
                    Some(Header::read_first(&mut self.input)?)
                };
                let Some(header) = header else { return Ok(None) };
                begun.insert((header, Place::default(), IndexBuilder::default()))
            }
        };
        let (block, checksum) = Block::read(&mut self.input, header, *place)?;
        let span = block.span();
        let chain = span.as_ref().filter(|_| block.is_chained());
        let chain =
            chain.map_or(Ok(1), |span| chain_len(place.number, self.chains.of(span).copied()))?;
        if !block.last {
            if let Some(span) = span {
                self.chains.add(&span, |_| chain);
            }
            index.add(&block, checksum);
            *place = place.after(block.count);
            self.open = begun.or(self.open.take());
            (self.started, self.claims_set) = (true, None);
            return Ok(Some(block));
        }
        let (mut overhead, mut claims_set) = (header.len, None);
        if place.number > 0 {
            let expected = [false, true].map(|is_set| {
                let mut whole = index.clone();
                whole.add(&block, checksum);
                whole.finish(header.kind, is_set)
            });
            let found = self.input.take(expected[0].len())?;
            let claim = expected.iter().position(|expected| expected == found.as_ref());
            let claim =
                claim.ok_or_else(|| Error::corrupt("the index does not match the blocks"))?;
            claims_set = (header.kind == Kind::List).then_some(claim == 1);
            overhead += expected[0].len();
        }
        (self.ended_descriptor, self.chains) = (header.descriptor.take(), Sources::default());
        (self.open, self.started, self.claims_set, self.overhead) =
            (None, true, claims_set, overhead);
        Ok(Some(block))
    }
}
