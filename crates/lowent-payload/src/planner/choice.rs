//! Ranks bids, and writes the best.

use super::cost::Cost;
use super::explanation;
use crate::context::Context;
use crate::method::Method;
use crate::settings::Codec;

type Write<D> = Box<dyn Fn(&D, Context, &mut Vec<u8>)>;

/// A way to code data of the type `D`.
pub(crate) struct Bid<'a, D: ?Sized> {
    cost: Cost,
    estimate: Estimate<'a>,
    write: Write<D>,
}

enum Estimate<'a> {
    About,
    /// Its size is known, so it is the last resort.
    Exact,
    /// Working it out takes a search, which a bid without a rival is spared. Till then its cost is zero.
    OnDemand(Box<dyn Fn() -> Cost + 'a>),
}

impl<'a, D: ?Sized> Bid<'a, D> {
    /// `write` appends the data. It appends nothing if all the data turns out not to allow what the
    /// facts promised.
    pub(crate) fn new(
        cost: Cost,
        write: impl Fn(&D, Context, &mut Vec<u8>) + 'static,
    ) -> Option<Self> {
        Some(Self { cost, estimate: Estimate::About, write: Box::new(write) })
    }

    /// A way that takes exactly the bits of `cost`.
    pub(crate) fn exact(
        cost: Cost,
        write: impl Fn(&D, Context, &mut Vec<u8>) + 'static,
    ) -> Option<Self> {
        Some(Self { cost, estimate: Estimate::Exact, write: Box::new(write) })
    }

    /// A way whose `cost` is worked out only if it matters.
    pub(crate) fn on_demand(
        cost: impl Fn() -> Cost + 'a,
        write: impl Fn(&D, Context, &mut Vec<u8>) + 'static,
    ) -> Option<Self> {
        let estimate = Estimate::OnDemand(Box::new(cost));
        Some(Self { cost: Cost::default(), estimate, write: Box::new(write) })
    }

    fn is_exact(&self) -> bool {
        matches!(self.estimate, Estimate::Exact)
    }
}

/// A name of its own, a method, the settings of the codec under which it bids, and its function for that.
pub(crate) type Writer<Bidder> = (&'static str, Method, &'static [Codec], Bidder);

struct Entry<'a, D: ?Sized> {
    name: &'static str,
    score: f32,
    bid: Bid<'a, D>,
}

/// The bids for one piece of data.
pub(crate) struct Bids<'a, D: ?Sized> {
    entries: Vec<Entry<'a, D>>,
    context: Context,
    bytes: usize,
}

impl<'a, D: ?Sized> Bids<'a, D> {
    /// Lets `ask` call each of the `writers` that the context allows, for data of so many `bytes`.
    pub(crate) fn gather<Bidder>(
        writers: &[Writer<Bidder>],
        context: Context,
        bytes: usize,
        ask: impl Fn(&Bidder) -> Option<Bid<'a, D>>,
    ) -> Self {
        let mut entries = Vec::with_capacity(8);
        for (name, method, codecs, bidder) in writers {
            if codecs.contains(&context.codec)
                && method.is_legal(context)
                && let Some(bid) = ask(bidder)
            {
                entries.push(Entry { name, score: 0.0, bid });
            }
        }
        Self { entries, context, bytes }
    }

    /// Without `needs_costs`, a bid whose only rivals are exact is not priced.
    fn score_each(&mut self, needs_costs: bool) {
        let inexact = self.entries.iter().filter(|entry| !entry.bid.is_exact());
        let needs_costs = needs_costs || inexact.count() > 1;
        for Entry { score, bid, .. } in &mut self.entries {
            if needs_costs && let Estimate::OnDemand(cost) = &bid.estimate {
                bid.cost = cost();
            }
            *score = self.context.score(bid.cost, self.bytes);
        }
    }

    /// The place of the least score. Names break ties, so that the order of the table never does.
    fn best(&self) -> Option<usize> {
        let order = |a: &Entry<D>, b: &Entry<D>| {
            a.score.total_cmp(&b.score).then_with(|| a.name.cmp(b.name))
        };
        (0..self.entries.len()).min_by(|&a, &b| order(&self.entries[a], &self.entries[b]))
    }

    /// That of the best bid, if there is one.
    pub(crate) fn cost(mut self) -> Option<Cost> {
        self.score_each(true);
        self.best().map(|best| self.entries[best].bid.cost)
    }

    /// Appends `data` by the best bid. A later one is written too only where its score promises to beat
    /// the real result, so an estimate that is too low costs time, and seldom size.
    pub(crate) fn write(mut self, data: &D, out: &mut Vec<u8>) {
        let ((most_trials, margin), start) = (self.context.trials(), out.len());
        let (mut least, mut trials) = (f32::INFINITY, 0);
        self.score_each(false);
        while let Some(best) = self.best() {
            let Entry { name, score, bid } = self.entries.swap_remove(best);
            let is_wanted = if bid.is_exact() {
                score < least || bid.cost.bits < 8.0 * (out.len() - start) as f32
            } else {
                trials < most_trials && score < margin * least
            };
            self.explain(name, bid.cost, if is_wanted { "bid, and is written" } else { "bid" });
            if !is_wanted {
                continue;
            }
            let (end, context) = (out.len(), self.context.inside_bid(bid.cost, self.bytes));
            (bid.write)(data, if trials > 0 { context.as_rival() } else { context }, out);
            if out.len() == end {
                continue;
            }
            let real = Cost { bits: 8.0 * (out.len() - end) as f32, ..bid.cost };
            self.explain(name, real, "took");
            trials += usize::from(!bid.is_exact());
            let score = self.context.score(real, self.bytes);
            if score < least || bid.is_exact() {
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
    pub(crate) fn real_scores(mut self, data: &D) -> Vec<(&'static str, f32)> {
        self.score_each(true);
        let entries = Vec::from_iter(std::iter::from_fn(|| {
            self.best().map(|best| self.entries.swap_remove(best))
        }));
        let real_score = |Entry { name, bid, .. }: &Entry<D>| {
            let mut out = Vec::new();
            (bid.write)(data, self.context.inside_bid(bid.cost, self.bytes), &mut out);
            let real = Cost { bits: 8.0 * out.len() as f32, ..bid.cost };
            (!out.is_empty()).then(|| (*name, self.context.score(real, self.bytes)))
        };
        entries.iter().filter_map(real_score).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::method::ANYWHERE;
    use crate::payload::Name;
    use crate::{Level, Version, explain};

    const METHOD: Method =
        Method { bytes: 0..=0, name: |_| Name::None, since: Version::V1, may_nest: ANYWHERE };
    const STORED: u8 = 7;

    /// Each way has its estimated bytes, its time and its real bytes, and writes its number that often.
    fn chosen(level: Level, ways: &[(usize, f32, usize)]) -> u8 {
        let named =
            ["a", "b", "c"].into_iter().zip(0..ways.len() as u8).chain([("stored", STORED)]);
        let writers =
            Vec::from_iter(named.map(|(name, number)| (name, METHOD, Codec::ALL, number)));
        let ask = |&number: &u8| match ways.get(usize::from(number)) {
            Some(&(estimate, ns, size)) => {
                Bid::new(Cost::new(8.0 * estimate as f32, ns), move |(), _, out| {
                    out.extend(vec![number; size])
                })
            }
            None => {
                Bid::exact(Cost::new(8.0 * 2000.0, 0.0), |(), _, out| out.extend([STORED; 2000]))
            }
        };
        let mut out = vec![9];
        Bids::gather(&writers, Context::writing(Version::NEWEST, level, Codec::Auto), 2000, ask)
            .write(&(), &mut out);
        assert!(out[0] == 9 && out[1..].iter().all(|&byte| byte == out[1]));
        out[1]
    }

    #[test]
    fn time_counts_for_less_at_higher_levels() {
        let ways = [(1000, 0.0, 1000), (900, 2000.0, 900), (850, 100_000.0, 850)];
        assert_eq!(
            [Level::FASTEST, Level::DEFAULT, Level::BEST].map(|level| chosen(level, &ways)),
            [0, 1, 2]
        );
    }

    #[test]
    fn a_way_that_disappoints_or_declines_gives_way_to_the_next() {
        assert_eq!(chosen(Level::DEFAULT, &[(100, 0.0, 100), (10, 0.0, 1500)]), 0);
        assert_eq!(chosen(Level::DEFAULT, &[(100, 0.0, 1600), (10, 0.0, 1500)]), 1);
        assert_eq!(chosen(Level::DEFAULT, &[(100, 0.0, 0), (10, 0.0, 0), (900, 0.0, 900)]), 2);
    }

    #[test]
    fn only_a_high_level_tries_what_looks_larger() {
        let ways = [(100, 0.0, 100), (110, 0.0, 50)];
        assert_eq!([Level::DEFAULT, Level::BEST].map(|level| chosen(level, &ways)), [0, 1]);
    }

    #[test]
    fn what_does_not_shrink_is_stored() {
        assert_eq!(chosen(Level::DEFAULT, &[(100, 0.0, 2001)]), STORED);
        assert_eq!(chosen(Level::DEFAULT, &[]), STORED);
    }

    #[test]
    fn an_explanation_shows_the_losers_too() {
        let (_, text) = explain(|| chosen(Level::DEFAULT, &[(100, 0.0, 120), (110, 0.0, 50)]));
        let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(
            words.contains(
                "a 120 bytes 0.0 µs, score 120: took b 110 bytes 0.0 µs, score 110: bid stored"
            ),
            "{text}"
        );
    }
}
