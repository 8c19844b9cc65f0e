//! The form Bytes: a block of a file, viewed as bits, as integers, or as pieces of PBM images.

mod as_bits;
mod as_ints;
mod as_low_bits;
mod as_pbm;
mod block;
mod with_margins;

pub(crate) use block::{Layout, NumberLayout, Segment};

use super::Coded;
use super::chooser::Chooser;
use super::context::Context;
use super::method::{self, find_reader, write_cheapest};
use super::payload::Payload;
use block::Bytes;
use lowent_bits::Result;

type Offer = for<'a, 'b> fn(&'a Bytes<'b>, Context, &mut Chooser<'a>);
/// Takes the view byte, and overwrites the bytes.
type Read = fn(&mut Payload, Context, u8, &mut [u8]) -> Result<()>;
type Method = method::Method<Offer, Read>;

const VIEWS: &[Method] =
    &[as_low_bits::METHOD, as_bits::METHOD, as_ints::METHOD, with_margins::METHOD, as_pbm::METHOD];

pub(crate) fn encode_bytes(bytes: &[u8], layout: &Layout, context: Context) -> Coded {
    let block = Bytes::new(bytes, layout);
    let coded = Coded::new(bytes.len(), context, |context, out| {
        write_cheapest(VIEWS, context, out, |offer, chooser| offer(&block, context, chooser));
    });
    let is_bitmap = [as_bits::METHOD, as_low_bits::METHOD]
        .iter()
        .any(|view| view.bytes.contains(&coded.payload[0]));
    Coded { entropy_bits: is_bitmap.then(|| block.bitmap().entropy_bits()), ..coded }
}

pub(crate) fn read_bytes(payload: &mut Payload, context: Context, out: &mut [u8]) -> Result<()> {
    let (read, byte) = find_reader(VIEWS, payload, context)?;
    read(payload, context, byte, out)
}
