//! Times lowent and a peer in turn, and keeps the rows.

use anyhow::{Context, Result, ensure};
use lowent_kernels::{Isa, with_isa};
use std::hint::black_box;
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// Which way a row codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Decode,
    Encode,
}

/// What one call of a row does.
#[derive(Clone, Copy, Debug)]
pub struct Work<'a> {
    /// Starts with the family, which filters go by: `split, p = 0.05, AVX2`.
    pub name: &'a str,
    pub peer: &'a str,
    /// How many units one call codes, and what they are called: `(1 << 20, "value")`.
    pub units: (usize, &'static str),
}

/// Median times in nanoseconds a unit.
#[derive(Clone, Debug)]
pub struct SpeedRow {
    pub name: String,
    pub peer: String,
    pub direction: Direction,
    pub unit: &'static str,
    pub ours: f64,
    pub theirs: f64,
    /// The least `theirs / ours` that the project aims for.
    pub target: Option<f64>,
}

/// Sizes in `unit`.
#[derive(Clone, Debug)]
pub struct SizeRow {
    pub name: String,
    pub peer: String,
    pub unit: &'static str,
    pub ours: f64,
    pub theirs: f64,
    /// The greatest `ours / theirs` that the project aims for.
    pub target: Option<f64>,
    /// Whether missing the target fails the run. Where it does not, a ceiling guards the size.
    pub is_binding: bool,
}

impl SpeedRow {
    pub fn ratio(&self) -> f64 {
        self.theirs / self.ours
    }

    pub fn verdict(&self) -> String {
        verdict(self.target, |target| self.ratio() >= target)
    }
}

impl SizeRow {
    pub fn ratio(&self) -> f64 {
        self.ours / self.theirs
    }

    pub fn verdict(&self) -> String {
        verdict(self.target, |target| self.ratio() <= target)
    }
}

const SHORT: &str = "SHORT";
/// In place of a peer, for a row whose target is a time.
const BUDGET: &str = "a time budget";

fn verdict(target: Option<f64>, met: impl Fn(f64) -> bool) -> String {
    target.map_or(String::new(), |x| format!("{x}x {}", if met(x) { "met" } else { SHORT }))
}

/// One run of the benchmark.
#[derive(Debug, Default)]
pub struct Bench {
    pub filter: String,
    pub data: Option<PathBuf>,
    /// Calls each side once and reports no times: for checking that the rows work.
    pub check_only: bool,
    pub checked: usize,
    /// Records the sizes of the arrays as their new ceilings.
    pub writes_ceilings: bool,
    /// The arrays that have grown past their ceilings.
    pub overgrown: Vec<String>,
    pub speeds: Vec<SpeedRow>,
    pub sizes: Vec<SizeRow>,
}

impl Bench {
    /// Whether the filter selects the rows called `name`. Ask before making their input.
    pub fn wants(&self, name: &str) -> bool {
        name.to_lowercase().contains(&self.filter.to_lowercase())
    }

    /// The data folder, if the rows called `name` are wanted. Says so if there is none.
    pub fn data_for(&self, name: &str) -> Option<PathBuf> {
        if self.wants(name) && self.data.is_none() {
            println!("{name}: skipped, needs --data DIR");
        }
        self.data.clone().filter(|_| self.wants(name))
    }

    /// Runs the `rows` called `name` on each vector instruction set. `targets` are for decoding
    /// and encoding, on AVX-512 and on AVX2.
    pub fn on_vector_isas(
        &mut self,
        name: &str,
        targets: [[f64; 2]; 2],
        mut rows: impl FnMut(&mut Self, &str, Option<[f64; 2]>) -> Result<()>,
    ) -> Result<()> {
        for isa in Isa::available().into_iter().filter(|isa| !matches!(isa, Isa::Scalar(_))) {
            let name = format!("{name}, {}", isa.name());
            let place = ["AVX-512", "AVX2"].iter().position(|&name| name == isa.name());
            if self.wants(&name) {
                with_isa(isa, || rows(self, &name, place.map(|place| targets[place])))?;
            }
        }
        Ok(())
    }

    /// Times `ours` and `theirs` in turn and adds the row. The caller checks the round trip.
    pub fn speed<A, B>(
        &mut self,
        work: Work,
        direction: Direction,
        target: Option<f64>,
        mut ours: impl FnMut() -> A,
        mut theirs: impl FnMut() -> B,
    ) {
        let mut ours = || drop(black_box(ours()));
        let mut theirs = || drop(black_box(theirs()));
        if self.check_only {
            ours();
            theirs();
            self.checked += 1;
            return println!("{} {direction:?}: runs", work.name);
        }
        let [ours, theirs] = medians([&mut ours, &mut theirs]).map(|ns| ns / work.units.0 as f64);
        let (name, peer) = (work.name.to_owned(), work.peer.to_owned());
        self.add_speed(SpeedRow {
            name,
            peer,
            direction,
            unit: work.units.1,
            ours,
            theirs,
            target,
        });
    }

    /// The row that is called `name`, and was timed beside `peer` in this `direction`.
    pub fn speed_beside(&self, name: &str, peer: &str, direction: Direction) -> Result<&SpeedRow> {
        let mut rows = self.speeds.iter();
        rows.find(|row| row.name == name && row.peer == peer && row.direction == direction)
            .with_context(|| format!("no row times {name} beside {peer}"))
    }

    /// Those for decoding and for encoding.
    pub fn speeds_beside(&self, name: &str, peer: &str) -> Result<[&SpeedRow; 2]> {
        let row = |direction| self.speed_beside(name, peer, direction);
        Ok([row(Direction::Decode)?, row(Direction::Encode)?])
    }

    /// The row of sizes that is called `name` and has this `peer`.
    pub fn size_beside(&self, name: &str, peer: &str) -> Result<&SizeRow> {
        let row = self.sizes.iter().find(|row| row.name == name && row.peer == peer);
        row.with_context(|| format!("no row has {name} beside {peer}"))
    }

    /// Sums the run up. A size that misses a binding target or a ceiling fails it; a time, which is noisy, does not.
    pub fn conclude(&self) -> Result<()> {
        let rows = self.checked + self.speeds.len() + self.sizes.len();
        ensure!(rows > 0, "no row was run for the filter `{}`", self.filter);
        let slow = self.speeds.iter().filter(|row| row.verdict().ends_with(SHORT)).count();
        let large = self.sizes.iter().filter(|row| row.verdict().ends_with(SHORT)).count();
        println!(
            "{rows} rows; short of their targets: {slow} of {} times, {large} of {} sizes",
            self.speeds.len(),
            self.sizes.len()
        );
        let misses = |row: &SizeRow| row.is_binding && row.verdict().ends_with(SHORT);
        ensure!(!self.sizes.iter().any(misses), "a size misses its target");
        ensure!(self.overgrown.is_empty(), "past their ceilings: {}", self.overgrown.join("; "));
        Ok(())
    }

    /// Adds a row that was worked out from others.
    pub fn add_speed(&mut self, row: SpeedRow) {
        println!(
            "{:<46} {:?} {:>8.3} ns/{:<6} {:>7.2}x {:<28} {}",
            row.name,
            row.direction,
            row.ours,
            row.unit,
            row.ratio(),
            row.peer,
            row.verdict()
        );
        self.speeds.push(row);
    }

    /// Sets the last row that went in `direction` against a budget of `ns` a unit, under this `name`.
    /// `spent` says how much of that row's time counts.
    pub fn budget(
        &mut self,
        name: &str,
        direction: Direction,
        ns: f64,
        spent: fn(&SpeedRow) -> f64,
    ) {
        // A run that only checks has no times.
        if let Some(row) = self.speeds.iter().rfind(|row| row.direction == direction).cloned() {
            let (name, peer, ours) = (name.into(), BUDGET.into(), spent(&row));
            self.add_speed(SpeedRow { name, peer, ours, theirs: ns, target: Some(1.0), ..row });
        }
    }

    /// Adds a row of sizes.
    pub fn size(
        &mut self,
        name: &str,
        unit: &'static str,
        ours: f64,
        peer: (&str, f64),
        target: Option<f64>,
    ) {
        let row = SizeRow {
            name: name.into(),
            peer: peer.0.into(),
            unit,
            ours,
            theirs: peer.1,
            target,
            is_binding: true,
        };
        println!(
            "{name:<46} Size {ours:>12.3} {unit:<12} {:>7.4}x {:<24} {}",
            row.ratio(),
            row.peer,
            row.verdict()
        );
        self.sizes.push(row);
    }

    /// The same for a target that the project only aims for.
    pub fn size_aim(
        &mut self,
        name: &str,
        unit: &'static str,
        ours: f64,
        peer: (&str, f64),
        target: Option<f64>,
    ) {
        self.size(name, unit, ours, peer, target);
        self.sizes.last_mut().into_iter().for_each(|row| row.is_binding = false);
    }
}

/// The median time of a call of each side, in nanoseconds. The sides take turns, so that the
/// machine's noise falls on all alike; a turn is an untimed call and then at least 2 ms of calls.
pub fn medians<const N: usize>(mut sides: [&mut dyn FnMut(); N]) -> [f64; N] {
    medians_of(&mut sides).try_into().expect("each side has a time")
}

/// The same for any number of sides.
pub fn medians_of(sides: &mut [impl FnMut()]) -> Vec<f64> {
    const TURN: Duration = Duration::from_millis(2);
    const ENOUGH: Duration = Duration::from_millis(800);
    /// Cold caches are a small part of so long a call, so it is a turn by itself.
    const NEEDS_NO_WARMING: Duration = Duration::from_millis(100);
    const MIN_TURNS: usize = 7;
    let mut samples = vec![Vec::new(); sides.len()];
    let began = Instant::now();
    while samples[0].len() < MIN_TURNS || began.elapsed() < ENOUGH {
        for (side, samples) in sides.iter_mut().zip(&mut samples) {
            let first = Instant::now();
            side();
            if first.elapsed() > NEEDS_NO_WARMING {
                samples.push(first.elapsed().as_secs_f64() * 1e9);
                continue;
            }
            let (start, mut calls) = (Instant::now(), 0u32);
            while start.elapsed() < TURN {
                side();
                calls += 1;
            }
            samples.push(start.elapsed().as_secs_f64() * 1e9 / f64::from(calls.max(1)));
        }
    }
    let median = |mut samples: Vec<f64>| {
        samples.sort_by(f64::total_cmp);
        samples[samples.len() / 2]
    };
    samples.into_iter().map(median).collect()
}

pub fn geometric_mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    (values.map(f64::ln).sum::<f64>() / count).exp()
}

/// Reads a file, naming it in the error.
pub fn read(path: impl Into<PathBuf>) -> Result<Vec<u8>> {
    let path = path.into();
    std::fs::read(&path).with_context(|| format!("cannot read {}", path.display()))
}
