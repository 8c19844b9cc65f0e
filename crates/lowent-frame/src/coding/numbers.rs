//! Blocks of sets and lists, and blocks of integers read as plain numbers.

use super::bits::{self, Bitmap};
use super::choice::{Choice, Policy};
use super::estimate::bitmap_bits;
use super::lane::Lane;
use super::payload::{Payload, UNKNOWN_METHOD};
use super::positions::{self, Promising, Runs, offer_gaps};
use super::{Coded, ints};
use crate::{Codec, Kind};
use lowent_bits::internal::{Cursor, put_varint, set_bits};
use lowent_bits::{Result, dispatch};

/// A list's block starts with a method of positions if it is a set, and otherwise with one of these.
const UNSIGNED: u8 = 3;
const SIGNED: u8 = UNSIGNED + 1;
/// The low 64 bits of each number, then a bitmap of those that are negative.
const MIXED: u8 = SIGNED + 1;

/// What the 64-bit words of a decoded block stand for.
#[derive(Clone, Debug)]
pub(crate) enum Signs {
    /// Themselves, and they strictly increase.
    Members,
    Unsigned,
    Signed,
    /// Signed where their bit is set here, and otherwise unsigned.
    Mixed(Vec<u8>),
}

impl Signs {
    #[inline]
    pub(crate) fn number(&self, index: usize, word: u64) -> i128 {
        match self {
            Self::Signed => word.cast_signed().into(),
            Self::Mixed(negative) if negative[index / 8] & 0x80 >> (index % 8) != 0 => {
                word.cast_signed().into()
            }
            _ => word.into(),
        }
    }
}

/// The first member of a block that is coded as a set.
pub(crate) fn first_member(payload: &[u8]) -> Option<u64> {
    let mut cursor = Cursor::new(payload);
    cursor.byte().ok().filter(|&method| positions::is_method(method))?;
    cursor.varint().ok()
}

/// The index of the first value that is not above the one before.
pub(crate) fn first_disorder(values: &[u64]) -> Option<usize> {
    let pairs = || values.iter().zip(values.get(1..).unwrap_or_default());
    let any = dispatch!(_ => pairs().fold(false, |any, (before, value)| any | (before >= value)));
    any.then(|| pairs().position(|(before, value)| before >= value).map(|index| index + 1))?
}

/// Codes one or more members, which strictly increase.
pub(crate) fn encode_set(members: &[u64], policy: Policy) -> Coded {
    let payload = policy.payload(|policy, out| choose_set(members, policy).write(out));
    Coded { count: members.len(), payload, entropy_bits: None }
}

fn choose_set(members: &[u64], policy: Policy) -> Choice<'static> {
    let (first, mut gaps) = (members[0], vec![0; members.len() - 1]);
    let breaks = dispatch!(_ => {
        let mut breaks = 0;
        for ((gap, before), member) in gaps.iter_mut().zip(members).zip(&members[1..]) {
            *gap = member.wrapping_sub(*before).wrapping_sub(1);
            breaks += usize::from(*gap != 0);
        }
        breaks
    });
    let span = (members[members.len() - 1] - first) as f64 + 1.0;
    let promising = Promising::new(members.len() as u64, breaks as u64 + 1, span, policy);
    let mut choice = Choice::new(policy);
    if policy.allows(Codec::Golomb) && are_regular(&gaps) {
        choice.offer_coded(|out| {
            out.push(positions::INTEGER_GAPS);
            put_varint(out, first);
            ints::choose(&gaps, policy).write(out);
        });
    }
    if promising.runs {
        dispatch!(_ => runs_of(first, &gaps, breaks)).offer(&mut choice, policy);
    }
    if promising.gaps {
        offer_gaps(&mut choice, first, gaps, false, policy);
    }
    choice
}

/// Whether gaps look like those of a clock or a grid, and not like chance, which makes many short.
fn are_regular(gaps: &[u64]) -> bool {
    if gaps.len() < 15 {
        return false;
    }
    let mut sample: [u64; 15] = std::array::from_fn(|index| gaps[index * (gaps.len() / 15)]);
    let (below, &mut median, _) = sample.select_nth_unstable(7);
    median > 0 && below.iter().filter(|&&gap| gap < median.div_ceil(2)).count() <= 1
        || ints::common_factor(gaps).is_some()
}

/// The runs of the set that has `breaks` gaps that are not zero.
#[inline(always)]
fn runs_of(first: u64, gaps: &[u64], breaks: usize) -> Runs<u64> {
    let (mut lengths, spaces) = super::sequence::without_zeros(gaps, breaks);
    let joined: usize = lengths.iter().map(|&length| length as usize).sum();
    lengths.push((gaps.len() - breaks - joined) as u32);
    Runs {
        first,
        first_length: lengths[0].into(),
        spaces,
        lengths: lengths[1..].iter().map(|&length| length.into()).collect(),
    }
}

/// Codes one or more `numbers` of a list, which come after the number `before`.
pub(crate) fn encode_list(before: i128, numbers: &[i128], policy: Policy) -> Coded {
    let words: Vec<u64> = numbers.iter().map(|&number| number as u64).collect();
    let any_negative = numbers.iter().any(|&number| number < 0);
    if !any_negative && first_disorder(&words).is_none() {
        let start = if before < 0 { numbers[0] } else { before + 1 };
        let span = (numbers[numbers.len() - 1] + 1 - start) as f64;
        let entropy_bits = (before < numbers[0]).then(|| bitmap_bits(numbers.len() as f64, span));
        return Coded { entropy_bits, ..encode_set(&words, policy) };
    }
    let form = match (any_negative, numbers.iter().any(|&number| number > i64::MAX.into())) {
        (false, _) => UNSIGNED,
        (true, false) => SIGNED,
        (true, true) => MIXED,
    };
    let payload = policy.payload(|policy, out| {
        out.push(form);
        ints::choose(&words, policy).write(out);
        if form == MIXED {
            let mut negative = vec![0; numbers.len().div_ceil(8)];
            set_bits(&mut negative, (0..numbers.len()).filter(|&index| numbers[index] < 0));
            Bitmap::new(&negative, numbers.len(), None).choose(policy).write(out);
        }
    });
    Coded { count: numbers.len(), payload, entropy_bits: None }
}

/// Reads a block of integers, of a set or of a list.
pub(super) fn read(payload: &mut Payload, kind: Kind, words: &mut [u64]) -> Result<Signs> {
    if let Kind::Ints(int) = kind {
        let read = match int.size() {
            1 => read_widened::<u8>,
            2 => read_widened::<u16>,
            4 => read_widened::<u32>,
            _ => read_widened::<u64>,
        };
        read(payload, int.is_signed(), words)?;
        return Ok(if int.is_signed() { Signs::Signed } else { Signs::Unsigned });
    }
    if kind == Kind::Set || first_member(payload.rest()).is_some() {
        return positions::read_members(payload, words).map(|()| Signs::Members);
    }
    let form = payload.byte()?;
    ints::read(payload, words)?;
    match form {
        UNSIGNED => Ok(Signs::Unsigned),
        SIGNED => Ok(Signs::Signed),
        MIXED => {
            let mut negative = vec![0; words.len().div_ceil(8)];
            bits::read(payload, words.len(), None, &mut negative).map(|()| Signs::Mixed(negative))
        }
        _ => Err(UNKNOWN_METHOD),
    }
}

fn read_widened<T: Lane>(payload: &mut Payload, signed: bool, words: &mut [u64]) -> Result<()> {
    let mut values = vec![T::default(); words.len()];
    ints::read(payload, &mut values)?;
    let unused = if signed { 64 - 8 * size_of::<T>() } else { 0 };
    for (word, value) in words.iter_mut().zip(values) {
        *word = ((value.into() << unused).cast_signed() >> unused).cast_unsigned();
    }
    Ok(())
}
