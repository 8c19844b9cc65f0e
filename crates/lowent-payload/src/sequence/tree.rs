//! A sequence of any histogram, as a tree of bitmaps. Each fork's bitmap is coded as the form Bits,
//! so a fork far from half and half wastes nothing, and a number can take less than a bit.

use super::{Numbers, Opening, Reader};
use crate::bits;
use crate::prelude::*;
use lowent_huffman::internal::{self as huffman, Model, Nodes, Source};
use std::borrow::Cow;

const BYTE: u8 = 26;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Code("huffman"),
    since: Version::V2,
    may_nest: |nesting| !nesting.in_tree,
};

/// Fewer numbers cannot pay for a tree's model.
pub(super) const MIN_TREE_LEN: usize = 128;
/// A tree comes to about this times the entropy.
const OVER_ENTROPY: f32 = 1.012;
/// A leaf in the stored model, with the fitting and the streams that it takes.
const LEAF: Cost = Cost::new(28.0, 700.0);
const FITTING_NS: f32 = 5000.0;
/// A byte that is listed by its rank.
const RANKED_BYTE: Cost = Cost::new(8.0, 40.0);
/// A number's time besides its forks, and at each fork for each byte of its lane.
const NUMBER_NS: f32 = 0.4;
const FORK_NS: f32 = 0.14;
/// The time of a stretch of zeros in a fork's bitmap.
const STRETCH_NS: f32 = 8.0;

pub(super) fn bid<T: Lane>(numbers: &Numbers<T>, context: Context) -> Option<Bid<'static, [T]>> {
    if !may_pay(numbers, context) && !context.is_forced() {
        return None;
    }
    Bid::new(cost(numbers, numbers.classes().sign_saving, context), write)
}

pub(crate) fn write<T: Lane>(values: &[T], context: Context, out: &mut Vec<u8>) {
    let values = T::slice(values);
    let (model, bits) = huffman::fit_values(values, Nodes::Coded { price: context.price_of_bid() });
    out.reserve((bits / 7.0) as usize);
    out.push(BYTE);
    model.write(out);
    let mut put_bitmap = |bitmap: &mut [u8], len, out: &mut Vec<u8>| {
        bits::write_mask(bitmap, len, context.inside_tree(), out);
    };
    huffman::encode_with(&model, values, out, &mut put_bitmap)
        .expect("the code was fitted to them");
}

/// What a tree takes for the signed numbers that these zigzag ones stand for, if it may be used.
pub(crate) fn cost_with_signs_apart<T: Lane>(
    numbers: &Numbers<T>,
    context: Context,
) -> Option<Cost> {
    let may_be_used =
        matches!(context.codec, Codec::Auto | Codec::Huffman) && METHOD.is_legal(context);
    (may_be_used && may_pay(numbers, context)).then(|| {
        let cost = cost(numbers, 0.0, context);
        // Each side has leaves of its own, and one more fork tells the sides apart.
        cost + LEAF.times(leaves(numbers) / 2.0) + Cost::new(0.0, FORK_NS * numbers.bytes() as f32)
    })
}

/// Whether the numbers are large enough for even a small tree to pay, if it saves a third of them.
fn may_pay<T: Lane>(numbers: &Numbers<T>, context: Context) -> bool {
    let (least, bits) = (
        LEAF.times(4.0) + Cost::new(0.0, FITTING_NS),
        numbers.windows.golomb_bits * numbers.len as f32,
    );
    let price = context.price(Cost::new(bits, 0.0), numbers.bytes());
    numbers.len >= MIN_TREE_LEN && least.bits + price * least.ns < bits / 3.0
}

/// Neighbouring classes mostly share a leaf.
fn leaves<T: Lane>(numbers: &Numbers<T>) -> f32 {
    2.0 * (numbers.classes().count as f32).sqrt()
}

fn cost<T: Lane>(numbers: &Numbers<T>, folding_loss: f32, context: Context) -> Cost {
    /// Leaves hold several numbers each, so the forks above one are fewer than its class has bits.
    const MOST_FORKS: f32 = 3.0;
    let (classes, len) = (numbers.classes(), numbers.len as f32);
    let forks = classes.class_bits.clamp(1.0, MOST_FORKS);
    let ns = NUMBER_NS + FORK_NS * forks * numbers.lane_size() as f32;
    let with = |bits: f32| {
        Cost::new(OVER_ENTROPY * bits, ns).times(len)
            + LEAF.times(leaves(numbers))
            + Cost::new(0.0, FITTING_NS)
    };
    let by_classes = with(classes.class_bits + classes.offset_bits + folding_loss);
    let by_ranks =
        classes.as_bytes.map(|(bits, count)| with(bits) + RANKED_BYTE.times(count as f32));
    let plain = context.cheapest(by_ranks.into_iter().chain([by_classes]), numbers.bytes());
    let stretches =
        Cost::new(-numbers.windows.stretch_saving, STRETCH_NS * numbers.windows.stretch_share);
    context.cheapest([plain, plain + stretches.times(len)], numbers.bytes())
}

struct Streams<'p, 'a> {
    payload: &'p mut Payload<'a>,
    context: Context,
}

impl<'a> Source<'a> for Streams<'_, 'a> {
    fn bytes(&mut self, len: u64) -> Result<&'a [u8]> {
        Source::bytes(&mut **self.payload, len)
    }

    fn bitmap(&mut self, len: usize) -> Result<Cow<'a, [u8]>> {
        self.payload.unnoted(|payload| bits::read_mask(payload, self.context, len)).map(Cow::Owned)
    }
}

pub(super) fn open<'a>(
    payload: &mut Payload<'a>,
    context: Context,
    opening: Opening,
) -> Result<Box<dyn Reader + 'a>> {
    let mut reader = huffman::Reader::new(Cow::Owned(Model::read(payload)?));
    reader.open(opening.len, &mut Streams { payload, context: context.inside_tree() })?;
    Ok(Box::new(reader))
}

impl Reader for huffman::Reader<'_> {
    fn read(&mut self, numbers: SliceMut) -> Result<()> {
        self.read(numbers)
    }
}
