//! Integers sorted into a few streams by the size of their neighbours, so that each stream gets a
//! code of its own. It does much of what an adaptive model does, with the fast codes.

use super::columns::Columns;
use super::residuals::{Fold, Guess};
use super::sorting_rule::{MAX_CONTEXTS, MAX_LAGS, SortingRule, Streams};
use super::{Integers, axes, read_lag};
use crate::estimate::{log2, mean_log};
use crate::lags::MIN_IMAGE_WIDTH;
use crate::prelude::*;
use crate::sample::WINDOW_LEN;
use crate::sequence::{self, Numbers, Shape};

/// For integers above their base, and for those on both sides of it.
const ABOVE: u8 = 29;
const AROUND: u8 = 30;

pub(super) const METHOD: Method = Method {
    bytes: ABOVE..=AROUND,
    name: |_| Name::Transform("contexts"),
    since: Version::V3,
    may_nest: ANYWHERE,
};

/// The time of sorting a value and merging it back: by the rows above alone, and else.
const ROW_NS: f32 = 1.2;
const SERIAL_NS: f32 = 9.0;
/// A stream's bound and count, and its planning.
const STREAM: Cost = Cost::new(32.0, 3000.0);
const STREAM_WITH_TREE_NS: f32 = 9000.0;
/// The share that contexts save at best: as a rule, and where the symbol before tells much. They are not
/// priced where their time costs more.
const USUAL_SAVED_SHARE: f32 = 0.15;
const MAX_SAVED_SHARE: f32 = 0.5;

/// Which neighbours tell a number's context.
#[derive(Clone, Copy, PartialEq)]
enum Neighbours {
    /// The residuals in the rows above.
    Above,
    /// The value before, as a symbol.
    Before,
}

pub(super) fn bid_above<'a, T: Lane>(
    integers: &'a Integers<T>,
    context: Context,
) -> Option<Bid<'a, [T]>> {
    bid(integers, context, Neighbours::Above)
}

pub(super) fn bid_before<'a, T: Lane>(
    integers: &'a Integers<T>,
    context: Context,
) -> Option<Bid<'a, [T]>> {
    bid(integers, context, Neighbours::Before)
}

fn bid<'a, T: Lane>(
    integers: &'a Integers<T>,
    context: Context,
    neighbours: Neighbours,
) -> Option<Bid<'a, [T]>> {
    /// A context must have so many values to pay for a code: where it tells little, and where it tells much.
    const MIN_STREAM_LEN: usize = 4096;
    const MIN_TELLING_STREAM_LEN: usize = 768;
    /// It must have so many sampled ones to be priced.
    const MIN_SAMPLED: usize = 96;
    let (len, is_by_symbol) = (integers.len, neighbours == Neighbours::Before);
    let most = if is_by_symbol { MAX_CONTEXTS } else { context.effort().contexts };
    let values = integers.values.filter(|_| len >= 2 * MIN_STREAM_LEN && most > 0)?;
    let score = |cost| context.score(cost, integers.bytes());
    let suiting = integers
        .predictions()
        .iter()
        .filter(|found| !is_by_symbol || matches!(found.guess, Guess::Order(0)));
    let best = suiting.min_by(|a, b| score(a.cost).total_cmp(&score(b.cost)))?;
    let rule = SortingRule { lags: lags(integers, neighbours)?, shift: 0, bounds: Vec::new() };
    let ns = if rule.is_serial() { SERIAL_NS } else { ROW_NS } * len as f32;
    let (guess, price) = (best.guess.clone(), context.price(best.cost, integers.bytes()));
    let needs_predictor = !matches!(guess, Guess::Order(0));
    let (usual_saving, most_saving) =
        (USUAL_SAVED_SHARE * best.cost.bits, MAX_SAVED_SHARE * best.cost.bits);
    let many = most.min(len / MIN_TELLING_STREAM_LEN);
    let low_price = context.price(Cost::new(best.cost.bits - most_saving, 0.0), integers.bytes());
    let least_told = (low_price * (ns + many as f32 * STREAM_WITH_TREE_NS)).max(2.0 * usual_saving);
    let tells_much = is_by_symbol
        && least_told < most_saving
        && least_told < told_bits(&integers.sample, rule.lags[0]) * len as f32;
    let may_pay = tells_much || price * ns <= usual_saving && context.effort().contexts > 0;
    if !may_pay || needs_predictor && !axes::METHOD.is_legal(context) {
        return None;
    }
    // Strong evidence pays for a larger sample.
    let wanted = if tells_much { many } else { most.min(len / MIN_STREAM_LEN) };
    let larger = tells_much.then(|| Columns::of(values, wanted * MIN_SAMPLED / WINDOW_LEN));
    let sample = larger.as_ref().unwrap_or(&integers.sample);
    let wanted = wanted.min(sample.len() / MIN_SAMPLED).max(1);
    // Sizes must be counted from the middle, also where a tree would take the signs apart.
    let fold = if best.fold.needs_tree {
        Fold { base: best.median, is_zigzag: true, ..Fold::NONE }
    } else {
        best.fold
    };

    let numbers = Columns::new(|lag| {
        let mut residuals = guess.on_earlier(sample, lag);
        fold.apply(&mut residuals);
        residuals
    });
    let (rule, streams) = fit(rule, &numbers, wanted)?;
    let priced = streams.into_iter().map(|stream| {
        let count = (numbers.share(stream.len()) * len as f32) as usize;
        sequence::price(&Numbers::new(stream, count, false, fold.shape()), context) + STREAM
    });
    let cost = priced.fold(guess.cost::<T>(len) + Cost::new(0.0, ns), |sum, stream| sum + stream);
    drop(numbers);
    Bid::new(cost, move |values, context, out| {
        if needs_predictor {
            axes::write_head(&guess, out);
        }
        write(&rule, fold, &guess.residuals(values, fold), context, out);
    })
}

/// About the bits that the value at this `lag` tells of a sampled one. It goes by how much more often
/// two values are equal when those before them are.
fn told_bits<T: Lane>(sample: &Columns<T>, lag: usize) -> f32 {
    /// Each value is compared with one in each of so many later windows.
    const ROUNDS: usize = 8;
    /// Fewer equal pairs may be chance.
    const MIN_PAIRS: u16 = 24;
    const MAX_SAMPLED: usize = 512;
    let (own, before, mut all) =
        (&sample.own[..sample.len().min(MAX_SAMPLED)], &sample.at(lag)[..], 0);
    let [mut owns, mut befores, mut both] = [0u16; 3];
    dispatch!(_ => for offset in (WINDOW_LEN..own.len()).step_by(WINDOW_LEN).take(ROUNDS) {
        all += own.len() - offset;
        for ((a, b), (c, d)) in own.iter().zip(&own[offset..]).zip(before.iter().zip(&before[offset..])) {
            owns += u16::from(a == b);
            befores += u16::from(c == d);
            both += u16::from((a == b) & (c == d));
        }
    });
    if both < MIN_PAIRS {
        0.0
    } else {
        log2(both as f32 * all as f32 / (owns as f32 * befores as f32))
    }
}

fn lags<T: Lane>(integers: &Integers<T>, neighbours: Neighbours) -> Option<Vec<usize>> {
    let (len, is_by_symbol) = (integers.len, neighbours == Neighbours::Before);
    let axes = if is_by_symbol { integers.stated_lags() } else { integers.lags() };
    let left = axes.within(len).next().filter(|&lag| lag < MIN_IMAGE_WIDTH).unwrap_or(1);
    if is_by_symbol {
        return Some(vec![left]);
    }
    let up = axes.width(len).filter(|&up| up > 2 * left)?;
    let slice = axes.within(len).find(|&lag| lag > up);
    // The nearest neighbour counts twice. Those on the left would add little, and make decoding serial.
    let nearest = [up, up, up - left, up + left];
    Some([nearest, [up - 2 * left, up + 2 * left, 2 * up, slice.unwrap_or(2 * up)]].concat())
}

/// The `rule` with the shift and the bounds that part the sampled `numbers` into up to so many
/// streams of like length, and those streams.
fn fit<T: Lane>(
    mut rule: SortingRule,
    numbers: &Columns<T>,
    wanted: usize,
) -> Option<(SortingRule, Vec<Vec<T>>)> {
    /// A usual neighbour keeps so many bits, which leaves room above it.
    const USUAL_BITS: f32 = 7.0;
    rule.shift = (mean_log(&numbers.own) - USUAL_BITS).max(0.0) as u8;
    let mut measures = vec![0u16; numbers.len()];
    for &lag in &rule.lags {
        let column = numbers.at(lag);
        let pairs = measures.iter_mut().zip(&*column);
        dispatch!(_ => pairs.for_each(|(measure, &number)| *measure += rule.term(number) as u16));
    }
    let mut counts = vec![0; usize::from(*measures.iter().max()?) + 1];
    measures.iter().for_each(|&measure| counts[usize::from(measure)] += 1);
    // A measure that is common takes a context to itself, and leaves the others for the rest.
    let (mut left, mut taken) = (numbers.len(), 0);
    for (measure, count) in (0..).zip(counts).filter(|&(_, count)| count > 0) {
        if taken > 0 && (2 * taken + count) * (wanted - rule.bounds.len()) > 2 * left {
            rule.bounds.push(measure);
            (left, taken) = (left - taken, 0);
        }
        taken += count;
    }
    let (table, room) = (rule.table(), 2 * numbers.len() / rule.contexts());
    let mut streams = Vec::from_iter((0..rule.contexts()).map(|_| Vec::with_capacity(room)));
    for (&measure, &number) in measures.iter().zip(&*numbers.own) {
        streams[usize::from(table[usize::from(measure).min(table.len() - 1)])].push(number);
    }
    (streams.len() > 1).then_some((rule, streams))
}

fn write<T: Lane>(
    rule: &SortingRule,
    fold: Fold<T>,
    numbers: &[T],
    context: Context,
    out: &mut Vec<u8>,
) {
    let mut streams = rule.sort(numbers);
    out.push(if fold.is_zigzag { AROUND } else { ABOVE });
    put_field(out, fold.base);
    out.extend([rule.shift, rule.lags.len() as u8, rule.contexts() as u8]);
    let bounds = rule.bounds.iter().map(|&bound| bound.into());
    let fields =
        rule.lags.iter().copied().chain(bounds).chain(streams.counts().take(rule.bounds.len()));
    fields.for_each(|field| put_varint(out, field as u64));
    for number in 0..rule.contexts() {
        sequence::write(streams.stream(number), fold.shape(), context, out);
    }
}

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    byte: u8,
    out: &mut [T],
) -> Result<()> {
    let (base, rule) = (payload.field::<T>()?, read_rule::<T>(payload, out.len())?);
    let (mut counts, mut left) = (Vec::new(), out.len());
    for _ in &rule.bounds {
        let count = payload.count(left)?;
        counts.push(count);
        left -= count;
    }
    counts.push(left);

    let mut streams = Streams::new(&counts);
    let shape = if byte == AROUND { Shape::Signed } else { Shape::Plain };
    for number in 0..rule.contexts() {
        sequence::read_into(payload, context, shape, streams.stream(number))?;
    }
    rule.merge(&streams, out)?;
    dispatch!(_ => for number in out {
        *number = base.plus(if byte == AROUND { number.unzigzag() } else { *number });
    });
    Ok(())
}

fn read_rule<T: Lane>(payload: &mut Payload, len: usize) -> Result<SortingRule> {
    let (shift, lags, contexts) =
        (payload.byte()?, usize::from(payload.byte()?), usize::from(payload.byte()?));
    if usize::from(shift) >= T::BITS
        || !(1..=MAX_LAGS).contains(&lags)
        || !(2..=MAX_CONTEXTS).contains(&contexts)
    {
        return Err(Error::corrupt(
            "the shift of contexts, or their number or that of their lags, is out of range",
        ));
    }
    let lags = (0..lags).map(|_| read_lag(payload, len)).collect::<Result<_>>()?;
    let bounds: Vec<u16> = (1..contexts).map(|_| payload.unsigned()).collect::<Result<_>>()?;
    if !bounds.is_sorted_by(|bound, next| bound < next) {
        return Err(Error::corrupt("the bounds of contexts do not rise"));
    }
    Ok(SortingRule { lags, shift, bounds })
}
