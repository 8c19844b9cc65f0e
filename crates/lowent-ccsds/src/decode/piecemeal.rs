//! Reads a block a field at a time, and can stop after any byte.
//!
//! This is the plain form of the decoder. It takes over for a block that lies in two buffers.

use super::body::{TOO_WIDE, unpair};
use super::segments::{Segments, zero_run};
use alloc::vec::Vec;
use lowent_bits::{Error, Result};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Identifier,
    /// The bit that tells the second extension from a run of zero blocks.
    LowEntropy,
    Reference(Body),
    Body(Body),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Body {
    Split(u32),
    Uncompressed,
    SecondExtension,
    ZeroRun,
}

enum Halt {
    NeedsInput,
    Corrupt(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Corrupt(error)
    }
}

#[derive(Clone, Default)]
pub(crate) struct Piecemeal {
    stage: Stage,
    /// The low `held` bits have been taken from the stream, and not used yet.
    bits: u64,
    held: u32,
    /// The zeros so far of a fundamental sequence codeword.
    zeros: u64,
    /// The block's values that are complete, and those of them that the current call gave.
    given: usize,
    fresh: usize,
    /// A split block's high parts, by their place in the block.
    quotients: Vec<u32>,
}

impl Piecemeal {
    /// Between two blocks: how many bits of the byte last taken belong to the next block.
    pub(crate) fn spare_bits(&self) -> Option<u32> {
        (self.stage == Stage::Identifier).then_some(self.held)
    }

    /// Goes on with a block that starts `position` bits into `stream`. Returns the bytes after the last one touched.
    pub(crate) fn restart<'a>(&mut self, stream: &'a [u8], position: u64) -> &'a [u8] {
        let (touched, rest) = stream.split_at(position.div_ceil(8) as usize);
        self.bits = touched.last().copied().unwrap_or(0).into();
        (self.stage, self.held, self.zeros) =
            (Stage::Identifier, position.wrapping_neg() as u32 % 8, 0);
        rest
    }

    /// Reads to the end of the block or of `stream`. Returns how many samples that adds to `segments`.
    pub(crate) fn read(&mut self, stream: &mut &[u8], segments: &mut Segments) -> Result<usize> {
        self.fresh = 0;
        match self.read_values(stream, segments) {
            Ok(blocks) => {
                self.stage = Stage::Identifier;
                if segments.pass_blocks(blocks) {
                    self.held = 0;
                }
            }
            Err(Halt::NeedsInput) => {}
            Err(Halt::Corrupt(error)) => return Err(error),
        }
        segments.restore(self.fresh).map(|()| self.fresh)
    }

    /// Returns the number of blocks, which is more than one for a run.
    fn read_values(&mut self, stream: &mut &[u8], segments: &mut Segments) -> Result<usize, Halt> {
        let params = segments.params;
        loop {
            self.stage = match self.stage {
                Stage::Identifier => match self.field(stream, params.id_bits)? {
                    0 => Stage::LowEntropy,
                    id if id == params.uncompressed_id() => Stage::Reference(Body::Uncompressed),
                    id => Stage::Reference(Body::Split(id - 1)),
                },
                Stage::LowEntropy => match self.field(stream, 1)? {
                    0 => Stage::Reference(Body::ZeroRun),
                    _ => Stage::Reference(Body::SecondExtension),
                },
                Stage::Reference(body) => {
                    self.given = 0;
                    self.quotients.clear();
                    if params.preprocesses() && segments.blocks_done == 0 {
                        segments.predicted = self.field(stream, params.bits)? ^ params.sign_bit();
                        self.give(segments, 0);
                        self.quotients.push(0);
                    }
                    Stage::Body(body)
                }
                Stage::Body(body) => return self.read_body(body, stream, segments),
            };
        }
    }

    fn read_body(
        &mut self,
        body: Body,
        stream: &mut &[u8],
        segments: &mut Segments,
    ) -> Result<usize, Halt> {
        let params = segments.params;
        while self.given < params.block {
            match body {
                Body::Split(k) if self.quotients.len() < params.block => {
                    let high_part = u64::from(self.fundamental_sequence(stream)?) << k;
                    self.quotients.push(u32::try_from(high_part).or(Err(TOO_WIDE))?);
                }
                Body::Split(k) => {
                    let value = self.field(stream, k)? | self.quotients[self.given];
                    self.give(segments, value);
                }
                Body::Uncompressed => {
                    let value = self.field(stream, params.bits)?;
                    self.give(segments, value);
                }
                Body::SecondExtension => {
                    // A reference sample has taken the place of the first pair's first value.
                    let pair = unpair(self.fundamental_sequence(stream)?.into());
                    pair[self.given % 2..].iter().for_each(|&value| self.give(segments, value));
                }
                Body::ZeroRun => {
                    let code = self.fundamental_sequence(stream)?;
                    let blocks = zero_run(code.into(), segments.left_in_segment())?;
                    let zeros = blocks * params.block - self.given;
                    segments.lanes[self.fresh..][..zeros].fill(0);
                    self.fresh += zeros;
                    return Ok(blocks);
                }
            }
        }
        Ok(1)
    }

    fn give(&mut self, segments: &mut Segments, value: u32) {
        segments.lanes[self.fresh] = value;
        (self.given, self.fresh) = (self.given + 1, self.fresh + 1);
    }

    /// The next field, of 0 to 32 bits.
    fn field(&mut self, stream: &mut &[u8], width: u32) -> Result<u32, Halt> {
        while self.held < width {
            let &byte = stream.split_off_first().ok_or(Halt::NeedsInput)?;
            (self.bits, self.held) = (self.bits << 8 | u64::from(byte), self.held + 8);
        }
        self.held -= width;
        Ok((self.bits >> self.held & ((1 << width) - 1)) as u32)
    }

    /// The number of zeros before the next one.
    fn fundamental_sequence(&mut self, stream: &mut &[u8]) -> Result<u32, Halt> {
        loop {
            let stop = (self.bits & ((1 << self.held) - 1)).checked_ilog2();
            let after_stop = stop.unwrap_or(0);
            self.zeros += u64::from(self.held - after_stop);
            self.held = after_stop;
            if stop.is_some() {
                let zeros = core::mem::take(&mut self.zeros) - 1;
                return Ok(u32::try_from(zeros).or(Err(TOO_WIDE))?);
            }
            let &byte = stream.split_off_first().ok_or(Halt::NeedsInput)?;
            (self.bits, self.held) = (byte.into(), 8);
        }
    }
}
