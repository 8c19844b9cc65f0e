//! Interleaved channels, each coded by itself: the columns of a table, or a stack of masks.

use super::{Background, Integers, Method, decimals, read_lag};
use crate::coding::prelude::*;
use crate::coding::thresholds::{
    LONG_RUN_SHARE, MIN_LABEL_REPEAT_SHARE, MIN_LEN_TO_REGROUP, ROWS_TO_COMPARE_CHANNELS,
    UNLIKE_CHANNEL_BITS,
};
use lowent_bits::internal::{bit_length, sample_windows};

const BYTE: u8 = 25;
const MAX_CHANNELS: usize = 64;

pub(super) const fn method<T: Lane>() -> Method<T> {
    Method {
        bytes: BYTE..=BYTE,
        name: |_| Name::Transform("channels"),
        since: Version::V2,
        may_nest: |nesting| nesting.stage < Stage::Channels && !nesting.in_residuals,
        codecs: &[Codec::Auto],
        offer,
        read,
    }
}

fn offer<T: Lane>(integers: &Integers<T>, context: Context, chooser: &mut Chooser) {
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
    chooser.try_now(|out| {
        out.push(BYTE);
        put_varint(out, count as u64);
        for first in 0..count {
            let channel: Vec<T> = values[first..].iter().step_by(count).copied().collect();
            super::write(&channel, context, out);
        }
    });
}

/// What a sample shows of a channel.
struct Channel {
    /// The mean width of a step from one value to the next, and the zeros that all steps end in.
    step_bits: f32,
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
        Self {
            step_bits: mean(|step| bit_length(step.zigzag().into())),
            zero_bits: union.into().trailing_zeros() as f32,
            repeat_share: mean(|step| (step == T::ZERO).into()),
            decimal_places: context.is_float.then(|| decimals::places_of(&sampled)).flatten(),
        }
    }
}

fn are_unlike(channels: &[Channel]) -> bool {
    let varied = || channels.iter().filter(|channel| channel.repeat_share < MIN_LABEL_REPEAT_SHARE);
    let differ = |bits: Vec<f32>| {
        bits.iter().any(|high| bits.iter().any(|low| high - low >= UNLIKE_CHANNEL_BITS))
    };
    differ(channels.iter().map(|channel| channel.step_bits).collect())
        || differ(varied().map(|channel| channel.zero_bits).collect())
        || varied()
            .zip(varied().skip(1))
            .any(|(one, next)| one.decimal_places != next.decimal_places)
}

fn read<T: Lane>(payload: &mut Payload, context: Context, _: u8, out: &mut [T]) -> Result<()> {
    let count = read_lag(payload, out.len().min(MAX_CHANNELS))?;
    let mut room = vec![T::ZERO; out.len().div_ceil(count)];
    for first in 0..count {
        let channel = &mut room[..(out.len() - first).div_ceil(count)];
        super::read(payload, context.inside(Stage::Channels), channel)?;
        out[first..]
            .iter_mut()
            .step_by(count)
            .zip(channel)
            .for_each(|(slot, value)| *slot = *value);
    }
    Ok(())
}
