//! Integers of one width whose count is known.

mod differences;
mod palette;
mod ranking;
mod runs;
mod scaled;

pub(super) use scaled::common_factor;

use super::choice::{Choice, Policy};
use super::lane::{Lane, from_bytes, reorder};
use super::payload::{Payload, Step, UNKNOWN_METHOD, put_counted};
use super::sample::ByteSample;
use crate::Codec;
use lowent_bits::Result;
use lowent_bits::internal::{put_varint, varint_len};
use lowent_tunstall::internal as tunstall;
use runs::ValueRuns;

const STORED: u8 = 0;
/// The method bytes from 1 to 6 are differences.
const RUNS: u8 = 7;
const TUNSTALL: u8 = 8;
const CONSTANT: u8 = 9;
const PALETTE: u8 = 10;
const SCALED: u8 = 11;

/// What integers lie in. Each form may hold only those after it, which bounds the depth.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Nesting {
    Outermost,
    InScaled,
    InPalette,
    InRuns,
}

pub(super) fn write_stored<T: Lane>(values: &[T], out: &mut Vec<u8>) {
    out.push(STORED);
    out.extend_from_slice(bytemuck::cast_slice(&from_bytes::<T>(
        bytemuck::cast_slice(values),
        false,
    )));
}

/// The cheapest way to code `values`, of which there is one at least.
pub(super) fn choose<T: Lane>(values: &[T], policy: Policy) -> Choice<'_> {
    choose_nested(values, policy, Nesting::Outermost)
}

fn choose_nested<T: Lane>(values: &[T], policy: Policy, nesting: Nesting) -> Choice<'_> {
    let mut choice =
        Choice::or_stored(policy, 1 + size_of_val(values), move |out| write_stored(values, out));
    if is_constant(values) {
        let value = values[0].zigzag().into();
        choice.offer(1 + varint_len(value), move |out| {
            out.push(CONSTANT);
            put_varint(out, value);
        });
        return choice;
    }
    if size_of::<T>() > 1 && nesting < Nesting::InScaled {
        scaled::offer(values, &mut choice, policy);
    }
    if size_of::<T>() > 1 && nesting < Nesting::InPalette {
        palette::offer(values, &mut choice, policy);
    }
    let mut try_differences = policy.allows(Codec::Golomb);
    // A dictionary needs some hundred symbols to pay for itself, and a sample as many to mean much.
    let sample = (size_of::<T>() == 1 && values.len() >= 256)
        .then(|| ByteSample::of(bytemuck::cast_slice(values)));
    // Short runs gain nothing unless they are longer than chance makes them.
    let run_share =
        sample.as_ref().map_or(0.5, |sample| (0.9 * sample.runs_by_chance()).clamp(0.125, 0.5));
    let most = if policy.forces(Codec::Rle) {
        values.len()
    } else {
        (run_share * values.len() as f32) as usize
    };
    if nesting < Nesting::InRuns
        && policy.allows(Codec::Rle)
        && let Some(runs) = ValueRuns::at_most(values, most)
    {
        // Runs are found in a fraction of the time of differences, and where they are long they
        // leave those nothing to gain, unless they are lone values on one background.
        try_differences &=
            policy.thorough || runs.count() > values.len() / 8 || runs.are_lone_values();
        runs.offer(&mut choice, policy);
    }
    // Differences are planned if their sample comes below this. It is a rough guide, most of all
    // on the sparse data that has runs.
    let mut bar =
        if choice.size() < size_of_val(values) { choice.size() / 2 * 3 } else { choice.size() };
    if size_of::<T>() == 1
        && offer_tunstall(bytemuck::cast_slice(values), sample, &mut choice, policy)
    {
        // Tunstall codes are several times faster, and keep a small lead.
        bar = choice.size() - choice.size() / 10;
    }
    if try_differences {
        let (tries, bar) = if policy.thorough {
            (2, (2 * choice.size()).min(size_of_val(values) + 8))
        } else {
            (1, bar)
        };
        for (transform, size) in ranking::best_two(values).into_iter().take(tries) {
            if size < bar {
                transform.offer(values, &mut choice, policy);
            }
        }
    }
    choice
}

/// Returns whether the Tunstall code is the cheapest so far.
fn offer_tunstall<'a>(
    bytes: &'a [u8],
    sample: Option<ByteSample>,
    choice: &mut Choice<'a>,
    policy: Policy,
) -> bool {
    let before = choice.size();
    let promising = || {
        sample
            .is_some_and(|sample| sample.bits() / 8.0 * (bytes.len() as f32) < 0.97 * before as f32)
    };
    if (policy.forces(Codec::Tunstall) || policy.allows(Codec::Tunstall) && promising())
        && let Some(plan) =
            tunstall::plan_bytes(&tunstall::histogram(bytes).map(|count| count as u32))
    {
        choice.offer(4 + plan.estimated_len(), move |out| {
            out.push(TUNSTALL);
            put_counted(out, |out| tunstall::encode_bytes(&plan, bytes, out));
        });
    }
    choice.size() < before
}

fn is_constant<T: Lane>(values: &[T]) -> bool {
    // As bytes, this is one call of the platform's fast comparison.
    bytemuck::cast_slice::<T, u8>(&values[1..])
        == bytemuck::cast_slice::<T, u8>(&values[..values.len() - 1])
}

/// Overwrites `out`, which holds one value at least.
pub(super) fn read<T: Lane>(payload: &mut Payload, out: &mut [T]) -> Result<()> {
    payload.steps.view = T::VIEW;
    read_nested(payload, out, Nesting::Outermost)
}

fn read_nested<T: Lane>(payload: &mut Payload, out: &mut [T], nesting: Nesting) -> Result<()> {
    match payload.byte()? {
        STORED => {
            payload.note(Step::Stored);
            let bytes = payload.take(size_of_val(out) as u64)?;
            bytemuck::cast_slice_mut(out).copy_from_slice(bytes);
            reorder(out, false);
            Ok(())
        }
        CONSTANT => {
            payload.note(Step::Constant);
            out.fill(T::checked(payload.varint()?)?.unzigzag());
            Ok(())
        }
        method @ 1..RUNS => differences::read(payload, method, out),
        RUNS if nesting < Nesting::InRuns => runs::read(payload, out),
        PALETTE if nesting < Nesting::InPalette => palette::read(payload, out),
        SCALED if nesting < Nesting::InScaled => scaled::read(payload, out),
        TUNSTALL if size_of::<T>() == 1 => {
            payload.note(Step::Tunstall);
            tunstall::decode_bytes(payload.counted()?, bytemuck::cast_slice_mut(out))
        }
        _ => Err(UNKNOWN_METHOD),
    }
}
