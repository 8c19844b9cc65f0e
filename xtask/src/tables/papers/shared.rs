//! What the tables of several papers use.

use anyhow::{Result, ensure};
use lowent_bits::bitvec::{slice::BitSlice, view::BitView};
use lowent_bits::{BitReader, IntCode, Msb0};
use lowent_math::BigRational;
use lowent_rle::RunCode;
use num_traits::ToPrimitive;
use std::f64::consts::LOG2_E;

pub(super) type Bits = lowent_bits::bitvec::vec::BitVec<u8, Msb0>;

/// The most that the arithmetic coder takes to end a stream.
pub(super) const ENDING_BITS: f64 = 9.0;

/// The items with a space between them.
pub(super) fn spaced(items: impl IntoIterator<Item: ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(" ")
}

pub(super) fn bit_text(bits: &BitSlice<u8, Msb0>) -> String {
    bits.iter().by_vals().map(|bit| if bit { '1' } else { '0' }).collect()
}

/// The codeword of `value`, which the library's decoder must read back, all of it.
pub(super) fn checked_codeword(code: &impl IntCode, value: u64) -> Result<String> {
    let text = lowent_testkit::codeword(code, value);
    let word = lowent_testkit::bits(&text);
    let mut reader = BitReader::<Msb0>::with_len(word.as_raw_slice(), word.len() as u64)?;
    let read = code.read(&mut reader)?;
    ensure!(read == value && reader.remaining() == 0, "the codeword of {value} is read as {read}");
    Ok(text)
}

/// The bits that `code` writes for `input`, which it must also read back.
pub(super) fn run_coded(code: &RunCode<impl IntCode>, input: &BitSlice<u8, Msb0>) -> Result<Bits> {
    let mut bytes = Vec::new();
    code.encode(input, &mut bytes)?;
    ensure!(same_bits(&code.decode(&bytes, input.len())?.0, input), "the bits do not come back");
    let len = code.encoded_bits(input)? as usize;
    ensure!(len.div_ceil(8) == bytes.len(), "the stream has another length than the coder says");
    Ok(bytes.view_bits()[..len].to_bitvec())
}

/// `a == b`, but byte by byte, which is far quicker.
pub(super) fn same_bits(a: &Bits, b: &BitSlice<u8, Msb0>) -> bool {
    let whole = b.len() / 8 * 8;
    match (a.get(..whole).and_then(|a| a.domain().region()), b[..whole].domain().region()) {
        (Some((None, a_bytes, None)), Some((None, b_bytes, None))) => {
            a_bytes == b_bytes && a[whole..] == b[whole..]
        }
        _ => a == b,
    }
}

pub(super) fn to_f64(fraction: &BigRational) -> f64 {
    fraction.to_f64().unwrap_or(f64::NAN)
}

/// The information content of `len` bits with so many `ones`, each of probability `p`.
pub(super) fn information(p: f64, ones: usize, len: usize) -> f64 {
    -(ones as f64 * libm::log(p) + (len - ones) as f64 * libm::log1p(-p)) * LOG2_E
}
