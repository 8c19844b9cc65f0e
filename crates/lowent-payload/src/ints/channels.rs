//! Interleaved channels, each coded by itself: the columns of a table, or a stack of masks.

use super::{Background, Integers, decimals, read_lag};
use crate::prelude::*;
use crate::thresholds::{
    AXES_MUST_SAVE, LONG_RUN_SHARE, MIN_LABEL_REPEAT_SHARE, MIN_LEN_TO_REGROUP,
    ROWS_TO_COMPARE_CHANNELS, UNLIKE_CHANNEL_BITS,
};
use lowent_kernels::{bit_length, sample_windows};

const APART: u8 = 25;
/// Some channels are stored less the one before, as suits the colours of an image.
const LINKED: u8 = 26;
const MAX_CHANNELS: usize = 64;

pub(super) const METHOD: Method = Method {
    bytes: APART..=LINKED,
    name: |byte| Name::Transform(if byte == LINKED { "linked-channels" } else { "channels" }),
    since: Version::V2,
    may_nest: |nesting| nesting.stage < Stage::Channels && !nesting.in_residuals,
};

pub(super) fn offer<T: Lane>(integers: &Integers<T>, context: Context, chooser: &mut Chooser) {
    let values = integers.values;
    // A search for lags would slow sparse data and long runs, which seldom have channels.
    let is_cheap =
        || integers.background() != Background::None || integers.run_share() <= LONG_RUN_SHARE;
    if values.len() < 2 * MIN_LEN_TO_REGROUP || context.lags.is_none() && is_cheap() {
        return;
    }
    let lags = integers.lags(context);
    let most = MAX_CHANNELS.min(values.len() / MIN_LEN_TO_REGROUP);
    let Some(count) = lags.within(values.len()).next().filter(|&lag| lag <= most) else { return };
    let own_lags = lags.of_one_channel(count);
    let channels: Vec<Channel> =
        (0..count).map(|first| Channel::of(&values[first..], count, context)).collect();
    let are_images = own_lags.width(values.len() / count).is_some()
        && lags.width(values.len()) != Some(count)
        && channels.iter().all(|channel| channel.repeat_share >= MIN_LABEL_REPEAT_SHARE);
    if !are_images && !are_unlike(&channels) {
        return;
    }
    let context = context.inside(Stage::Channels).of_array(Some(own_lags), context.is_float);
    // Offered and not tried, since a way that has been written makes later methods hold back.
    let coded = coded(values, count, context);
    chooser.offer(coded.len(), |out| out.extend(coded));
}

fn coded<T: Lane>(values: &[T], count: usize, context: Context) -> Vec<u8> {
    let (mut links, mut coded, mut before) = (0u64, Vec::new(), Vec::<T>::new());
    for first in 0..count {
        let channel: Vec<T> = values[first..].iter().step_by(count).copied().collect();
        let linked: Vec<T> =
            channel.iter().zip(&before).map(|(value, &other)| value.minus(other)).collect();
        let (alone, linked) = (Integers::new(&channel), Integers::new(&linked));
        let is_linked = first > 0
            && !context.is_float
            && linked.least_bits(context) < (1.0 - AXES_MUST_SAVE) * alone.least_bits(context);
        links |= u64::from(is_linked) << first;
        super::write_studied(if is_linked { &linked } else { &alone }, context, &mut coded);
        before = channel;
    }
    let mut header = vec![if links == 0 { APART } else { LINKED }];
    put_varint(&mut header, count as u64);
    if links != 0 {
        put_varint(&mut header, links);
    }
    [header, coded].concat()
}

/// What a sample shows of a channel.
struct Channel {
    /// The mean width of a step from one value to the next, and how far chance may have moved it.
    step_bits: f32,
    doubt: f32,
    /// The zeros that all steps end in.
    zero_bits: f32,
    repeat_share: f32,
    decimal_places: Option<u32>,
}

impl Channel {
    /// The channel of every `count`th of `values`.
    fn of<T: Lane>(values: &[T], count: usize, context: Context) -> Self {
        let rows = sample_windows(values.len() / count - 1, ROWS_TO_COMPARE_CHANNELS, 1);
        let (sampled, steps): (Vec<T>, Vec<T>) = rows
            .map(|row| (values[row.start * count], values[(row.start + 1) * count]))
            .map(|(value, next)| (value, next.minus(value)))
            .unzip();
        let mean = |of_step: fn(T) -> u32| {
            steps.iter().map(|&step| of_step(step)).sum::<u32>() as f32 / steps.len() as f32
        };
        let union = steps.iter().fold(T::SIGN, |union, &step| union | step);
        let step_bits = mean(|step| bit_length(step.zigzag().into()));
        let variance = mean(|step| bit_length(step.zigzag().into()).pow(2)) - step_bits * step_bits;
        Self {
            step_bits,
            doubt: 2.0 * (variance.max(0.0) / steps.len() as f32).sqrt(),
            zero_bits: union.into().trailing_zeros() as f32,
            repeat_share: mean(|step| (step == T::ZERO).into()),
            decimal_places: context.is_float.then(|| decimals::places_of(&sampled)).flatten(),
        }
    }
}

fn are_unlike(channels: &[Channel]) -> bool {
    let differ = |one: &Channel, other: &Channel| {
        let are_varied = one.repeat_share.max(other.repeat_share) < MIN_LABEL_REPEAT_SHARE;
        let differ_in_kind = one.zero_bits - other.zero_bits >= UNLIKE_CHANNEL_BITS
            || one.decimal_places != other.decimal_places;
        one.step_bits - other.step_bits >= UNLIKE_CHANNEL_BITS.max(one.doubt + other.doubt)
            || are_varied && differ_in_kind
            || one.repeat_share < MIN_LABEL_REPEAT_SHARE && other.step_bits == 0.0
    };
    channels.iter().any(|one| channels.iter().any(|other| differ(one, other)))
}

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    byte: u8,
    out: &mut [T],
) -> Result<()> {
    let count = read_lag(payload, out.len().min(MAX_CHANNELS))?;
    let links = if byte == LINKED { payload.varint()? } else { 0 };
    if links & 1 == 1 || bit_length(links) as usize > count {
        return Err(Error::corrupt("a link joins channels that do not exist"));
    }
    let [mut room, mut before] = [(); 2].map(|()| vec![T::ZERO; out.len().div_ceil(count)]);
    for first in 0..count {
        let channel = &mut room[..(out.len() - first).div_ceil(count)];
        super::read(payload, context.inside(Stage::Channels), channel)?;
        if links >> first & 1 == 1 {
            channel.iter_mut().zip(&before).for_each(|(value, &other)| *value = value.plus(other));
        }
        out[first..]
            .iter_mut()
            .step_by(count)
            .zip(channel)
            .for_each(|(slot, value)| *slot = *value);
        std::mem::swap(&mut room, &mut before);
    }
    Ok(())
}
