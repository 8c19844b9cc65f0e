//! Follows the headers and rows of a PBM file.

use super::window::{Beyond, PIECE};
use crate::container::MAX_BLOCK_BYTES;
use crate::recognise::pbm::{PbmFault, PbmHeader, parse_header};
use crate::{Error, ErrorKind, Result, View};
use lowent_payload::Segment;

const TOO_FEW_PIXELS: &str = "a header claims more pixels than the file holds";

#[derive(Clone, Debug)]
enum State {
    /// Where a header may start. A pause may have written the `begun` part of it already.
    BeforeImage {
        begun: Vec<u8>,
    },
    /// A pause may have written the first `begun` bytes of the next row.
    InRaster {
        width: usize,
        rows: u64,
        begun: usize,
    },
    NoImage,
}

#[derive(Clone, Debug)]
pub(super) struct Images {
    state: State,
    /// Whether the file was said to be PBM.
    is_required: bool,
    /// Where in the file the last whole image ended.
    last_end: Option<u64>,
    /// Where in the file the next segment starts.
    position: u64,
}

impl Images {
    pub(super) const NONE: Self =
        Self { state: State::NoImage, is_required: false, last_end: None, position: 0 };

    pub(super) fn new(view: View) -> Self {
        if !matches!(view, View::Auto | View::Pbm) {
            return Self::NONE;
        }
        Self {
            state: State::BeforeImage { begun: Vec::new() },
            is_required: view == View::Pbm,
            ..Self::NONE
        }
    }

    /// Whether the rest of the file is something else.
    pub(super) fn have_ended(&self) -> bool {
        matches!(self.state, State::NoImage)
    }

    /// The segments that `window` starts with, which lies at `start` in the file.
    pub(super) fn next_block(
        &mut self,
        window: &[u8],
        start: u64,
        beyond: Beyond,
    ) -> Result<Vec<Segment>> {
        let (mut segments, mut len) = (Vec::new(), 0);
        while len < PIECE {
            self.position = start + len as u64;
            let Some(segment) = self.next_segment(&window[len..], beyond, len == 0)? else { break };
            len += segment.size();
            segments.push(segment);
        }
        Ok(segments)
    }

    /// The header and whole rows that `rest` starts with. With `full`, it is all the window.
    fn next_segment(&mut self, rest: &[u8], beyond: Beyond, full: bool) -> Result<Option<Segment>> {
        let begun = match &mut self.state {
            State::NoImage => return Ok(None),
            &mut State::InRaster { width, rows, begun } => {
                return self.rows(rest, 0, (width, rows), begun, beyond);
            }
            State::BeforeImage { begun } => begun,
        };
        let header = if begun.is_empty() {
            parse_header(rest)
        } else {
            let whole = parse_header(&[begun, rest].concat());
            whole.map(|header| PbmHeader { len: header.len - begun.len(), ..header })
        };
        let is_paused = beyond == Beyond::Pause && begun.len() < MAX_BLOCK_BYTES;
        match header {
            Ok(header) if header.plain => {
                let pixels = header.width.saturating_mul(header.height);
                if beyond == Beyond::End && pixels > (rest.len() - header.len) as u64 {
                    return self.give_up(TOO_FEW_PIXELS);
                }
                self.state = State::NoImage;
                Ok(None)
            }
            Ok(header) => self.rows(rest, header.len, header.raster(), 0, beyond),
            Err(PbmFault::Blank)
                if self.last_end.is_some()
                    || is_paused && (self.is_required || rest.is_empty()) =>
            {
                Ok(literal(rest.len()))
            }
            Err(PbmFault::Incomplete) if is_paused => {
                begun.extend_from_slice(rest);
                Ok(literal(rest.len()))
            }
            Err(PbmFault::Incomplete) if beyond == Beyond::More && !full => Ok(None),
            Err(fault) => self.give_up(&match (self.last_end, fault) {
                (Some(end), _) => format!(
                    "there are bytes after the image, from offset {end}, that are not another image"
                ),
                (None, PbmFault::Invalid(cause)) => cause.into(),
                (None, _) => "a header is missing or incomplete".into(),
            }),
        }
    }

    /// A header of `header_len` bytes, and the rows that follow it in `rest`.
    fn rows(
        &mut self,
        rest: &[u8],
        header_len: usize,
        (width, rows): (usize, u64),
        begun: usize,
        beyond: Beyond,
    ) -> Result<Option<Segment>> {
        let (row_len, at_hand) = (width.div_ceil(8), rest.len() - header_len);
        let held = (begun + at_hand).checked_div(row_len).unwrap_or(0) as u64;
        // The whole rows of an image that is cut short are still an image.
        if held < rows && beyond == Beyond::End && (held == 0 || self.is_required) {
            return self.give_up(TOO_FEW_PIXELS);
        }
        if held == 0 && rows > 0 {
            let part = if beyond == Beyond::Pause { at_hand } else { 0 };
            self.state = State::InRaster { width, rows, begun: begun + part };
            return Ok(Some(Segment { literal: header_len + part, width, rows: 0 })
                .filter(|segment| segment.size() > 0));
        }
        // The rest of a row that was begun is only bytes to the model.
        let (ended_rows, literal) = if begun > 0 { (1, row_len - begun) } else { (0, header_len) };
        let done = held.min(rows);
        let segment = Segment { literal, width, rows: done as usize - ended_rows };
        if done < rows {
            self.state = State::InRaster { width, rows: rows - done, begun: 0 };
        } else {
            self.state = State::BeforeImage { begun: Vec::new() };
            self.last_end = Some(self.position + segment.size() as u64);
        }
        Ok(Some(segment))
    }

    /// The rest is no PBM: an error if it was said to be, and otherwise just bytes.
    fn give_up(&mut self, cause: &str) -> Result<Option<Segment>> {
        if self.is_required {
            return Err(Error::new(
                ErrorKind::InvalidInput,
                format!("not a valid PBM file: {cause}"),
            ));
        }
        self.state = State::NoImage;
        Ok(None)
    }
}

fn literal(len: usize) -> Option<Segment> {
    (len > 0).then_some(Segment { literal: len, width: 0, rows: 0 })
}
