//! Payloads: how each kind of block is viewed, transformed and coded.
//!
//! Each form of the format is a module with a table of its methods, and each method is a file in
//! that module's folder. Forms hold each other as the format's grammar says. Nothing here knows of
//! blocks, checksums or streams.

// The forms.
mod bits;
mod bytes;
mod ints;
mod list;
mod positions;
mod sequence;
mod set;

// What they share.
mod byte_order;
mod chooser;
mod context;
mod estimate;
mod forecast;
mod lags;
mod masks;
mod method;
mod payload;
mod prelude;
mod sample;
mod thresholds;

pub(crate) use byte_order::{reorder, to_bytes};
pub(crate) use bytes::{Layout, NumberLayout, Segment, encode_bytes, read_bytes};
pub(crate) use context::{Context, Rows};
pub(crate) use lags::Lags;
pub(crate) use list::{ListBlock, Signs, encode_list, read_list};
pub(crate) use payload::{Payload, Steps};
pub(crate) use positions::first_member;
pub(crate) use set::{encode_set, first_disorder, read_set};

use crate::codec::Profile;
use lowent_bits::Result;
use lowent_kernels::{Slice, SliceMut, each_width};
use payload::Name;

/// A block, coded.
#[derive(Debug)]
pub(crate) struct Coded {
    pub(crate) count: usize,
    pub(crate) payload: Vec<u8>,
    /// Its order-0 entropy, if it is a bitmap or carries a set on.
    pub(crate) entropy_bits: Option<f64>,
}

impl Coded {
    /// Estimates can mislead even a thorough search, so the fast result competes too: the best
    /// profile is never the larger.
    fn new(count: usize, context: Context, write: impl Fn(Context, &mut Vec<u8>)) -> Self {
        const SMALL: usize = 256;
        let mut payload = Vec::with_capacity(SMALL);
        write(Context { profile: Profile::Fast, ..context }, &mut payload);
        if context.is_best() {
            let mut other = Vec::new();
            write(context, &mut other);
            if other.len() < payload.len() {
                payload = other;
            }
        }
        payload.shrink_to(2 * payload.len().max(SMALL));
        Self { count, payload, entropy_bits: None }
    }
}

/// Codes the first `len` bits of `bytes`.
pub(crate) fn encode_bits(bytes: &[u8], len: usize, context: Context) -> Coded {
    let bitmap = bits::Bitmap::new(bytes, len);
    Coded::new(len, context, |context, out| bits::write(&bitmap, context, out))
}

pub(crate) fn read_bits(
    payload: &mut Payload,
    context: Context,
    len: usize,
    out: &mut [u8],
) -> Result<()> {
    payload.note(Name::View(if context.rows.is_some() { "image" } else { "bits" }));
    bits::read(payload, context, len, out)
}

pub(crate) fn encode_ints(values: Slice, context: Context) -> Coded {
    each_width!(Slice, values, values => {
        Coded::new(values.len(), context, |context, out| ints::write(values, context, out))
    })
}

pub(crate) fn read_ints(payload: &mut Payload, context: Context, out: SliceMut) -> Result<()> {
    each_width!(SliceMut, out, out => {
        payload.note(view_of_ints(size_of_val(&out[0])));
        ints::read(payload, context, out)
    })
}

/// The name of the view as integers of `size` bytes.
fn view_of_ints(size: usize) -> Name {
    Name::View(["bytes", "16-bit", "32-bit", "64-bit"][size.ilog2() as usize])
}
