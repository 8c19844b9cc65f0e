//! Codes the blocks of a file or an array: each by itself, in parts, or less the slice before.

use crate::container::{CHAIN_MARK, MAX_CHAIN_LEN, Sources, Span};
use crate::parts;
use crate::workers::Workers;
use lowent_payload::{Coded, Context, Layout, NumberLayout, Slices};
use std::borrow::Cow;

/// Codes a block's bytes, which lie as the layout says.
pub(crate) type Code = fn(&[u8], &Layout, Context) -> Coded;

/// The end of a block, and the length of the chain that it ends if every block that may be chained is.
/// That is known before any is coded, so blocks can be coded side by side.
type Source<'a> = (Cow<'a, [u8]>, u8);

#[derive(Debug)]
pub(crate) struct BlockCoder {
    code: Code,
    context: Context,
    pub(crate) workers: Workers,
    sources: Sources<Source<'static>>,
    /// The bytes of the blocks so far.
    done: u64,
}

struct Job<'a> {
    bytes: &'a [u8],
    layout: Layout,
    /// The bytes a slice before, if the block may be chained.
    before: Option<Cow<'a, [u8]>>,
}

impl BlockCoder {
    pub(crate) fn new(code: Code, context: Context, workers: Workers) -> Self {
        Self { code, context, workers, sources: Sources::default(), done: 0 }
    }

    /// Codes the next `blocks` of a frame that has these `slices`, and that may go on after them.
    pub(crate) fn code(
        &mut self,
        blocks: Vec<(&[u8], Layout)>,
        slices: Option<Slices>,
        goes_on: bool,
    ) -> Vec<Coded> {
        let (start, mut sources): (_, Sources<Source>) =
            (self.done, std::mem::take(&mut self.sources));
        let mut jobs = Vec::with_capacity(blocks.len());
        for (bytes, layout) in blocks {
            let span = slices
                .map(|slices| Span { slices, bytes: self.done..self.done + bytes.len() as u64 });
            let before = span.and_then(|span| link(&mut sources, &span, bytes, &layout));
            self.done += bytes.len() as u64;
            jobs.push(Job { bytes, layout, before });
        }
        if goes_on {
            self.sources = sources.map(|(bytes, len)| (bytes.into_owned().into(), len));
        }
        let coded =
            self.workers.map(jobs, (self.done - start) as usize, |job| self.code_one(&job, slices));
        coded.into_iter().flatten().collect()
    }

    fn code_one(&self, job: &Job, slices: Option<Slices>) -> Vec<Coded> {
        // The last part must still serve as the source of a later block.
        let least_last = slices.map_or(0, |slices| slices.len);
        let alone = || parts::smallest(job.bytes, &job.layout, least_last, self.context, self.code);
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
        let (Layout::Numbers(numbers), Some(before)) = (&job.layout, &job.before) else {
            return None;
        };
        let residuals = slices.residuals(
            job.bytes,
            before,
            self.context.of_array(numbers.lags, numbers.is_float),
        )?;
        let layout = Layout::Numbers(NumberLayout { is_float: false, ..*numbers });
        let mut coded = (self.code)(&residuals, &layout, self.context);
        coded.payload.insert(0, CHAIN_MARK);
        Some(coded)
    }
}

/// Adds a block to the `sources`, and returns the bytes a slice before it if it may be chained.
fn link<'a>(
    sources: &mut Sources<Source<'a>>,
    span: &Span,
    bytes: &'a [u8],
    layout: &Layout,
) -> Option<Cow<'a, [u8]>> {
    let is_whole_numbers = matches!(layout, Layout::Numbers(numbers) if numbers.head == 0 && bytes.len().is_multiple_of(numbers.size));
    let source = sources.of(span).filter(|&&(_, len)| is_whole_numbers && len < MAX_CHAIN_LEN);
    let before = source.map(|(tail, _)| match tail {
        Cow::Borrowed(tail) => Cow::from(&tail[tail.len() - span.shared_len()..]),
        Cow::Owned(tail) => Cow::from(tail[tail.len() - span.shared_len()..].to_vec()),
    });
    let len = source.map_or(1, |&(_, len)| len + 1);
    sources.add(span, |_| (bytes[bytes.len() - span.shared_len()..].into(), len));
    before
}
