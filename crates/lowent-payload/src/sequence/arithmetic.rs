//! A sequence under an adaptive model and an arithmetic coder, for the best profile.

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

pub(super) fn offer<T: Lane>(numbers: &Numbers<T>, context: Context, chooser: &mut Chooser) {
    // Half the format's limit keeps the encoder's copy of the numbers small.
    if context.is_best() && numbers.values.len() <= MAX_ARITHMETIC_LEN / 2 {
        let words: Vec<u64> = numbers.values.iter().map(|&value| value.into()).collect();
        chooser.try_now(|out| {
            out.push(BYTE);
            put_counted(out, |out| encode_ints(&words, numbers.shape, out));
        });
    }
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
