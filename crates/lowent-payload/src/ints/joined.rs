//! A few channels as one wider integer, so that the colours of a map or a drawing become symbols.

use super::census::Census;
use super::columns::Columns;
use super::integers::MIN_LEN_TO_REGROUP;
use super::{Integers, read_part};
use crate::prelude::*;
use crate::sample::WINDOW_LEN;

const BYTE: u8 = 34;
/// Pixels seldom have more channels, and the loops are fast only for a fixed number.
const MAX_JOINED: usize = 4;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("joined-channels"),
    since: Version::V3,
    may_nest: |nesting| nesting.stage < Stage::Channels && !nesting.in_residuals,
};

/// The count, and a second planning.
const HEADER: Cost = Cost::new(16.0, 3000.0);

/// Evaluates `$work` with `$wide` as the narrowest lane that holds `$count` of `$lane`, which are two at least.
macro_rules! wide {
    ($count:expr, $lane:ty, $wide:ident => $work:expr) => {
        if const { size_of::<$lane>() == 1 } && $count == 2 {
            type $wide = u16;
            $work
        } else if const { size_of::<$lane>() <= 2 } && $count * size_of::<$lane>() <= 4 {
            type $wide = u32;
            $work
        } else {
            type $wide = u64;
            $work
        }
    };
}

pub(super) fn bid<'a, T: Lane>(
    integers: &'a Integers<T>,
    context: Context,
) -> Option<Bid<'a, [T]>> {
    let suits = |&count: &usize| {
        count <= MAX_JOINED
            && count * T::BITS <= 64
            && integers.len.is_multiple_of(count)
            && integers.len / count >= MIN_LEN_TO_REGROUP
    };
    let count = integers.stated_lags().within(integers.len).next().filter(suits)?;
    let values = integers
        .values
        .filter(|_| !context.is_float && change_together(&integers.sample, count))?;
    let pixels =
        Columns::of_each(values.len() / count, integers.sample.len() / WINDOW_LEN / 2, |at| {
            joined::<T, u64>(&values[at * count..][..count])
        });
    has_few_colours(&pixels, values.len() / count)
        .then(|| wide!(count, T, W => bid_as::<T, W>(values, count, context)))?
}

/// Whether a channel mostly changes from pixel to pixel where the channel before does.
fn change_together<T: Lane>(sample: &Columns<T>, count: usize) -> bool {
    /// Of colours with an alpha that stays, two changes in three follow another.
    const MIN_SHARE: f32 = 0.55;
    let changed =
        Vec::from_iter(sample.own.iter().zip(&*sample.at(count)).map(|(own, left)| own != left));
    let pairs = changed.iter().zip(&changed[1..]).filter(|&(before, own)| before & own).count();
    pairs as f32 > MIN_SHARE * changed.iter().filter(|&&own| own).count() as f32
}

/// Whether most colours of a sample come back, or few start a run at all.
fn has_few_colours(pixels: &Columns<u64>, len: usize) -> bool {
    const MAX_LONE_SHARE: f32 = 0.125;
    let run_share = pixels.share(pixels.count(|pixel, before| pixel != before));
    run_share <= MAX_LONE_SHARE
        || Census::of(pixels, len, None).is_some_and(|census| census.lone_share <= MAX_LONE_SHARE)
}

fn bid_as<'a, T: Lane, W: Lane>(
    values: &[T],
    count: usize,
    context: Context,
) -> Option<Bid<'a, [T]>> {
    let mut pixels = Scratch::<W>::new(values.len() / count);
    dispatch!(_ => match count {
        2 => join::<T, W, 2>(values, &mut pixels),
        3 => join::<T, W, 3>(values, &mut pixels),
        _ => join::<T, W, MAX_JOINED>(values, &mut pixels),
    });
    let lags = context.lags.map(|lags| lags.of_one_channel(count));
    let inner = super::price_values(&pixels, context.mapped(Stage::Channels, lags));
    Bid::new(
        inner + HEADER + Cost::of_pass::<W>(pixels.len()).times(2.0),
        move |_, context, out| {
            out.extend([BYTE, count as u8]);
            super::write(&pixels, context.mapped(Stage::Channels, lags), out);
        },
    )
}

#[inline(always)]
fn joined<T: Lane, W: Lane>(channels: &[T]) -> W {
    let shifted = channels
        .iter()
        .enumerate()
        .map(|(at, value)| value.cast::<W>() << (at * T::BITS % W::BITS));
    shifted.fold(W::ZERO, |pixel, channel| pixel | channel)
}

#[inline(always)]
fn join<T: Lane, W: Lane, const COUNT: usize>(values: &[T], pixels: &mut [W]) {
    for (pixel, channels) in pixels.iter_mut().zip(values.as_chunks::<COUNT>().0) {
        *pixel = joined(channels);
    }
}

#[inline(always)]
fn part<T: Lane, W: Lane, const COUNT: usize>(pixels: &[W], values: &mut [T]) {
    for (&pixel, channels) in pixels.iter().zip(values.as_chunks_mut::<COUNT>().0) {
        *channels = std::array::from_fn(|at| (pixel >> (at * T::BITS % W::BITS)).cast());
    }
}

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    _: u8,
    out: &mut [T],
) -> Result<()> {
    let count = usize::from(payload.byte()?);
    if !(2..=MAX_JOINED).contains(&count)
        || count * T::BITS > 64
        || !out.len().is_multiple_of(count)
    {
        return Err(Error::corrupt("the number of joined channels does not suit the integers"));
    }
    wide!(count, T, W => {
        let pixels = read_part::<W>(payload, context.inside(Stage::Channels), out.len() / count)?;
        dispatch!(_ => match count {
            2 => part::<T, W, 2>(&pixels, out),
            3 => part::<T, W, 3>(&pixels, out),
            _ => part::<T, W, MAX_JOINED>(&pixels, out),
        });
    });
    Ok(())
}
