//! The split layout of Golomb codes.

use super::input::Input;
use super::{Form, Result, narrow, require};

/// Reads one value for each m in `divisors`.
pub(super) fn read(input: &mut Input, divisors: &[u64]) -> Result<Vec<u64>> {
    let fixed_parts: Vec<u128> =
        input.padded(|bits| divisors.iter().map(|m| bits.field(m.ilog2())).collect())?;
    let quotients = quotients(input, divisors.len())?;
    input.padded(|extra_bits| {
        let mut values = Vec::new();
        for ((&m, fixed), q) in divisors.iter().zip(fixed_parts).zip(quotients) {
            let c = (2 << m.ilog2()) - u128::from(m);
            let r = if fixed < c { fixed } else { 2 * fixed + extra_bits.field(1)? - c };
            values.push(narrow(u128::from(q) * u128::from(m) + r)?);
        }
        Ok(values)
    })
}

fn quotients(input: &mut Input, n: usize) -> Result<Vec<u64>> {
    let head = input.at_most(2 * input.rest.len(), "the quotients pass the end")?;
    let mut quotients: Vec<u64> = input.within(head / 2, |input| {
        input.padded(|bits| (0..n).map(|_| bits.unary(63).map(u64::from)).collect())
    })?;
    input.met.insert((Form::Split, (head % 2) as u8));
    if head % 2 == 1 {
        input.counted(|input| escapes(input, &mut quotients))?;
    }
    Ok(quotients)
}

fn escapes(input: &mut Input, quotients: &mut [u64]) -> Result<()> {
    const PAST: &str = "an escape is past the last value";
    require(!input.rest.is_empty(), "the list of escapes is empty")?;
    let mut next = 0;
    while !input.rest.is_empty() {
        next += input.at_most(quotients.len(), PAST)?;
        let quotient = quotients.get_mut(next).ok_or(PAST)?;
        require(*quotient == 0, "an escape's quotient is not written as 0")?;
        *quotient = narrow(u128::from(input.varint()?) + 64)?;
        next += 1;
    }
    Ok(())
}
