//! Letter runs, with counts in decimal.

use crate::faults::{ENDS_EARLY, NO_LETTER, OVERSHOOT, TOO_LONG};
use crate::kernels::{put_run, split_runs};
use alloc::vec::Vec;
use lowent_bits::{Error, Result};
use lowent_kernels::dispatch;

/// The text form of letter runs: a letter, and after it the length of its run in decimal, if that
/// is 2 or more. A letter is any byte but a digit. The output is never longer than the input.
///
/// ```
/// use lowent_rle::LetterText;
///
/// let mut coded = Vec::new();
/// LetterText.encode(b"aaabbaad", &mut coded)?;
/// assert_eq!(coded, b"a3b2a2d");
///
/// let mut letters = [0; 8];
/// LetterText.decode(&coded, &mut letters)?;
/// assert_eq!(&letters, b"aaabbaad");
///
/// assert_eq!(LetterText.encode(b"aa7", &mut coded).unwrap_err().offset(), Some(2));
/// # Ok::<(), lowent_rle::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LetterText;

impl LetterText {
    /// Appends the coded form of `input` to `out`.
    ///
    /// # Errors
    /// If a byte is a digit; the error has its offset. `out` is left as it was.
    pub fn encode(&self, input: &[u8], out: &mut Vec<u8>) -> Result<()> {
        let start = out.len();
        for_each_run(input, |letter, mut length| {
            out.push(letter);
            let first_digit = out.len();
            for _ in 0..count_digits(length) {
                out.push(b'0' + (length % 10) as u8);
                length /= 10;
            }
            out[first_digit..].reverse();
        })
        .inspect_err(|_| out.truncate(start))
    }

    /// The number of bytes that [`encode`](Self::encode) appends.
    ///
    /// # Errors
    /// As `encode`.
    pub fn encoded_len(&self, input: &[u8]) -> Result<usize> {
        let mut len = 0;
        for_each_run(input, |_, length| len += 1 + count_digits(length))?;
        Ok(len)
    }

    /// Fills `out` and returns the number of bytes read. What follows them in `bytes`, if
    /// anything, must not start with a digit.
    ///
    /// # Errors
    /// If a count has no letter, is below 2 or starts with a zero, a run overshoots `out`, or the
    /// bytes end early. The error has the offset in `bytes`, and `out` holds anything.
    pub fn decode(&self, bytes: &[u8], out: &mut [u8]) -> Result<usize> {
        // Decimal counts are parsed one by one. Only the stores of `put_run` are vectors.
        dispatch!(simd => {
            let (mut read, mut written) = (0, 0);
            while written < out.len() {
                let (letter, length, next) = run_at(bytes, read)?;
                written = put_run(simd, letter, length, out, written)
                    .ok_or(OVERSHOOT.at(read as u64))?;
                read = next;
            }
            Ok(read)
        })
    }

    /// The number of letters that all of `bytes` stand for. A few bytes can claim any number, so
    /// check it against a limit before allocating.
    ///
    /// # Errors
    /// If a count has no letter, is below 2 or starts with a zero, or the number does not fit
    /// `usize`.
    pub fn decoded_len(&self, bytes: &[u8]) -> Result<usize> {
        let (mut read, mut total) = (0, 0usize);
        while read < bytes.len() {
            let (_, length, next) = run_at(bytes, read)?;
            total = total.checked_add(length).ok_or(TOO_LONG.at(read as u64))?;
            read = next;
        }
        Ok(total)
    }
}

/// How many digits follow the letter of a run.
fn count_digits(length: usize) -> usize {
    length.ilog10() as usize + usize::from(length > 1)
}

/// Calls `each` with the letter and length of every maximal run.
fn for_each_run(input: &[u8], mut each: impl FnMut(u8, usize)) -> Result<()> {
    /// Bounds the lists of runs, whatever the input's length.
    const CHUNK: usize = 1 << 14;
    let Some(&(mut letter)) = input.first() else { return Ok(()) };
    let (mut values, mut lengths) = (Vec::new(), Vec::new());
    let (mut start, mut end) = (0, 0);
    for chunk in input.chunks(CHUNK) {
        split_runs(chunk, &mut values, &mut lengths);
        for (&value, &length) in values.iter().zip(&lengths) {
            if value.is_ascii_digit() {
                return Err(Error::invalid_input("a digit is not a letter").at(end as u64));
            }
            // The first run of a chunk may go on from the last.
            if value != letter {
                each(letter, end - start);
                (letter, start) = (value, end);
            }
            end += length as usize + 1;
        }
    }
    each(letter, end - start);
    Ok(())
}

/// The letter and length of the run that is coded at `at`, and where the next is coded.
#[inline(always)]
fn run_at(bytes: &[u8], at: usize) -> Result<(u8, usize, usize)> {
    let (&letter, rest) = bytes[at..].split_first().ok_or(ENDS_EARLY.at(at as u64))?;
    if letter.is_ascii_digit() {
        return Err(NO_LETTER.at(at as u64));
    }
    let digits = &rest[..rest.iter().take_while(|byte| byte.is_ascii_digit()).count()];
    let length = match digits {
        [] => 1,
        [b'0', ..] | [b'1'] => {
            return Err(Error::corrupt("a count is below 2 or starts with 0").at(at as u64 + 1));
        }
        _ => digits
            .iter()
            .try_fold(0usize, |sum, digit| sum.checked_mul(10)?.checked_add((digit - b'0').into()))
            .ok_or(TOO_LONG.at(at as u64))?,
    };
    Ok((letter, length, at + 1 + digits.len()))
}
