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

pub(super) fn offer<'a, T: Lane>(
    numbers: &'a Numbers<'a, T>,
    context: Context,
    chooser: &mut Chooser<'a>,
) {
    if context.codec != Codec::Huffman && !numbers.tree_saves(0.0) {
        return;
    }
    let values = T::slice(numbers.values);
    let (model, bits) = huffman::fit_values(values, Nodes::Coded);
    let size = ((bits - numbers.forecasts().1.stretch_saving * numbers.len()) / 8.0) as usize;
    chooser.offer(size, move |out| {
        out.reserve(size + size / 8);
        out.push(BYTE);
        model.write(out);
        let mut put_bitmap = |bitmap: &mut [u8], len, out: &mut Vec<u8>| {
            bits::write_mask(bitmap, len, context.inside_tree(), out);
        };
        huffman::encode_with(&model, values, out, &mut put_bitmap)
            .expect("the code was fitted to them");
    });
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
