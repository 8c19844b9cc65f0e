//! Picking one way to code something out of several.

use crate::Codec;

/// What the coders may do.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Policy {
    pub(crate) codec: Codec,
    /// Code every promising way and keep the smallest, in place of going by estimates.
    pub(crate) thorough: bool,
}

impl Policy {
    pub(super) const FAST: Self = Self { codec: Codec::Auto, thorough: false };

    pub(super) fn allows(self, codec: Codec) -> bool {
        self.codec == Codec::Auto || self.codec == codec
    }

    pub(super) fn forces(self, codec: Codec) -> bool {
        self.codec == codec
    }

    /// Whether sequences may be coded arithmetically.
    pub(super) fn allows_arithmetic(self) -> bool {
        self.thorough && !self.forces(Codec::Golomb)
    }

    /// A block's payload. Estimates can mislead even a thorough search, so the fast result competes
    /// too: the best profile is never the larger.
    pub(super) fn payload(self, write: impl Fn(Self, &mut Vec<u8>)) -> Vec<u8> {
        let mut payload = Vec::with_capacity(256);
        write(Self { thorough: false, ..self }, &mut payload);
        if self.thorough {
            let mut other = Vec::new();
            write(self, &mut other);
            if other.len() < payload.len() {
                payload = other;
            }
        }
        payload.shrink_to(2 * payload.len().max(256));
        payload
    }
}

type Writer<'a> = Box<dyn FnOnce(&mut Vec<u8>) + 'a>;

/// The cheapest of the ways offered so far, with its size: an estimate, or under a thorough policy
/// the real one.
pub(super) struct Choice<'a> {
    thorough: bool,
    best: Option<(usize, Writer<'a>)>,
    /// A way of exactly known size, for when the pick turns out no smaller.
    stored: Option<(usize, Writer<'a>)>,
}

impl<'a> Choice<'a> {
    pub(super) fn new(policy: Policy) -> Self {
        Self { thorough: policy.thorough, best: None, stored: None }
    }

    pub(super) fn or_stored(
        policy: Policy,
        size: usize,
        write: impl FnOnce(&mut Vec<u8>) + 'a,
    ) -> Self {
        Self { stored: Some((size, Box::new(write))), ..Self::new(policy) }
    }

    /// The size to beat.
    pub(super) fn size(&self) -> usize {
        self.best.as_ref().or(self.stored.as_ref()).map_or(usize::MAX, |(size, _)| *size)
    }

    /// Offers a way that takes about `size` bytes. A tie goes to the earlier offer.
    pub(super) fn offer(&mut self, size: usize, write: impl FnOnce(&mut Vec<u8>) + 'a) {
        if self.thorough {
            self.offer_coded(write);
        } else if size < self.size() {
            self.best = Some((size, Box::new(write)));
        }
    }

    /// Offers a way whose size only coding it shows.
    pub(super) fn offer_coded(&mut self, write: impl FnOnce(&mut Vec<u8>)) {
        let mut coded = Vec::new();
        write(&mut coded);
        if coded.len() < self.size() {
            self.best = Some((coded.len(), Box::new(move |out| out.extend_from_slice(&coded))));
        }
    }

    /// Offers the pick of `inner` after the byte `prefix`.
    pub(super) fn offer_after(&mut self, prefix: u8, inner: Choice<'a>) {
        self.offer(inner.size().saturating_add(1), move |out| {
            out.push(prefix);
            inner.write(out);
        });
    }

    pub(super) fn write(self, out: &mut Vec<u8>) {
        let start = out.len();
        let picked = self.best.map(|(_, write)| write(out)).is_some();
        match self.stored {
            Some((size, write)) if !picked || out.len() - start >= size => {
                out.truncate(start);
                write(out);
            }
            _ => assert!(picked, "a choice without a stored form is offered at least one way"),
        }
    }
}
