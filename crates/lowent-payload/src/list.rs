//! The form List: numbers from −2⁶³ to 2⁶⁴ − 1, each as its low 64 bits and its sign.

use crate::bits::{self, Bitmap};
use crate::context::Context;
use crate::estimate::bitmap_bits;
use crate::payload::{Payload, UNKNOWN_METHOD};
use crate::positions::first_member;
use crate::set::{encode_set, first_disorder, read_set};
use crate::{coded::Coded, ints, payload::view_of_ints};
use lowent_bits::Result;
use lowent_kernels::set_bits;

/// A list's block starts with a method of positions if it is a set, and otherwise with one of these.
const UNSIGNED: u8 = 3;
const SIGNED: u8 = 4;
/// The low 64 bits of each number, then a bitmap of those that are negative.
const MIXED: u8 = 5;

/// What the words of a decoded block stand for.
#[derive(Clone, Debug)]
pub enum Signs {
    /// Themselves, and they strictly increase.
    Members,
    /// Themselves.
    Unsigned,
    /// Numbers in two's complement.
    Signed,
    /// Signed where their bit is set here, and otherwise unsigned.
    Mixed(Vec<u8>),
}

/// One or more numbers of a list.
#[derive(Clone, Copy, Debug)]
pub struct ListBlock<'a> {
    /// The low 64 bits of each.
    pub words: &'a [u64],
    /// The sign of each.
    pub is_negative: &'a [bool],
    /// The number before them, unless there is none or it is negative.
    pub before: Option<u64>,
}

/// Codes a block, and says whether it carries a set on: it increases, from above the number before.
pub fn encode_list(block: ListBlock, context: Context) -> (Coded, bool) {
    let ListBlock { words, is_negative, before } = block;
    let any_negative = is_negative.contains(&true);
    if !any_negative && first_disorder(words).is_none() {
        let carries_on = before.is_none_or(|before| before < words[0]);
        let entropy_bits = carries_on.then(|| {
            let start = before.map_or(words[0], |before| before + 1);
            bitmap_bits(words.len() as f64, (words[words.len() - 1] - start) as f64 + 1.0)
        });
        return (Coded { entropy_bits, ..encode_set(words, context) }, carries_on);
    }
    let is_signed = |(word, &is_negative): (&u64, &bool)| (word.cast_signed() < 0) == is_negative;
    let form = match (any_negative, words.iter().zip(is_negative).all(is_signed)) {
        (false, _) => UNSIGNED,
        (true, true) => SIGNED,
        (true, false) => MIXED,
    };
    let coded = Coded::new(words.len(), context, |context, out| {
        out.push(form);
        ints::write(words, context, out);
        if form == MIXED {
            let mut negative = vec![0; words.len().div_ceil(8)];
            set_bits(&mut negative, (0..words.len()).filter(|&index| is_negative[index]));
            bits::write(&Bitmap::new(&negative, words.len()), context, out);
        }
    });
    (coded, false)
}

/// Overwrites `words` with a block of a list, and says what they stand for.
pub fn read_list(payload: &mut Payload, context: Context, words: &mut [u64]) -> Result<Signs> {
    if first_member(payload.rest()).is_some() {
        return read_set(payload, context, words).map(|()| Signs::Members);
    }
    let form = payload.byte()?;
    payload.note(view_of_ints(size_of::<u64>()));
    ints::read(payload, context, words)?;
    match form {
        UNSIGNED => Ok(Signs::Unsigned),
        SIGNED => Ok(Signs::Signed),
        MIXED => {
            let mut negative = vec![0; words.len().div_ceil(8)];
            bits::read(payload, context, words.len(), &mut negative)
                .map(|()| Signs::Mixed(negative))
        }
        _ => Err(UNKNOWN_METHOD),
    }
}
