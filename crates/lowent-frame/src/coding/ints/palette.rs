//! Wide integers of a few scattered values, as a list of those and a byte for each integer.

use super::super::choice::{Choice, Policy};
use super::super::lane::Lane;
use super::super::payload::{Payload, Step};
use super::{Nesting, PALETTE, choose_nested, read_nested};
use lowent_bits::internal::put_varint;
use lowent_bits::{Error, Result};
use std::cmp::Reverse;

const MAX_LEN: usize = 256;

/// The values in a sample, the commonest first, if they are few and have gaps between them.
fn sampled<T: Lane>(values: &[T]) -> Option<Vec<T>> {
    let sample = values.iter().step_by((values.len() / 512) | 1);
    let (most, mut counts) = ((sample.len() / 8).min(48), Vec::<(T, u32)>::new());
    for &value in sample {
        match counts.iter().position(|&(seen, _)| seen == value) {
            Some(index) => counts[index].1 += 1,
            None if counts.len() < most => counts.push((value, 1)),
            None => return None,
        }
    }
    counts.sort_by_key(|&(_, count)| Reverse(count));
    let palette: Vec<T> = counts.into_iter().map(|(value, _)| value).collect();
    let spread: u64 = palette.iter().map(|value| value.minus(palette[0]).zigzag()).max()?.into();
    (spread > 8 * palette.len() as u64).then_some(palette)
}

pub(super) fn offer<T: Lane>(values: &[T], choice: &mut Choice, policy: Policy) {
    let Some(mut palette) = sampled(values) else { return };
    let mut indices = Vec::with_capacity(values.len());
    for value in values {
        let index = palette.iter().position(|entry| entry == value).unwrap_or_else(|| {
            palette.push(*value);
            palette.len() - 1
        });
        let Ok(index) = u8::try_from(index) else { return };
        indices.push(index);
    }
    choice.offer_coded(|out| {
        out.push(PALETTE);
        put_varint(out, palette.len() as u64);
        palette.iter().for_each(|entry| put_varint(out, entry.zigzag().into()));
        choose_nested(&indices, policy, Nesting::InPalette).write(out);
    });
}

pub(super) fn read<T: Lane>(payload: &mut Payload, out: &mut [T]) -> Result<()> {
    payload.note(Step::Palette);
    let (len, mut palette) = (payload.count(MAX_LEN)?, [T::default(); MAX_LEN]);
    for entry in &mut palette[..len] {
        *entry = T::checked(payload.varint()?)?.unzigzag();
    }
    let mut indices = vec![0u8; out.len()];
    read_nested(payload, &mut indices, Nesting::InPalette)?;
    if usize::from(indices.iter().copied().fold(0, u8::max)) >= len {
        return Err(Error::corrupt("an index lies past the end of its palette"));
    }
    out.iter_mut().zip(indices).for_each(|(value, index)| *value = palette[usize::from(index)]);
    Ok(())
}
