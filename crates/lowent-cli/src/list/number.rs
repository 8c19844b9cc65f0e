//! One cell of text as a number.

use super::error::{Fault, excerpt};

/// Characters that part the digits of one number in some country or language.
const DIGIT_SEPARATORS: [char; 9] =
    [',', '.', '_', '\'', '’', ' ', '\u{a0}', '\u{2009}', '\u{202f}'];

/// Words of eight digits that hold the 20 of `u64::MAX`.
const MOST_WORDS: usize = 3;

const POWERS_OF_TEN: [u64; 9] =
    [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

/// A number, and what the layout needs to know of its spelling.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Number {
    pub(super) value: i128,
    /// It could be what comes before a thousands separator.
    pub(super) can_lead_group: bool,
    /// It could be what comes after one.
    pub(super) can_be_group: bool,
    /// It has leading zeros.
    pub(super) padded: bool,
}

impl Number {
    /// The digits that `text` starts with, with or without a minus, and their length. Nearly every
    /// cell is just that. The caller must check that the cell ends there, since this stops early in
    /// a very long cell and in the last few bytes of `text`.
    #[inline(always)]
    pub(super) fn plain(text: &[u8]) -> Option<(Self, usize)> {
        let negative = text.first() == Some(&b'-');
        let digits = &text[usize::from(negative)..];
        let (mut magnitude, mut len) = (0u64, 0);
        for word in digits.as_chunks().0.iter().take(MOST_WORDS) {
            let (value, count) = leading_digits(*word);
            magnitude = magnitude.checked_mul(POWERS_OF_TEN[count])?.checked_add(value)?;
            len += count;
            if count < word.len() {
                break;
            }
        }
        let value =
            if negative { 0i64.checked_sub_unsigned(magnitude)?.into() } else { magnitude.into() };
        (len > 0).then(|| {
            let number = Self {
                value,
                can_lead_group: len <= 3,
                can_be_group: len == 3 && !negative,
                padded: len > 1 && digits[0] == b'0',
            };
            (number, len + usize::from(negative))
        })
    }

    /// Any cell, without its quotes. A fraction or exponent is taken if every digit of the integer
    /// is written and nothing but zeros follows.
    pub(super) fn parse(cell: &str, quoted: bool) -> Result<Self, Fault> {
        let unsigned = cell.strip_prefix(['+', '-', '−']).unwrap_or(cell);
        let (mantissa, exponent) = match unsigned.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => (mantissa, exponent.parse::<i16>().ok()),
            None => (unsigned, Some(0)),
        };
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = || whole.bytes().chain(fraction.bytes());
        let is_decimal = digits().next().is_some() && digits().all(|byte| byte.is_ascii_digit());
        let Some(exponent) = exponent.filter(|_| is_decimal) else {
            return Err(not_decimal(cell, unsigned));
        };

        let integer_len = whole.len().saturating_add_signed(exponent.into());
        if digits().skip(integer_len).any(|digit| digit != b'0') {
            return Err(Fault::Fraction(excerpt(cell)));
        }
        if integer_len > whole.len() + fraction.len() {
            return Err(Fault::Rounded(excerpt(cell)));
        }
        // `5.000` is five thousand in much of the world.
        let can_lead_group = (1..=3).contains(&whole.len()) && mantissa == unsigned;
        if can_lead_group && fraction.len() == 3 && !whole.starts_with('0') {
            return Err(Fault::GroupedCell(excerpt(cell)));
        }

        let sign = if cell.starts_with(['-', '−']) { -1 } else { 1 };
        let value = digits()
            .take(integer_len)
            .try_fold(0u64, |sum, digit| sum.checked_mul(10)?.checked_add((digit - b'0').into()))
            .map(|magnitude| sign * i128::from(magnitude))
            .filter(|&value| value >= i64::MIN.into())
            .ok_or_else(|| Fault::OutOfRange(excerpt(cell)))?;
        Ok(Self {
            value,
            can_lead_group: !quoted && can_lead_group && whole == unsigned,
            can_be_group: !quoted && whole.len() == 3 && mantissa == cell,
            padded: whole.len() > 1 && whole.starts_with('0'),
        })
    }
}

/// The value and the count of the digits that `word` starts with, all eight bytes at once.
#[inline(always)]
fn leading_digits(word: [u8; 8]) -> (u64, usize) {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let bytes = u64::from_le_bytes(word) ^ (EACH * u64::from(b'0'));
    let above_nine = (bytes.wrapping_add(EACH * (0x7f - 9)) | bytes) & (EACH * 0x80);
    let count = above_nine.trailing_zeros() / 8;
    // With zeros in front to make eight digits, neighbours are joined in twos, fours and eights.
    let ones = bytes.unbounded_shl(64 - 8 * count);
    let twos = (ones.wrapping_mul(10) + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos.wrapping_mul(100) + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    let eights = (fours.wrapping_mul(10_000) + (fours >> 32)) & 0xffff_ffff;
    (eights, count as usize)
}

fn not_decimal(cell: &str, unsigned: &str) -> Fault {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let parts: Vec<&str> = unsigned.split(DIGIT_SEPARATORS).collect();
    if is_binary(cell) {
        Fault::NotText
    } else if parts.iter().all(|part| is_digits(part))
        && (parts.len() == 2 || parts.get(1).is_some_and(|group| group.len() == 3))
    {
        Fault::GroupedCell(excerpt(cell))
    } else {
        Fault::Word(excerpt(cell))
    }
}

/// Whether `text` has a character that no text file has.
pub(super) fn is_binary(text: &str) -> bool {
    text.chars().any(|c| c.is_ascii_control() && !c.is_ascii_whitespace())
}

/// `cell` without the spaces and invisible marks that editors and web pages leave around it.
pub(super) fn trim(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'))
}
