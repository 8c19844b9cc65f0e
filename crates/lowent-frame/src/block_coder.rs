//! Codes the blocks of a file or an array: each by itself, in parts, or less the slice before.

use crate::container::{CHAIN_MARK, MAX_CHAIN_LEN, Sources, Span};
use crate::parts::{self, Code};
use crate::tails::kept_in;
use crate::workers::Workers;
use lowent_payload::{Coded, Context, Layout, NumberLayout, Slices};

/// The end of a block, and the length of the chain that it ends if every block that may be chained is.
/// That is known before any is coded, so blocks can be coded side by side.
type Source<B> = (B, u8);

/// A block to code.
#[derive(Debug)]
pub(crate) struct Uncoded<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) layout: Layout,
    /// The same bytes as several blocks, if that may be smaller.
    pub(crate) pieces: Vec<(&'a [u8], Layout)>,
}

impl<'a> From<(&'a [u8], Layout)> for Uncoded<'a> {
    fn from((bytes, layout): (&'a [u8], Layout)) -> Self {
        Self { bytes, layout, pieces: Vec::new() }
    }
}

#[derive(Debug)]
pub(crate) struct BlockCoder {
    code: Code,
    context: Context,
    pub(crate) workers: Workers,
    sources: Sources<Source<Vec<u8>>>,
    /// The bytes of the blocks so far.
    done: u64,
}

struct Job<'a> {
    block: Uncoded<'a>,
    /// The bytes a slice before, if the block may be chained.
    before: Option<&'a [u8]>,
}

impl BlockCoder {
    pub(crate) fn new(code: Code, context: Context, workers: Workers) -> Self {
        Self { code, context, workers, sources: Sources::default(), done: 0 }
    }

    /// Codes the next `blocks` of a frame that has these `slices`, and that may go on after them.
    pub(crate) fn code(
        &mut self,
        blocks: Vec<Uncoded>,
        slices: Option<Slices>,
        goes_on: bool,
    ) -> Vec<Coded> {
        let (start, mut sources) = (self.done, self.sources.map(|(tail, len)| (&tail[..], *len)));
        let (mut jobs, mut added, mut is_broken) =
            (Vec::with_capacity(blocks.len()), Vec::new(), false);
        for block in blocks {
            let bytes = block.bytes;
            let (range, mut before) = (self.done..self.done + bytes.len() as u64, None);
            if !block.pieces.is_empty() {
                // How many blocks these become is not yet known, so no chain leads into them or across them.
                (sources, added, is_broken) = (Sources::default(), Vec::new(), true);
            } else if let Some(span) = slices.map(|slices| Span { slices, bytes: range }) {
                let source = sources
                    .of(&span)
                    .filter(|source| may_chain(bytes, &block.layout, span.slices, source.1));
                before = source.map(|&(tail, _)| span.tail_of(tail));
                let own = (span.tail_of(bytes), source.map_or(1, |&(_, len)| len + 1));
                sources.add(&span, |_| own);
                added.push((span, own));
            }
            self.done += bytes.len() as u64;
            jobs.push(Job { block, before });
        }
        let coded =
            self.workers.map(jobs, (self.done - start) as usize, |job| self.code_one(&job, slices));
        if is_broken {
            self.sources = Sources::default();
        }
        // The tails are kept only now, when the coders have given their memory back.
        for (span, (tail, len)) in added.into_iter().filter(|_| goes_on) {
            self.sources.add(&span, |spare| (kept_in(spare.unwrap_or_default().0, tail), len));
        }
        coded.into_iter().flatten().collect()
    }

    fn code_one(&self, job: &Job, slices: Option<Slices>) -> Vec<Coded> {
        // The last part must still serve as the source of a later block.
        let least_last = slices.map_or(0, |slices| slices.len);
        let alone = || {
            parts::smallest(job.block.bytes, &job.block.layout, least_last, self.context, self.code)
        };
        if !job.block.pieces.is_empty() {
            let apart = job
                .block
                .pieces
                .iter()
                .map(|(bytes, layout)| (self.code)(bytes, layout, self.context));
            return std::cmp::min_by_key(alone(), apart.collect(), |blocks| parts::size(blocks));
        }
        match slices.and_then(|slices| self.chained(job, slices)) {
            None => alone(),
            Some(chained) if !self.context.level().is_slow() => vec![chained],
            // The models may make more of the values themselves.
            Some(chained) => {
                std::cmp::min_by_key(alone(), vec![chained], |blocks| parts::size(blocks))
            }
        }
    }

    fn chained(&self, job: &Job, slices: Slices) -> Option<Coded> {
        let (Layout::Numbers(numbers), Some(before)) = (&job.block.layout, job.before) else {
            return None;
        };
        let residuals = slices.residuals(
            job.block.bytes,
            before,
            self.context.of_array(numbers.lags, numbers.is_float),
        )?;
        let layout = Layout::Numbers(NumberLayout { is_float: false, ..*numbers });
        let mut coded = (self.code)(&residuals, &layout, self.context);
        coded.payload.insert(0, CHAIN_MARK);
        Some(coded)
    }
}

/// Whether a block may follow a source that ends a chain of this length.
fn may_chain(bytes: &[u8], layout: &Layout, slices: Slices, chain_len: u8) -> bool {
    let &Layout::Numbers(NumberLayout { head, size, .. }) = layout else { return false };
    // An array that follows the frame's own in a file may be of another type.
    head == 0
        && size == slices.size
        && bytes.len().is_multiple_of(size)
        && chain_len < MAX_CHAIN_LEN
}
