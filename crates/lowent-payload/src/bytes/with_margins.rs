//! Integers between other bytes: a file's header before them, or part of an integer after them.

use super::block::EVIDENT;
use super::{Bytes, Layout, as_ints};
use crate::ints;
use crate::method::find_reader;
use crate::prelude::*;

const BYTE: u8 = 9;

pub(super) const METHOD: Method =
    Method { bytes: BYTE..=BYTE, name: |_| Name::None, since: Version::V2, may_nest: ANYWHERE };

pub(super) fn bid<'a>(block: &Bytes<'a>, _: Context) -> Option<Bid<'static, Bytes<'a>>> {
    let Layout::Numbers(numbers) = *block.layout else { return None };
    let has_margins = numbers.head > 0 || !block.bytes.len().is_multiple_of(numbers.size);
    Bid::new(has_margins.then_some(EVIDENT)?, move |block: &Bytes, context, out| {
        let (head, rest) = block.bytes.split_at(numbers.head);
        let (middle, tail) = rest.split_at(rest.len() / numbers.size * numbers.size);
        out.push(BYTE);
        for margin in [head, tail] {
            put_varint(out, margin.len() as u64);
            ints::write(margin, context.inside(Stage::Start).unforced(), out);
        }
        as_ints::write(middle, numbers, context, out);
    })
}

pub(super) fn read(
    payload: &mut Payload,
    context: Context,
    _: u8,
    mut out: &mut [u8],
) -> Result<()> {
    for is_head in [true, false] {
        let len = payload.count(out.len() - 1)?;
        let margin =
            if is_head { out.split_off_mut(..len) } else { out.split_off_mut(out.len() - len..) };
        if let Some(margin) = margin.filter(|margin| !margin.is_empty()) {
            payload.unnoted(|payload| ints::read(payload, context, margin))?;
        }
    }
    let (read, byte) =
        find_reader(const { &[(as_ints::METHOD, as_ints::read)] }, payload, context)?;
    read(payload, context, byte, out)
}
