//! A sequence under an adaptive model and an arithmetic coder, for the high levels.

use super::{Numbers, Opening, Reader, copy_fitting};
use crate::models::{decode_ints, encode_ints};
use crate::prelude::*;

const BYTE: u8 = 4;
/// The most numbers in one arithmetic stream, which is decoded whole.
pub(crate) const MAX_ARITHMETIC_LEN: usize = 1 << 21;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Code("arithmetic"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

/// The time of a number in the adaptive model.
pub(crate) const ARITHMETIC_NS: f32 = 45.0;

pub(super) fn bid<T: Lane>(numbers: &Numbers<T>, context: Context) -> Option<Bid<'static, [T]>> {
    /// The model follows the scale and the shape of the law at once, which no forecast does.
    const OVER_FORECAST: f32 = 0.97;
    // Half the format's limit keeps the encoder's copy of the numbers small.
    if !context.effort().has_models || numbers.len > MAX_ARITHMETIC_LEN / 2 {
        return None;
    }
    let (classes, shape) = (numbers.classes(), numbers.shape);
    let by_classes = classes.class_bits + classes.offset_bits - numbers.windows.stretch_saving;
    let each = Cost::new(OVER_FORECAST * by_classes.min(numbers.windows.ideal_bits), ARITHMETIC_NS);
    Bid::new(each.times(numbers.len as f32) + Cost::new(24.0, 0.0), move |values: &[T], _, out| {
        let words: Vec<u64> = values.iter().map(|&value| value.into()).collect();
        out.push(BYTE);
        put_counted(out, |out| encode_ints(&words, shape, out));
    })
}

struct Decoded {
    numbers: Vec<u64>,
    done: usize,
}

pub(super) fn open<'a>(
    payload: &mut Payload<'a>,
    _: Context,
    opening: Opening,
) -> Result<Box<dyn Reader + 'a>> {
    if opening.len > MAX_ARITHMETIC_LEN {
        return Err(UNKNOWN_METHOD);
    }
    let mut numbers = vec![0; opening.len];
    decode_ints(payload.counted()?, opening.shape, &mut numbers)?;
    Ok(Box::new(Decoded { numbers, done: 0 }))
}

impl Reader for Decoded {
    fn read(&mut self, out: SliceMut) -> Result<()> {
        let start = self.done;
        self.done += each_width!(SliceMut, &out, out => out.len());
        copy_fitting(&self.numbers[start..self.done], out)
    }
}
