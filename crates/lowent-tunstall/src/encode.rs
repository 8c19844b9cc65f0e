//! Encoding: parsing the input into words.
//!
//! Each step down the tree waits for the last. A dictionary with tail codes can end a word anywhere,
//! so the input is cut into segments, and the steps of several segments overlap.

mod ranks;
mod steps;
mod walker;

use crate::stream;
use crate::tree::{ROOT, Tree};
use alloc::vec::Vec;
use core::array;
use core::ops::Range;
use lowent_bits::{Error, Result};
use steps::{Steps, Track};
use walker::Walker;

/// The symbols of a segment.
pub(crate) const SEGMENT: usize = 1 << 15;
/// The segments that are parsed at once.
const TRACKS: usize = 4;
/// Fewer symbols do not repay the fast parser's set-up.
const MIN_FAST_LEN: usize = 1024;

/// Symbols to encode.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Input<'a> {
    Bytes(&'a [u8]),
    /// `Msb0` bytes and their number of bits, for a dictionary of the symbols 0 and 1.
    Bits(&'a [u8], usize),
}

impl Input<'_> {
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Bytes(bytes) => bytes.len(),
            Self::Bits(_, len) => len,
        }
    }
}

/// The encoder's tables for one tree.
#[derive(Clone, Debug)]
pub(crate) struct Encoder {
    walker: Walker,
    steps: Option<Steps>,
}

impl Encoder {
    /// An encoder that is set up for inputs of about `len` symbols.
    pub(crate) fn new(tree: &Tree, len: usize) -> Self {
        let walker = Walker::new(tree);
        let steps = (len >= MIN_FAST_LEN).then(|| Steps::new(tree, &walker));
        Self { walker, steps }
    }

    /// Appends the stream of `input`, or nothing if it fails.
    pub(crate) fn encode(&self, tree: &Tree, input: Input, out: &mut Vec<u8>) -> Result<()> {
        let (start, width) = (out.len(), tree.shape.width);
        let rest = self.parse(tree, input, |found| stream::drain_batches(found, width, out));
        stream::finish(rest.inspect_err(|_| out.truncate(start))?, width, out);
        Ok(())
    }

    /// The codewords of `input`, but for those that `drain` takes from the front now and then.
    pub(crate) fn parse(
        &self,
        tree: &Tree,
        input: Input,
        mut drain: impl FnMut(&mut Vec<u16>),
    ) -> Result<Vec<u16>> {
        let len = input.len();
        let steps = self.steps.as_ref().filter(|_| len >= MIN_FAST_LEN);
        let at_once = if steps.is_some() && tree.shape.spare().is_some() { TRACKS } else { 1 };
        let mut tracks: [Track; TRACKS] = Default::default();
        let mut parser = Parser { tree, walker: &self.walker, node: ROOT, codewords: Vec::new() };
        let mut ranks = Vec::new();
        let mut start = 0;
        while start < len {
            let segments = if len - start >= at_once * SEGMENT { at_once } else { 1 };
            let count = (len - start).min(segments * SEGMENT);
            let packed = match input {
                Input::Bits(bytes, _) => &bytes[start / 8..],
                Input::Bytes(bytes) => {
                    ranks::pack_ranks(&tree.shape.symbols, &bytes[start..][..count], &mut ranks)
                        .map_err(|offset| STRANGER.at((start + offset) as u64))?;
                    &ranks
                }
            };
            let bits = 0..count * self.walker.rank_bits;
            match steps {
                Some(steps) if segments == TRACKS => parser.several(steps, packed, &mut tracks),
                Some(steps) => parser.single(steps, packed, bits, &mut tracks[0]),
                None => parser.end_segment(packed, bits),
            }
            drain(&mut parser.codewords);
            start += count;
        }
        if parser.node != ROOT {
            parser.codewords.push(tree.node(parser.node).first_word);
        }
        Ok(parser.codewords)
    }
}

const STRANGER: Error = Error::invalid_input("a byte is not a symbol of the dictionary");

/// The parse of one input.
struct Parser<'a> {
    tree: &'a Tree,
    walker: &'a Walker,
    /// The unfinished word. It outlasts a segment only if there are no tail codes.
    node: u16,
    codewords: Vec<u16>,
}

impl Parser<'_> {
    /// Parses [`TRACKS`] whole segments.
    fn several(&mut self, steps: &Steps, packed: &[u8], tracks: &mut [Track; TRACKS]) {
        let bits = SEGMENT * self.walker.rank_bits;
        for (index, track) in tracks.iter_mut().enumerate() {
            track.restart(index * bits..(index + 1) * bits);
        }
        steps.run(packed, tracks);
        tracks.iter_mut().for_each(|track| self.end_track(steps, packed, track));
    }

    /// Parses one segment.
    fn single(&mut self, steps: &Steps, packed: &[u8], mut bits: Range<usize>, track: &mut Track) {
        self.node = self.walker.finish_word(self.node, packed, &mut bits, &mut self.codewords);
        if self.node == ROOT {
            track.restart(bits);
            self.end_track(steps, packed, track);
        } else {
            self.end_segment(packed, bits);
        }
    }

    fn end_track(&mut self, steps: &Steps, packed: &[u8], track: &mut Track) {
        steps.run(packed, array::from_mut(track));
        self.codewords.append(&mut track.codewords);
        self.node = steps.node_of(self.tree, track);
        self.end_segment(packed, track.bits.clone());
    }

    /// Parses the last `bits` of a segment plainly, and codes its tail.
    fn end_segment(&mut self, packed: &[u8], bits: Range<usize>) {
        self.node = self.walker.walk(self.node, packed, bits, &mut self.codewords);
        if let Some(spare) = self.tree.shape.spare()
            && self.node != ROOT
        {
            self.codewords.extend([spare, self.node - 1]);
            self.node = ROOT;
        }
    }
}
