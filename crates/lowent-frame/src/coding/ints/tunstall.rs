//! Bytes in a Tunstall code. A tree is smaller and no slower, so it is written only on request.

use super::{Integers, Method};
use crate::coding::prelude::*;
use lowent_tunstall::internal::{decode_bytes, encode_bytes, histogram, plan_bytes};

const BYTE: u8 = 8;

pub(super) const fn method<T: Lane>() -> Method<T> {
    Method {
        bytes: BYTE..=BYTE,
        name: |_| Name::Code("tunstall"),
        since: Version::V1,
        may_nest: |_| T::BITS == 8,
        codecs: &[Codec::Tunstall],
        offer,
        read,
    }
}

fn offer<T: Lane>(integers: &Integers<T>, _: Context, chooser: &mut Chooser) {
    let bytes = bytemuck::cast_slice(integers.values);
    if let Some(plan) = plan_bytes(&histogram(bytes).map(|count| count as u32)) {
        chooser.try_now(|out| {
            out.push(BYTE);
            put_counted(out, |out| encode_bytes(&plan, bytes, out));
        });
    }
}

fn read<T: Lane>(payload: &mut Payload, _: Context, _: u8, out: &mut [T]) -> Result<()> {
    decode_bytes(payload.counted()?, bytemuck::cast_slice_mut(out))
}
