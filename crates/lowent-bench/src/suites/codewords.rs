//! One call a codeword, as a parser makes them: in memory and through `std::io`, beside the fastest
//! configuration of dsi-bitstream and bitstream-io.

mod layouts;
mod ours;
mod peers;

use crate::harness::{Bench, Direction, Work};
use anyhow::{Result, ensure};
use layouts::{Header, Layout, Medium, Output, Parameters, Program};
use layouts::{OnlyDelta, OnlyExpGolomb, OnlyGamma, OnlyGolomb, OnlyRice, OnlyZeta};
use lowent_bits::{Lsb0, Msb0};
use lowent_testkit::Source;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// Too many for a branch predictor to learn, and whole headers.
const COUNT: usize = 12 << 15;
const GEOMETRIC_P: f64 = 0.05;
/// The best for that p.
const PARAMETERS: Parameters = Parameters { exp_golomb_k: 3, rice_k: 4, golomb_m: 14 };

pub(super) fn run(bench: &mut Bench) -> Result<()> {
    let geometric = |source: &mut Source, _| source.run(GEOMETRIC_P);
    // What the universal codes are made for: value + 1 has probability about N^-1.5.
    let power_law = |source: &mut Source, _| (source.unit().powi(-2) as u64 - 1).min(1 << 30);
    rows::<OnlyGamma>(bench, "gamma, p = 0.05", geometric)?;
    rows::<OnlyGamma>(bench, "gamma, power law", power_law)?;
    rows::<OnlyDelta>(bench, "delta, p = 0.05", geometric)?;
    rows::<OnlyDelta>(bench, "delta, power law", power_law)?;
    rows::<OnlyExpGolomb>(bench, "exp-Golomb", geometric)?;
    rows::<OnlyRice>(bench, "Rice", geometric)?;
    rows::<OnlyGolomb>(bench, "Golomb", geometric)?;
    rows::<OnlyZeta>(bench, "zeta 3, p = 0.05", geometric)?;
    rows::<OnlyZeta>(bench, "zeta 3, power law", power_law)?;
    rows::<Header>(bench, "header", |source, at| match Header::FIELD_WIDTHS[at % Header::LEN] {
        Some(width) => source.below(1 << width),
        None => source.any_magnitude(8),
    })
}

fn rows<L: Layout>(
    bench: &mut Bench,
    name: &str,
    draw: fn(&mut Source, usize) -> u64,
) -> Result<()> {
    for (medium, family, target) in
        [(Medium::Memory, "codewords", 1.1), (Medium::Io, "codewords, std::io", 1.0)]
    {
        for (order, ours) in
            [("Msb0", ours::program::<L, Msb0>(medium)), ("Lsb0", ours::program::<L, Lsb0>(medium))]
        {
            let name = format!("{family}, {name}, {order}");
            if bench.wants(&name) {
                let mut source = Source::new(1);
                let values: Vec<u64> = (0..COUNT).map(|at| draw(&mut source, at)).collect();
                compare(bench, &name, target, &values, ours, peers::programs::<L>(medium))?;
            }
        }
    }
    Ok(())
}

fn compare(
    bench: &mut Bench,
    name: &str,
    target: f64,
    values: &[u64],
    ours: Program,
    theirs: Vec<Program>,
) -> Result<()> {
    let (mut ours, mut peers) = (Contender::new(ours, values)?, Vec::new());
    for program in theirs.into_iter().filter(|peer| peer.is_msb_first == ours.program.is_msb_first)
    {
        let peer = Contender::new(program, values)?;
        // In `Lsb0`, dsi-bitstream's exp-Golomb has the same bits in another order.
        let is_alike = if program.is_msb_first {
            peer.words == ours.words
        } else {
            peer.words.len() == ours.words.len()
        };
        ensure!(is_alike, "{name} differs from {}", program.library);
        peers.push(peer);
    }
    for direction in [Direction::Decode, Direction::Encode] {
        let peer = fastest(&mut peers, direction);
        let work = Work { name, peer: peer.program.library, units: (COUNT, "value") };
        bench.speed(work, direction, Some(target), || ours.run(direction), || peer.run(direction));
    }
    Ok(())
}

/// A program and the buffers that it reuses.
struct Contender {
    program: Program,
    values: Vec<u64>,
    /// The stream, and zeros up to a whole word.
    words: Vec<u64>,
    written: Output,
}

impl Contender {
    /// Checks the round trip.
    fn new(program: Program, values: &[u64]) -> Result<Self> {
        let (words, written) = (Vec::new(), Output::default());
        let mut contender = Self { program, values: values.to_vec(), words, written };
        contender.run(Direction::Encode);
        contender.words = bytemuck::pod_collect_to_vec(&contender.written.bytes);
        contender.words.extend(&contender.written.words);
        // dsi-bitstream's tables look past the last codeword.
        contender.words.push(0);
        contender.values.fill(u64::MAX);
        contender.run(Direction::Decode);
        ensure!(contender.values == values, "{} does not round-trip", program.library);
        Ok(contender)
    }

    fn run(&mut self, direction: Direction) {
        let (parameters, values) = black_box((PARAMETERS, &mut self.values[..]));
        match direction {
            Direction::Decode => (self.program.read)(parameters, &self.words, values),
            Direction::Encode => (self.program.write)(parameters, values, self.written.emptied()),
        }
    }
}

/// The one whose best of a few runs is the shortest.
fn fastest(peers: &mut [Contender], direction: Direction) -> &mut Contender {
    const RUNS: usize = 9;
    let mut best = vec![Duration::MAX; peers.len()];
    for at in (0..peers.len()).cycle().take(RUNS * peers.len()) {
        let start = Instant::now();
        peers[at].run(direction);
        best[at] = best[at].min(start.elapsed());
    }
    &mut peers[(0..best.len()).min_by_key(|&at| best[at]).expect("there are peers")]
}
