//! Cuts bytes into blocks.
//!
//! A cut depends only on the [`MAX_BLOCK_BYTES`] that follow it, so the blocks are the same however
//! the input arrives and however many threads code it.

use crate::coding::{Layout, Segment};
use crate::container::MAX_BLOCK_BYTES;
use crate::pbm::{PbmFault, parse_header};
use crate::{Error, ErrorKind, Result, View};
use lowent_bits::internal::{count_bits, sample_windows};
use lowent_rle::internal::count_runs;

/// The usual block. Its working set fits the outer caches.
const PIECE: usize = 1 << 20;

/// The length of the next block of `bytes`. Sparse pieces are joined, since their framing would
/// otherwise outweigh their content.
pub(crate) fn block_len(bytes: &[u8], is_sparse: fn(&[u8]) -> bool) -> usize {
    let window = &bytes[..bytes.len().min(MAX_BLOCK_BYTES)];
    if window.len() <= PIECE {
        return window.len();
    }
    window
        .chunks(PIECE)
        .take_while(|piece| is_sparse(piece))
        .map(<[u8]>::len)
        .sum::<usize>()
        .max(PIECE)
}

/// Whether a piece is sparse for certain. That bounds the memory that coding its block takes.
fn is_sparse(piece: &[u8]) -> bool {
    sampled(piece, count_runs) < SAMPLE / 32 && count_runs(piece) < PIECE / 8
}

/// The same for bytes that must be coded as bits: a repeated byte may hold many runs of those.
fn is_sparse_bitmap(piece: &[u8]) -> bool {
    looks_like_sparse_bitmap(piece) && count_bits(piece).runs < PIECE as u64 / 8
}

pub(crate) fn looks_like_sparse_bitmap(piece: &[u8]) -> bool {
    sampled(piece, |window| count_bits(window).runs as usize) < SAMPLE / 64
}

const SAMPLE: usize = 8192;

/// The sum of `count` over sixteen windows of `piece`.
fn sampled(piece: &[u8], count: impl Fn(&[u8]) -> usize) -> usize {
    sample_windows(piece.len(), 16, SAMPLE / 16).map(|window| count(&piece[window])).sum()
}

/// What follows the bytes that a [`Cutter`] is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Beyond {
    /// More input. Cut only where it cannot matter.
    More,
    /// More input, perhaps, but the caller wants all that can be written now.
    Pause,
    End,
}

#[derive(Clone, Copy, Debug)]
enum State {
    /// Where a PBM header may start.
    BeforeImage {
        first: bool,
    },
    InRaster {
        width: usize,
        rows: u64,
    },
    NoImage,
}

#[derive(Clone, Debug)]
pub(crate) struct Cutter {
    view: View,
    state: State,
    /// Bytes in the blocks cut so far.
    done: u64,
}

impl Cutter {
    pub(crate) fn new(view: View) -> Self {
        let maybe_pbm = matches!(view, View::Auto | View::Pbm);
        let state = if maybe_pbm { State::BeforeImage { first: true } } else { State::NoImage };
        Self { view, state, done: 0 }
    }

    /// The blocks that `bytes` start with; at the end, all of them. A failure changes nothing.
    pub(crate) fn cut<'a>(
        &mut self,
        mut bytes: &'a [u8],
        beyond: Beyond,
    ) -> Result<Vec<(&'a [u8], Layout)>> {
        let (mut ahead, mut blocks) = (self.clone(), Vec::new());
        while beyond != Beyond::More || bytes.len() > MAX_BLOCK_BYTES {
            let window = &bytes[..bytes.len().min(MAX_BLOCK_BYTES)];
            let (len, layout) = ahead
                .next(window, if window.len() < bytes.len() { Beyond::More } else { beyond })?;
            if len == 0 {
                break;
            }
            blocks.push((&bytes[..len], layout));
            bytes = &bytes[len..];
            ahead.done += len as u64;
        }
        *self = ahead;
        Ok(blocks)
    }

    fn next(&mut self, window: &[u8], beyond: Beyond) -> Result<(usize, Layout)> {
        let (mut segments, mut len) = (Vec::new(), 0);
        while len < PIECE {
            let Some(segment) = self.next_segment(&window[len..], beyond, len == 0)? else { break };
            len += segment.len();
            segments.push(segment);
        }
        if len > 0 || !matches!(self.state, State::NoImage) {
            return Ok((len, Layout::Pbm(segments)));
        }
        let View::Ints(int, _) = self.view else {
            let is_sparse = if self.view == View::Bits { is_sparse_bitmap } else { is_sparse };
            return Ok((block_len(window, is_sparse), Layout::Plain(self.view)));
        };
        if beyond == Beyond::End && !window.len().is_multiple_of(int.size()) {
            let total = self.done + window.len() as u64;
            let message =
                format!("{total} bytes are no whole number of {}-byte integers", int.size());
            return Err(Error::new(ErrorKind::InvalidInput, message));
        }
        Ok((block_len(window, is_sparse) / int.size() * int.size(), Layout::Plain(self.view)))
    }

    /// The header and whole rows that `rest` starts with. With `full`, it is all the window.
    fn next_segment(&mut self, rest: &[u8], beyond: Beyond, full: bool) -> Result<Option<Segment>> {
        const TOO_FEW_PIXELS: &str = "a header claims more pixels than the file holds";
        let (literal, width, rows) = match self.state {
            State::NoImage => return Ok(None),
            State::InRaster { width, rows } => (0, width, rows),
            State::BeforeImage { first } => match parse_header(rest) {
                Ok(header) if header.plain => {
                    let pixels = header.width.saturating_mul(header.height);
                    if beyond == Beyond::End && pixels > (rest.len() - header.len) as u64 {
                        return self.give_up(TOO_FEW_PIXELS);
                    }
                    self.state = State::NoImage;
                    return Ok(None);
                }
                // A row too long for a block is only bytes to the model.
                Ok(header) if header.width > 8 * PIECE as u64 => {
                    (header.len, 8, header.width.div_ceil(8).saturating_mul(header.height))
                }
                Ok(header) if header.width == 0 => (header.len, 0, 0),
                Ok(header) => (header.len, header.width as usize, header.height),
                Err(PbmFault::Invalid(cause)) => return self.give_up(cause),
                Err(PbmFault::Blank) if !first => {
                    return Ok((!rest.is_empty()).then_some(Segment {
                        literal: rest.len(),
                        width: 0,
                        rows: 0,
                    }));
                }
                Err(_) if beyond == Beyond::Pause || beyond == Beyond::More && !full => {
                    return Ok(None);
                }
                Err(_) => return self.give_up("a header is missing or incomplete"),
            },
        };
        let held = (rest.len() - literal).checked_div(width.div_ceil(8)).unwrap_or(0) as u64;
        if held < rows && beyond == Beyond::End {
            return self.give_up(TOO_FEW_PIXELS);
        }
        let segment = Segment { literal, width, rows: held.min(rows) as usize };
        self.state = match rows - segment.rows as u64 {
            0 => State::BeforeImage { first: false },
            rows => State::InRaster { width, rows },
        };
        Ok((segment.len() > 0).then_some(segment))
    }

    /// The rest is no PBM: an error if it was said to be, and otherwise just bytes.
    fn give_up(&mut self, cause: &str) -> Result<Option<Segment>> {
        if self.view == View::Pbm {
            return Err(Error::new(
                ErrorKind::InvalidInput,
                format!("not a valid PBM file: {cause}"),
            ));
        }
        self.state = State::NoImage;
        Ok(None)
    }
}
