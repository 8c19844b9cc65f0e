//! Integers of one width whose count is known.

mod differences;
mod runs;

use super::choice::{Choice, Policy};
use super::estimate::symbol_bits;
use super::lane::{Lane, from_bytes, reorder};
use super::payload::{Payload, Step, UNKNOWN_METHOD, put_counted};
use crate::Codec;
use differences::Transform;
use lowent_bits::Result;
use lowent_tunstall::internal as tunstall;
use runs::ValueRuns;

const STORED: u8 = 0;
/// The method bytes from 1 to 6 are differences.
const RUNS: u8 = 7;
const TUNSTALL: u8 = 8;

pub(super) fn write_stored<T: Lane>(values: &[T], out: &mut Vec<u8>) {
    out.push(STORED);
    out.extend_from_slice(bytemuck::cast_slice(&from_bytes::<T>(
        bytemuck::cast_slice(values),
        false,
    )));
}

/// The cheapest way to code `values`, of which there is one at least.
pub(super) fn choose<T: Lane>(values: &[T], policy: Policy) -> Choice<'_> {
    choose_nested(values, policy, true)
}

fn choose_nested<T: Lane>(values: &[T], policy: Policy, may_run: bool) -> Choice<'_> {
    let mut choice =
        Choice::or_stored(policy, 1 + size_of_val(values), move |out| write_stored(values, out));
    // Runs are found in a fraction of the time of the other transforms, and where they are long
    // they leave those nothing to gain, unless they are lone values on one background.
    let mut try_differences = policy.allows(Codec::Golomb);
    if may_run && policy.allows(Codec::Rle) {
        let most = if policy.forces(Codec::Rle) { values.len() } else { values.len() / 2 };
        if let Some(runs) = ValueRuns::at_most(values, most) {
            try_differences &=
                policy.thorough || runs.count() > values.len() / 8 || runs.are_lone_values();
            runs.offer(&mut choice, policy);
        }
    }
    let mut tunstall_plan = None;
    if size_of::<T>() == 1 && policy.allows(Codec::Tunstall) {
        let bytes = bytemuck::cast_slice(values);
        // A dictionary needs some hundred symbols to pay for itself.
        if policy.forces(Codec::Tunstall)
            || bytes.len() >= 256 && sampled_entropy(bytes) < choice.size() - choice.size() / 64
        {
            tunstall_plan =
                tunstall::plan_bytes(&tunstall::histogram(bytes).map(|count| count as u32));
            // A single symbol has no Tunstall code, but is a constant.
            try_differences |= tunstall_plan.is_none();
        }
    }
    if let Some(plan) = tunstall_plan {
        choice.offer(4 + plan.estimated_len(), move |out| {
            out.push(TUNSTALL);
            put_counted(out, |out| {
                tunstall::encode_bytes(&plan, bytemuck::cast_slice(values), out)
            });
        });
    }
    if try_differences {
        let ranked = Transform::ranked(values);
        for (transform, size) in ranked.into_iter().take(if policy.thorough { 2 } else { 1 }) {
            // The sample's estimate runs a little low, and on clustered values far too high.
            if policy.thorough && size / 2 < choice.size() || size < choice.size() {
                transform.offer(values, &mut choice, policy);
            }
        }
    }
    choice
}

/// Stripes of `bytes`, some KiB in all.
fn stripes(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.chunks(((bytes.len() / 32) | 1).max(256)).map(|part| &part[..part.len().min(256)])
}

/// About the order-0 entropy of `bytes`, in bytes.
fn sampled_entropy(bytes: &[u8]) -> usize {
    let mut counts = [0; 256];
    stripes(bytes).flatten().for_each(|&byte| counts[usize::from(byte)] += 1);
    (symbol_bits(&counts) / 8.0 * bytes.len() as f32) as usize
}

/// About the least that `bytes` take as symbols or as differences of symbols, from a sample.
pub(super) fn likely_size(bytes: &[u8]) -> usize {
    let mut counts = [0; 256];
    for [before, byte] in stripes(bytes).flat_map(<[u8]>::array_windows) {
        counts[usize::from(byte.wrapping_sub(*before))] += 1;
    }
    sampled_entropy(bytes).min((symbol_bits(&counts) / 8.0 * bytes.len() as f32) as usize)
}

/// Overwrites `out`, which holds one value at least.
pub(super) fn read<T: Lane>(payload: &mut Payload, out: &mut [T]) -> Result<()> {
    payload.steps.view = T::VIEW;
    read_nested(payload, out, true)
}

fn read_nested<T: Lane>(payload: &mut Payload, out: &mut [T], may_run: bool) -> Result<()> {
    match payload.byte()? {
        STORED => {
            payload.note(Step::Stored);
            let bytes = payload.take(size_of_val(out) as u64)?;
            bytemuck::cast_slice_mut(out).copy_from_slice(bytes);
            reorder(out, false);
            Ok(())
        }
        method @ 1..RUNS => differences::read(payload, method, out),
        RUNS if may_run => runs::read(payload, out),
        TUNSTALL if size_of::<T>() == 1 => {
            payload.note(Step::Tunstall);
            tunstall::decode_bytes(payload.counted()?, bytemuck::cast_slice_mut(out))
        }
        _ => Err(UNKNOWN_METHOD),
    }
}
