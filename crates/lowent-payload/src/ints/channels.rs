//! Interleaved channels, each coded by itself: the columns of a table, or a stack of masks.

use super::changes::{Changes, MAX_RARE_SHARE};
use super::columns::Columns;
use super::integers::MIN_LEN_TO_REGROUP;
use super::planes::Planes;
use super::{Integers, outlines, read_lag, runs};
use crate::estimate::{bit_entropy, bits_of_mean_log, mean_log_between};
use crate::lags::{Lags, MIN_IMAGE_WIDTH};
use crate::prelude::*;
use crate::sample::window_count;
use lowent_kernels::{bit_length, sample_windows};

const APART: u8 = 25;
/// Some channels are stored less the one before, as suits the colours of an image.
const LINKED: u8 = 26;
/// Only so many can have links, and version 2 has no more.
const FEW_CHANNELS: usize = 64;
const MAX_CHANNELS: usize = 4096;
/// A channel's headers and planning, and the time of taking a value out and putting it back.
const CHANNEL: Cost = Cost::new(32.0, 6000.0);
const VALUE_NS: f32 = 0.4;

pub(super) const METHOD: Method = Method {
    bytes: APART..=LINKED,
    name: |byte| Name::Transform(if byte == LINKED { "linked-channels" } else { "channels" }),
    since: Version::V2,
    may_nest: |nesting| nesting.stage < Stage::Channels && !nesting.in_residuals,
};

fn most_channels(context: Context) -> usize {
    if context.version >= Version::V3 { MAX_CHANNELS } else { FEW_CHANNELS }
}

/// The channels that stand for all of them. Of many, these are a few at uneven steps, since kinds of
/// columns often take turns.
fn judged(count: usize) -> impl ExactSizeIterator<Item = usize> {
    const JUDGED: usize = 24;
    let few = if count <= FEW_CHANNELS { count } else { JUDGED };
    (0..few).map(move |at| at * count / few + at % (count / few))
}

fn is_linked(links: u64, channel: usize) -> bool {
    channel < FEW_CHANNELS && links >> channel & 1 == 1
}

pub(super) fn bid<'a, T: Lane>(
    integers: &'a Integers<T>,
    context: Context,
) -> Option<Bid<'a, [T]>> {
    /// Along an axis of space, a step from the value before is longer than one from a row before by at most
    /// this share of its bits, and by at most so many bits.
    const SPATIAL_SHARE: f32 = 0.15;
    const SPATIAL_BITS: f32 = 1.5;
    let (values, sample) = (
        integers.values.filter(|values| values.len() >= 2 * MIN_LEN_TO_REGROUP)?,
        &integers.sample,
    );
    // A search for lags would slow sparse data and long runs, which seldom have channels.
    let lags = if integers.is_busy() { integers.lags() } else { integers.stated_lags() };
    let most = most_channels(context).min(values.len() / MIN_LEN_TO_REGROUP);
    let count = lags.within(values.len()).next().filter(|&lag| lag <= most)?;
    let (above, own_lags) = (sample.at(count), lags.of_one_channel(count));
    let steps = mean_log_between(&sample.own, &above);
    let is_spatial = || {
        mean_log_between(&sample.own, &sample.before)
            <= steps + SPATIAL_BITS.min(SPATIAL_SHARE * steps)
    };
    if count >= MIN_IMAGE_WIDTH && is_spatial() {
        return None;
    }
    let inner = context.inside(Stage::Channels).of_array(Some(own_lags), context.is_float);
    let changed = sample.own.iter().zip(&*above).filter(|(value, above)| value != above).count();
    // Few values cannot pay for many channels, whatever these would save.
    let rough_bits = bits_of_mean_log(steps).max(2.0 * bit_entropy(sample.share(changed.max(1))))
        * values.len() as f32;
    let price = context.price(Cost::new(rough_bits, 0.0), integers.bytes());
    if price * CHANNEL.ns * count as f32 > rough_bits / 2.0 {
        return None;
    }
    let seldom_change = sample.share(changed) <= MAX_RARE_SHARE;
    // Many channels that seldom change are faster transposed, and coded as one.
    if seldom_change && count > FEW_CHANNELS {
        return None;
    }
    let by_edges =
        seldom_change.then(|| price_by_edges(integers, count, own_lags, context)).flatten();
    let (links, cost) = match by_edges {
        Some(priced) => priced,
        None if is_worth_pricing(values, count, context) => price_each(values, count, inner),
        None => return None,
    };
    let cost = cost + CHANNEL.times(count as f32) + Cost::new(0.0, VALUE_NS * values.len() as f32);
    Bid::new(cost, move |values, context, out| {
        write(
            values,
            count,
            links,
            context.inside(Stage::Channels).of_array(Some(own_lags), context.is_float),
            out,
        );
    })
}

/// The same as [`price_each`] for channels that seldom change, of which a sample would show too little.
fn price_by_edges<T: Lane>(
    integers: &Integers<T>,
    count: usize,
    own_lags: Lags,
    context: Context,
) -> Option<(u64, Cost)> {
    let values = integers.values?;
    let changes = Changes::of(values, count, integers.median(), context.effort())?;
    let as_runs = Cost::new(changes.length_bits() + changes.value_bits, runs::NS);
    let width = own_lags.width(values.len() / count);
    let as_outlines =
        width.map(|width| Cost::new(changes.outline_bits(values, width * count), outlines::NS));
    let (links, left_share) = changes.links(values);
    let costs =
        as_outlines.into_iter().chain([as_runs]).map(|each| each.times(left_share * changes.count));
    Some((links, context.cheapest(costs, integers.bytes()) + Cost::of_pass::<T>(values.len())))
}

/// Pricing a channel takes about as long as coding a few KiB. So short channels are priced only where
/// a few rows show that they are of different kinds.
fn is_worth_pricing<T: Lane>(values: &[T], count: usize, context: Context) -> bool {
    /// The bytes of a long channel, where a sample has one value for each root of the length.
    const LONG_BYTES: f32 = 10_000.0;
    const ROWS: usize = 8;
    /// One code for channels whose steps differ by so many bits wastes most of a bit on each value.
    const UNLIKE_BITS: f32 = 4.0;
    // Floats may differ in their decimal places, which their steps do not show.
    if context.is_float
        || (size_of_val(values) / count) as f32 * context.effort().sample >= LONG_BYTES
    {
        return true;
    }
    let rows = Vec::from_iter(
        sample_windows(values.len() / count - 1, ROWS, 1).map(|row| row.start * count),
    );
    // How long the steps of a channel are, and how many zeros they all end in.
    let kind = |channel: usize| {
        let steps =
            rows.iter().map(|row| values[row + channel + count].minus(values[row + channel]));
        let bits: u32 = steps.clone().map(|step| bit_length(step.zigzag().into())).sum();
        let union = steps.fold(T::ZERO, |union, step| union | step).into();
        [
            bits as f32 / ROWS as f32,
            if bits as f32 > 2.0 * UNLIKE_BITS * ROWS as f32 {
                union.trailing_zeros() as f32
            } else {
                0.0
            },
        ]
    };
    let kinds = Vec::from_iter(judged(count).map(kind));
    [0, 1].into_iter().any(|aspect| {
        let each = || kinds.iter().map(|kind| kind[aspect]);
        each().fold(0.0, f32::max) - each().fold(f32::MAX, f32::min) >= UNLIKE_BITS
    })
}

/// Which channels are linked, and what all of them then take.
fn price_each<T: Lane>(values: &[T], count: usize, context: Context) -> (u64, Cost) {
    /// A link must shorten the steps by this many bits, which chance seldom does.
    const MIN_LINK_GAIN: f32 = 0.1;
    const MIN_WINDOWS: usize = 4;
    let rows = values.len() / count;
    let windows =
        (2 * window_count(values.len(), context.effort()) / judged(count).len()).max(MIN_WINDOWS);
    let (mut links, mut total) = (0, Cost::default());
    for channel in judged(count) {
        let own = move |row: usize| values[row * count + channel];
        let steps = |sample: &Columns<T>| mean_log_between(&sample.own, &sample.before);
        let mut sample = Columns::of_each(rows, windows, own);
        if channel > 0 && count <= FEW_CHANNELS && !context.is_float {
            let linked = Columns::of_each(rows, windows, move |row| {
                own(row).minus(values[row * count + channel - 1])
            });
            if steps(&linked) + MIN_LINK_GAIN < steps(&sample) {
                (sample, links) = (linked, links | 1 << channel);
            }
        }
        total = total + super::price(&Integers::sampled(sample, rows, context), context);
    }
    (links, total.times(count as f32 / judged(count).len() as f32))
}

fn write<T: Lane>(values: &[T], count: usize, links: u64, context: Context, out: &mut Vec<u8>) {
    out.push(if links == 0 { APART } else { LINKED });
    put_varint(out, count as u64);
    if links != 0 {
        put_varint(out, links);
    }
    let mut planes = Planes::new(values.len(), count);
    planes.take_from(values);
    for channel in (1..count).rev().filter(|&channel| is_linked(links, channel)) {
        let (own, before) = planes.with_the_one_before(channel);
        dispatch!(_ => own.iter_mut().zip(before).for_each(|(value, &other)| *value = value.minus(other)));
    }
    (0..count).for_each(|channel| super::write(planes.plane(channel), context, out));
}

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    byte: u8,
    out: &mut [T],
) -> Result<()> {
    let count = read_lag(payload, out.len().min(most_channels(context)))?;
    let links = if byte == LINKED { payload.varint()? } else { 0 };
    if links & 1 == 1 || bit_length(links) as usize > count {
        return Err(Error::corrupt("a link joins channels that do not exist"));
    }
    let mut planes = Planes::<T>::new(out.len(), count);
    for channel in 0..count {
        super::read(payload, context.inside(Stage::Channels), planes.plane(channel))?;
        if is_linked(links, channel) {
            let (own, before) = planes.with_the_one_before(channel);
            dispatch!(_ => own.iter_mut().zip(before).for_each(|(value, &other)| *value = value.plus(other)));
        }
    }
    planes.put_into(out);
    Ok(())
}
