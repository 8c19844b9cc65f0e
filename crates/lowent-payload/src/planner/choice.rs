//! Ranks bids, and writes the best.

use super::cost::Cost;
use super::explanation;
use crate::context::Context;
use crate::method::Method;
use crate::settings::Codec;

type Write<D> = Box<dyn Fn(&D, Context, &mut Vec<u8>)>;

/// A way to code data of the type `D`.
pub(crate) struct Bid<D: ?Sized> {
    cost: Cost,
    /// Whether its size is known, so that it is the last resort.
    is_exact: bool,
    write: Write<D>,
}

impl<D: ?Sized> Bid<D> {
    /// `write` appends the data. It appends nothing if all the data turns out not to allow what the
    /// facts promised.
    pub(crate) fn new(
        cost: Cost,
        write: impl Fn(&D, Context, &mut Vec<u8>) + 'static,
    ) -> Option<Self> {
        Some(Self { cost, is_exact: false, write: Box::new(write) })
    }

    /// A way that takes exactly the bits of `cost`.
    pub(crate) fn exact(
        cost: Cost,
        write: impl Fn(&D, Context, &mut Vec<u8>) + 'static,
    ) -> Option<Self> {
        Self::new(cost, write).map(|bid| Self { is_exact: true, ..bid })
    }
}

/// A name of its own, a method, the settings of the codec under which it bids, and its function for that.
pub(crate) type Writer<Bidder> = (&'static str, Method, &'static [Codec], Bidder);

struct Ranked<D: ?Sized> {
    name: &'static str,
    score: f32,
    bid: Bid<D>,
}

/// The bids for one piece of data, the least score first.
pub(crate) struct Bids<D: ?Sized> {
    ranked: Vec<Ranked<D>>,
    context: Context,
    bytes: usize,
}

impl<D: ?Sized> Bids<D> {
    /// Lets `ask` call each of the `writers` that the context allows, for data of so many `bytes`.
    pub(crate) fn gather<Bidder>(
        writers: &[Writer<Bidder>],
        context: Context,
        bytes: usize,
        ask: impl Fn(&Bidder) -> Option<Bid<D>>,
    ) -> Self {
        let mut ranked = Vec::with_capacity(8);
        for (name, method, codecs, bidder) in writers {
            if codecs.contains(&context.codec)
                && method.is_legal(context)
                && let Some(bid) = ask(bidder)
            {
                ranked.push(Ranked { name, score: context.score(bid.cost, bytes), bid });
            }
        }
        // Names break ties, so that the order of the table never does.
        ranked
            .sort_unstable_by(|a, b| a.score.total_cmp(&b.score).then_with(|| a.name.cmp(b.name)));
        Self { ranked, context, bytes }
    }

    /// That of the best bid, if there is one.
    pub(crate) fn cost(&self) -> Option<Cost> {
        self.ranked.first().map(|best| best.bid.cost)
    }

    /// Appends `data` by the best bid. A later one is written too only where its score promises to beat
    /// the real result, so an estimate that is too low costs time, and seldom size.
    pub(crate) fn write(&self, data: &D, out: &mut Vec<u8>) {
        let (effort, start) = (self.context.effort(), out.len());
        let (mut least, mut trials) = (f32::INFINITY, 0);
        for Ranked { name, score, bid } in &self.ranked {
            let is_wanted = if bid.is_exact {
                *score < least || bid.cost.bits < 8.0 * (out.len() - start) as f32
            } else {
                trials < effort.trials && *score < effort.margin * least
            };
            self.explain(name, bid.cost, if is_wanted { "bid, and is written" } else { "bid" });
            if !is_wanted {
                continue;
            }
            let end = out.len();
            (bid.write)(data, self.context.inside_bid(bid.cost, self.bytes), out);
            if out.len() == end {
                continue;
            }
            let real = Cost { bits: 8.0 * (out.len() - end) as f32, ..bid.cost };
            self.explain(name, real, "took");
            trials += usize::from(!bid.is_exact);
            let score = self.context.score(real, self.bytes);
            if score < least || bid.is_exact {
                least = score;
                out.drain(start..end);
            } else {
                out.truncate(end);
            }
        }
        assert!(out.len() > start, "every form has a method that always serves");
    }

    fn explain(&self, name: &str, cost: Cost, what: &str) {
        if explanation::is_wanted() {
            let (bytes, micros) = (cost.bits / 8.0, cost.ns / 1000.0);
            let score = self.context.score(cost, self.bytes) / 8.0;
            let line = format_args!(
                "{name:<20} {bytes:>9.0} bytes {micros:>8.1} µs, score {score:>9.0}: {what}"
            );
            explanation::add(self.context.depth, line);
        }
    }

    /// The real score of each bid that can be written.
    #[cfg(test)]
    pub(crate) fn real_scores(&self, data: &D) -> Vec<(&'static str, f32)> {
        let real_score = |Ranked { name, bid, .. }: &Ranked<D>| {
            let mut out = Vec::new();
            (bid.write)(data, self.context.inside_bid(bid.cost, self.bytes), &mut out);
            let real = Cost { bits: 8.0 * out.len() as f32, ..bid.cost };
            (!out.is_empty()).then(|| (*name, self.context.score(real, self.bytes)))
        };
        self.ranked.iter().filter_map(real_score).collect()
    }
}
