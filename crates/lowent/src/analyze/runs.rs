//! The lengths of runs, against the geometric law.

use super::report::{RunClass, Runs};
use lowent_math::{Probability, geometric_test, optimal_m};

/// Runs that fit so badly by chance less often than this are not geometric.
const SIGNIFICANCE: f64 = 0.01;

/// Lengths below this are counted in a table. Longer runs are few, and are listed.
const SHORT: usize = 4096;

/// The classes that a histogram aims at.
const CLASSES: u32 = 24;

pub(super) struct RunLengths {
    short: Vec<u64>,
    long: Vec<u64>,
}

impl RunLengths {
    pub(super) fn new() -> Self {
        Self { short: vec![0; SHORT], long: Vec::new() }
    }

    #[inline]
    pub(super) fn add(&mut self, length: u64) {
        if length < SHORT as u64 {
            self.short[length as usize] += 1;
        } else {
            self.long.push(length);
        }
    }

    /// Pairs of a length and a count.
    pub(super) fn histogram(&self) -> impl Iterator<Item = (u64, u64)> + Clone {
        let short = (0..).zip(self.short.iter().copied()).filter(|&(_, count)| count > 0);
        short.chain(self.long.iter().map(|&length| (length, 1)))
    }

    pub(super) fn summarise(&self) -> Option<Runs> {
        let longest = self.histogram().map(|(length, _)| length).max()?;
        let count: u64 = self.histogram().map(|(_, count)| count).sum();
        let sum: f64 = self.histogram().map(|(length, count)| length as f64 * count as f64).sum();
        let mean = sum / count as f64;
        let p = 1.0 / (1.0 + mean);
        let test = geometric_test(self.histogram()).ok();
        Some(Runs {
            count,
            mean,
            golomb_m: Probability::new(p).and_then(optimal_m).ok(),
            test,
            geometric: test.map(|test| test.p_value.get() >= SIGNIFICANCE),
            classes: self.classes(longest, count, p),
        })
    }

    fn classes(&self, longest: u64, count: u64, p: f64) -> Vec<RunClass> {
        let starts = class_starts(longest);
        let at_least = |length: Option<&u64>| match length {
            Some(0) => 1.0,
            Some(&length) => (length as f64 * (-p).ln_1p()).exp(),
            None => 0.0,
        };
        let mut classes: Vec<RunClass> = (0..starts.len())
            .map(|class| {
                let share = at_least(starts.get(class)) - at_least(starts.get(class + 1));
                RunClass { start: starts[class], observed: 0, expected: share * count as f64 }
            })
            .collect();
        for (length, count) in self.histogram() {
            classes[starts.partition_point(|&start| start <= length) - 1].observed += count;
        }
        classes
    }
}

/// 0, and then the powers of √2 if there is room for them, or else those of 2.
fn class_starts(longest: u64) -> Vec<u64> {
    let octaves = u64::BITS - longest.leading_zeros();
    let half_octaves = (0..2 * octaves).step_by(if 2 * octaves <= CLASSES { 1 } else { 2 });
    let powers = half_octaves.map(|halves| (f64::from(halves) / 2.0).exp2().round() as u64);
    let mut starts: Vec<u64> = [0].into_iter().chain(powers).filter(|&at| at <= longest).collect();
    starts.dedup();
    starts
}
