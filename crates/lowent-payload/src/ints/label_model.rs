//! A label image under a context model and an arithmetic coder, for the best profile.

use super::{Integers, palette, read_lag, read_vec};
use crate::models::{LabelGrid, decode_labels, encode_labels};
use crate::prelude::*;
use lowent_kernels::Numbering;

const BYTE: u8 = 24;
const MAX_LABELS: usize = 256;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Code("label-model"),
    since: Version::V2,
    may_nest: |nesting| nesting.stage < Stage::Palette,
};

pub(super) fn offer<T: Lane>(integers: &Integers<T>, context: Context, chooser: &mut Chooser) {
    // Inside a map it would see the same labels again.
    if !context.is_best()
        || context.nesting.stage != Stage::Start
        || !integers.looks_like_labels(context)
    {
        return;
    }
    let (values, lags) = (integers.values, integers.lags(context));
    let Some(width) = lags.width(values.len()) else { return };
    let (mut numbering, mut numbers) = (Numbering::default(), vec![0; values.len()]);
    if !numbering.number_all(values, &mut numbers) || numbering.values().len() > MAX_LABELS {
        return;
    }
    let (labels, pixels) =
        (numbering.values(), Vec::from_iter(numbers.iter().map(|&number| number as u8)));
    // A flat image has no slice before it, and three places to the left is the next best neighbour.
    let slice = lags.within(values.len()).find(|&lag| lag > width).unwrap_or(3);
    chooser.try_now(|out| {
        out.push(BYTE);
        [width, slice, labels.len()].into_iter().for_each(|field| put_varint(out, field as u64));
        super::write(labels, context.inside(Stage::Palette), out);
        put_counted(out, |out| {
            encode_labels(&pixels, LabelGrid { labels: labels.len(), width, slice }, out)
        });
    });
}

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    _: u8,
    out: &mut [T],
) -> Result<()> {
    let (width, slice) = (read_lag(payload, out.len())?, read_lag(payload, out.len())?);
    let labels = Some(payload.count(MAX_LABELS.min(out.len()))?).filter(|&labels| labels > 0);
    let labels = labels.ok_or(Error::corrupt("a label image has no labels"))?;
    let entries =
        payload.unnoted(|payload| read_vec(payload, context.inside(Stage::Palette), labels))?;
    let mut pixels = vec![0; out.len()];
    decode_labels(payload.counted()?, LabelGrid { labels, width, slice }, &mut pixels)?;
    palette::look_up(&entries, &pixels, out)
}
