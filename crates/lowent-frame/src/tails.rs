//! Restores chained blocks, for decoders that hold a block at a time.

use crate::Result;
use crate::container::{Block, Sources, chain_len};

/// The end of a decoded block, and the length of the chain that it ends.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tail {
    bytes: Vec<u8>,
    chain_len: u8,
}

/// The tails that later blocks may need: about a slice in all.
#[derive(Debug, Default)]
pub(crate) struct Tails(Sources<Tail>);

impl Tails {
    pub(crate) fn has_source_of(&self, block: &Block<impl AsRef<[u8]>>) -> bool {
        block.span().is_some_and(|span| self.0.of(&span).is_some())
    }

    /// Adds the slice before to the `decoded` bytes of a block that is chained, and keeps the tail of any.
    pub(crate) fn restore(
        &mut self,
        block: &Block<impl AsRef<[u8]>>,
        decoded: &mut [u8],
    ) -> Result<()> {
        let Some(span) = block.span() else { return Ok(()) };
        let mut len = 1;
        if block.is_chained() {
            let source = self.0.of(&span);
            len = chain_len(block.place.number, source.map(|tail| tail.chain_len))?;
            if let Some(Tail { bytes, .. }) = source {
                span.slices.restore(decoded, span.tail_of(bytes));
            }
        }
        if block.place.number == 0 {
            *self = Self::default();
        }
        if !block.last {
            self.0.add(&span, |spare| {
                let bytes = kept_in(spare.unwrap_or_default().bytes, span.tail_of(decoded));
                Tail { bytes, chain_len: len }
            });
        }
        Ok(())
    }

    /// Takes over the tail of `block`, which `others` have just restored.
    pub(crate) fn adopt(&mut self, block: &Block<impl AsRef<[u8]>>, others: Self) {
        if let Some((span, tail)) = block.span().filter(|_| !block.last).zip(others.0.into_last()) {
            self.0.add(&span, |_| tail);
        }
    }
}

/// A copy of `tail` that reuses the memory of `spare`, and holds no more than it needs.
pub(crate) fn kept_in(mut spare: Vec<u8>, tail: &[u8]) -> Vec<u8> {
    spare.clear();
    spare.reserve_exact(tail.len());
    spare.extend_from_slice(tail);
    spare.shrink_to_fit();
    spare
}
