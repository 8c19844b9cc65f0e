//! The method 23 of Integers.

use super::input::Input;
use super::integer_model::Shape;
use super::integers::{inner, lag, wrap};
use super::{Form, Result, require, sequence, unzigzag};

#[derive(Clone, Copy)]
struct Run {
    value: u64,
    end: usize,
}

pub(super) fn read(input: &mut Input, n: usize, bits: u32) -> Result<Vec<u64>> {
    let width = lag(input, n)?;
    let k = input.at_most(n, "more runs than integers")?;
    require(k > 0, "no runs")?;
    let choices = sequence::read(input, k, Shape::Plain, 8)?;
    require(choices.iter().all(|&choice| choice <= 4), "a choice is above 4")?;
    let u = choices.iter().filter(|&&choice| choice == 4).count();
    let mut shifts = sequence::read(input, k - u, Shape::Signed, 32)?.into_iter();
    let values = inner(input, u, bits, 23)?;
    let mut fresh = values.into_iter().zip(sequence::read(input, u, Shape::Plain, 32)?);

    let (mut runs, mut integers) = (Vec::new(), Vec::new());
    for choice in choices {
        input.met.insert((Form::Choice, choice as u8));
        let start = integers.len();
        let (value, end) = if choice == 4 {
            let (value, length) = fresh.next().expect("one for each choice of 4");
            (value, length.saturating_add(start as u64 + 1))
        } else {
            let place = start.checked_sub(width).ok_or("a run has no row above it")?;
            let Run { value, end } = chosen(&runs, place, choice as usize)?;
            let shift = shifts.next().expect("one for each other choice");
            require(shift < 1 << 32, "a shift is too wide")?;
            (value, wrap((end + width) as i128 + unzigzag(shift), 32))
        };
        require(end > start as u64, "a run is empty")?;
        require(end <= n as u64, "the runs are too long")?;
        runs.push(Run { value, end: end as usize });
        integers.resize(end as usize, value);
    }
    require(integers.len() == n, "the runs are too short")?;
    Ok(integers)
}

/// The run that `choice` picks among those around `place`.
fn chosen(runs: &[Run], place: usize, choice: usize) -> Result<Run> {
    let j = runs.partition_point(|run| run.end <= place);
    let around = [j, j + 1, j.wrapping_sub(1), j + 2].into_iter().filter_map(|j| runs.get(j));
    let mut kept = around.filter(|run| run.value != runs[runs.len() - 1].value);
    kept.nth(choice).copied().ok_or("a choice picks no run")
}
