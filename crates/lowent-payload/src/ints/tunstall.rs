//! Bytes in a Tunstall code. A tree is smaller and no slower, so it is written only on request.

use super::Integers;
use crate::prelude::*;
use lowent_tunstall::internal::{decode_bytes, encode_bytes, histogram, plan_bytes};

const BYTE: u8 = 8;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Code("tunstall"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

/// Nothing else bids but storing, so it needs no estimate.
pub(super) fn bid<'a, T: Lane>(integers: &'a Integers<T>, _: Context) -> Option<Bid<'a, [T]>> {
    Bid::new(Cost::new(integers.len as f32, 0.0), |values, _, out| {
        if let Slice::U8(bytes) = T::slice(values)
            && let Some(plan) = plan_bytes(&histogram(bytes).map(|count| count as u32))
        {
            out.push(BYTE);
            put_counted(out, |out| encode_bytes(&plan, bytes, out));
        }
    })
}

pub(super) fn read<T: Lane>(payload: &mut Payload, _: Context, _: u8, out: &mut [T]) -> Result<()> {
    let SliceMut::U8(out) = T::slice_mut(out) else { return Err(UNKNOWN_METHOD) };
    decode_bytes(payload.counted()?, out)
}
