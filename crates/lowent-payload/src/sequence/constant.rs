//! A sequence of one number, again and again.

use super::{Numbers, Opening, Reader};
use crate::prelude::*;

const BYTE: u8 = 0;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Code("constant"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

pub(super) fn bid<T: Lane>(numbers: &Numbers<T>, _: Context) -> Option<Bid<'static, [T]>> {
    let number = numbers.is_constant.then(|| numbers.sample[0].into())?;
    Bid::exact(Cost::new(8.0 * (1 + varint_len(number)) as f32, 0.0), move |_, _, out| {
        out.push(BYTE);
        put_varint(out, number);
    })
}

/// Whether `values`, of which there is one at least, are all the same.
pub(crate) fn is_constant<T: Lane>(values: &[T]) -> bool {
    // As bytes, this is one call of the platform's fast comparison.
    let bytes: &[u8] = bytemuck::cast_slice(values);
    bytes[size_of::<T>()..] == bytes[..bytes.len() - size_of::<T>()]
}

pub(super) struct Constant(pub(super) u64);

pub(super) fn open<'a>(
    payload: &mut Payload<'a>,
    _: Context,
    _: Opening,
) -> Result<Box<dyn Reader + 'a>> {
    Ok(Box::new(Constant(payload.varint()?)))
}

impl Reader for Constant {
    fn read(&mut self, numbers: SliceMut) -> Result<()> {
        each_width!(SliceMut, numbers, numbers => numbers.fill(fitted(self.0)?));
        Ok(())
    }
}
