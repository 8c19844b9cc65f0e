//! A label image under a context model and an arithmetic coder, for the high levels.

use super::{Integers, palette, read_lag, read_part};
use crate::estimate::bit_entropy;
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

pub(super) fn bid<'a, T: Lane>(
    integers: &'a Integers<T>,
    context: Context,
) -> Option<Bid<'a, [T]>> {
    /// In a label image, at most this share of the values start a run.
    const MAX_RUN_SHARE: f32 = 0.5;
    /// What the model comes to beside outlines, or beside a bit for each change and two for its label.
    const OVER_OUTLINES: f32 = 0.6;
    const PIXEL_NS: f32 = 30.0;
    // Inside a map it would see the same labels again.
    if !context.effort().has_models
        || context.nesting.stage != Stage::Start
        || integers.run_share > MAX_RUN_SHARE
    {
        return None;
    }
    let (values, lags, len) = (integers.values?, integers.lags(), integers.len as f32);
    let width = lags.width(values.len())?;
    let bits = match integers.rare_changes() {
        Some(changes) => changes.outline_bits(values, width) * changes.count,
        None => (bit_entropy(integers.run_share) + 2.0 * integers.run_share) * len,
    };
    // A flat image has no slice before it, and three places to the left is the next best neighbour.
    let slice = lags.within(values.len()).find(|&lag| lag > width).unwrap_or(3);
    Bid::new(Cost::new(OVER_OUTLINES * bits + 64.0, PIXEL_NS * len), move |values, context, out| {
        write(values, width, slice, context, out)
    })
}

fn write<T: Lane>(values: &[T], width: usize, slice: usize, context: Context, out: &mut Vec<u8>) {
    let (mut numbering, mut numbers) = (Numbering::default(), vec![0; values.len()]);
    if !numbering.number_all(values, &mut numbers) || numbering.values().len() > MAX_LABELS {
        return;
    }
    let (labels, pixels) =
        (numbering.values(), Vec::from_iter(numbers.iter().map(|&number| number as u8)));

    out.push(BYTE);
    [width, slice, labels.len()].into_iter().for_each(|field| put_varint(out, field as u64));
    super::write(labels, context.inside(Stage::Palette), out);
    put_counted(out, |out| {
        encode_labels(&pixels, LabelGrid { labels: labels.len(), width, slice }, out)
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
        payload.unnoted(|payload| read_part(payload, context.inside(Stage::Palette), labels))?;
    let mut pixels = vec![0; out.len()];
    decode_labels(payload.counted()?, LabelGrid { labels, width, slice }, &mut pixels)?;
    palette::look_up(&entries, &pixels, out)
}
