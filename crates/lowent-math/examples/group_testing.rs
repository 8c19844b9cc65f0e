//! Screens a simulated population by nested group testing, and counts the tests.
//!
//! `cargo run -p lowent-math --example group_testing`

use lowent_math::{Probability, Result, group_testing};
use std::ops::Range;

const POPULATION: usize = 1_000_000;

/// The only way to learn about the population: a test of a pooled sample.
struct Laboratory {
    is_positive: Vec<bool>,
    tests: u64,
}

impl Laboratory {
    fn new(p: f64) -> Self {
        let mut random = fastrand::Rng::with_seed(1985);
        Self { is_positive: (0..POPULATION).map(|_| random.f64() < p).collect(), tests: 0 }
    }

    fn any_positive(&mut self, group: Range<usize>) -> bool {
        self.tests += 1;
        self.is_positive[group].contains(&true)
    }
}

/// Every positive, in order.
fn screen(laboratory: &mut Laboratory, group_size: usize) -> Vec<usize> {
    let mut positives = Vec::new();
    let mut next = 0;
    while next < POPULATION {
        let group = next..POPULATION.min(next + group_size);
        next = group.end;
        if laboratory.any_positive(group.clone()) {
            let first = first_positive(laboratory, group);
            positives.push(first);
            // Nothing is known about those behind it, so they go back in the queue.
            next = first + 1;
        }
    }
    positives
}

/// Searches a positive group along the tree of the Golomb remainder code, in which the earlier
/// individuals, who are likelier to be the first positive, take one test less.
fn first_positive(laboratory: &mut Laboratory, mut group: Range<usize>) -> usize {
    while group.len() > 1 {
        let power = 1 << group.len().ilog2();
        let middle = group.start + (power / 2).max(group.len() - power);
        if laboratory.any_positive(group.start..middle) {
            group.end = middle;
        } else {
            group.start = middle;
        }
    }
    group.start
}

fn main() -> Result<()> {
    println!("     p  group  positives    tests  per positive  expected  lower bound");
    for p in [0.1, 0.03, 0.01, 0.001] {
        let plan = group_testing(Probability::new(p)?)?;
        let mut laboratory = Laboratory::new(p);
        let found = screen(&mut laboratory, plan.group_size as usize).len();
        println!(
            "{p:>6}  {:>5}  {found:>9}  {:>7}  {:>12.3}  {:>8.3}  {:>11.3}",
            plan.group_size,
            laboratory.tests,
            laboratory.tests as f64 / found as f64,
            plan.tests_per_positive,
            plan.lower_bound,
        );
    }
    Ok(())
}

#[test]
fn the_strategy_finds_every_positive_at_the_expected_cost() -> Result<()> {
    for p in [0.3, 0.1, 0.03] {
        let plan = group_testing(Probability::new(p)?)?;
        let mut laboratory = Laboratory::new(p);
        let found = screen(&mut laboratory, plan.group_size as usize);
        assert!(found.iter().copied().eq((0..POPULATION).filter(|&i| laboratory.is_positive[i])));
        // The tests for one positive have a standard deviation below 1.6.
        let error = laboratory.tests as f64 / found.len() as f64 - plan.tests_per_positive;
        assert!(error.abs() < 4.0 * 1.6 / (found.len() as f64).sqrt(), "p = {p}: {error}");
        assert!(plan.lower_bound < plan.tests_per_positive);
    }
    Ok(())
}
