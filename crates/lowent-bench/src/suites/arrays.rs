//! Real arrays, whole and in chunks: their sizes and speeds beside zstd, pco and a table of other peers.

mod ceilings;
mod chunks;
mod floats;
mod levels;
mod sides;

use crate::harness::{Bench, Direction, SpeedRow, geometric_mean, medians_of, read};
use anyhow::{Context, Result, ensure};
use ceilings::Ceilings;
use chunks::Chunks;
use lowent::{ArrayInfo, Options};
use lowent_kernels::Isa;
use sides::Side;
use std::collections::BTreeMap;

const FOLDERS: [&str; 2] = ["arrays", "more-arrays"];
const GENERAL: &str = "best general peer";
const ZSTD: &str = "zstd -3";
const PCO: &str = "pco";
/// The instruction set that the targets are for. Most processors have it.
const USUAL_ISA: &str = "AVX2";
/// The levels that are timed, the default first.
const LEVELS: [(&str, u8); 2] = [("default", 3), ("level 1", 1)];

/// A way to hand an array over, and the targets over zstd for each of the [`LEVELS`].
struct Cut {
    name: &'static str,
    /// The most bytes of a chunk.
    bytes: Option<usize>,
    /// For the geometric means. Speeds are for decoding and encoding.
    speeds: [[f64; 2]; 2],
    sizes: [f64; 2],
    /// For the slowest array, and for the largest at the default level.
    floor: Option<[f64; 2]>,
    largest: Option<f64>,
}

#[rustfmt::skip]
const CUTS: [Cut; 3] = [
    Cut { name: "whole", bytes: None, speeds: [[2.0, 1.8], [2.6, 2.5]], sizes: [0.60, 0.68], floor: Some([0.7, 0.4]), largest: Some(1.05) },
    Cut { name: "256 KiB", bytes: Some(256 << 10), speeds: [[2.0, 1.5], [2.5, 2.2]], sizes: [0.60, 0.68], floor: Some([0.7, 0.4]), largest: Some(1.05) },
    Cut { name: "16 KiB", bytes: Some(16 << 10), speeds: [[1.5, 0.8], [1.8, 1.1]], sizes: [0.65, 0.73], floor: None, largest: Some(1.05) },
];

/// Each way to compress a file, what it is set beside, and the targets for the mean and for the worst array.
const FILE_SIZES: [(&str, &str, f64, Option<f64>); 5] = [
    ("default", GENERAL, 0.86, Some(1.55)),
    ("raw bytes", "the .npy file", 1.2, None),
    ("level 6", GENERAL, 0.80, Some(1.2)),
    ("best", GENERAL, 0.72, Some(1.1)),
    ("best", "specialist", 0.9, None),
];

/// The figures of every array, by the name and the peer of the row that sums them up.
#[derive(Default)]
struct Totals {
    sizes: BTreeMap<RowKey, (Vec<f64>, Option<f64>)>,
    speeds: BTreeMap<RowKey, Times>,
}

type RowKey = (String, &'static str);

#[derive(Default)]
struct Times {
    /// Ours and the peer's for each array, in nanoseconds a byte: decoding, and encoding.
    each: [Vec<(f64, f64)>; 2],
    targets: Option<[f64; 2]>,
    floor: Option<[f64; 2]>,
}

pub(super) fn run(bench: &mut Bench) -> Result<()> {
    floats::run(bench)?;
    let Some(data) = bench.data_for("arrays") else { return Ok(()) };
    let (mut totals, mut ceilings) = (Totals::default(), Ceilings::recorded()?);
    for folder in FOLDERS.map(|folder| data.join(folder)) {
        let table = String::from_utf8(read(folder.join("peers.tsv"))?)?;
        let mut rows = table.lines().map(|line| Vec::from_iter(line.split('\t')));
        let columns = rows.next().context("peers.tsv is empty")?;
        for row in rows {
            let cell = |name| row.get(columns.iter().position(|&column| column == name)?);
            let size_of = |name| cell(name)?.parse::<f64>().ok();
            let (name, file) = (row[0], read(folder.join(format!("{}.npy", row[0])))?);
            let (info, _, elements) = ArrayInfo::from_npy(&file).context("not a .npy file")?;
            let general = size_of("best_general").context("peers.tsv lacks best_general")?;
            let [default, raw, higher, best] =
                [(&file[..], 3), (elements, 3), (&file, 6), (&file, 9)]
                    .map(|(bytes, level)| size(bytes, level));
            let (default, best) = (default?, best?);
            let pairs = [
                (default, Some(general)),
                (raw?, Some(default)),
                (higher?, Some(general)),
                (best, Some(general)),
                (best, size_of("specialist")),
            ];
            for ((way, peer, mean, worst), (ours, theirs)) in FILE_SIZES.into_iter().zip(pairs) {
                let Some(theirs) = theirs else { continue };
                bench.size_aim(
                    &format!("size, arrays, {name}, {way}"),
                    "bytes",
                    ours,
                    (peer, theirs),
                    worst,
                );
                totals.add_size(way.into(), peer, ours / theirs, Some(mean));
            }
            ceilings.hold(bench, name, "best", best);
            levels::measure(bench, &Chunks::of(&info, elements, None), &mut totals)?;
            for cut in &CUTS {
                let default = measure(
                    bench,
                    name,
                    cut,
                    &Chunks::of(&info, elements, cut.bytes),
                    &mut totals,
                )?;
                ceilings.hold(bench, name, cut.name, default);
            }
        }
    }
    totals.report(bench);
    if bench.writes_ceilings { ceilings.write() } else { Ok(()) }
}

fn size(bytes: &[u8], level: u8) -> Result<f64> {
    let packed = Options::new().level(level).compress_bytes(bytes)?;
    ensure!(lowent::decompress_bytes(&packed)? == bytes, "an array does not round-trip");
    Ok(packed.len() as f64)
}

/// The one that the targets are for, or else the best; and AVX-512 if the machine has it.
fn timed_isas() -> Vec<Isa> {
    let named = |name| Isa::available().into_iter().find(|isa| isa.name() == name);
    [named(USUAL_ISA).unwrap_or_else(Isa::current)].into_iter().chain(named("AVX-512")).collect()
}

/// Sets every side to work on the `chunks` in turn, and returns their size at the default level.
fn measure(
    bench: &mut Bench,
    name: &str,
    cut: &Cut,
    chunks: &Chunks,
    totals: &mut Totals,
) -> Result<f64> {
    let ours = Vec::from_iter(timed_isas().into_iter().flat_map(|isa| [(isa, 0), (isa, 1)]));
    let mut sides = vec![sides::zstd(chunks, 3)?, sides::pco(chunks)?];
    for &(isa, level) in &ours {
        sides.push(sides::lowent(chunks, LEVELS[level].1, isa)?);
    }
    let sizes = Vec::from_iter(sides.iter().map(|side| side.size as f64));
    let (mut decoders, mut encoders): (Vec<_>, Vec<_>) =
        sides.into_iter().map(|Side { decode, encode, .. }| (decode, encode)).unzip();
    bench.checked += usize::from(bench.check_only);
    let times = (!bench.check_only).then(|| [medians_of(&mut decoders), medians_of(&mut encoders)]);
    for (side, (isa, level)) in (2..).zip(ours) {
        let (way, is_first_isa) =
            (format!("{}, {}", cut.name, LEVELS[level].0), side < 2 + LEVELS.len());
        for (other, peer) in [ZSTD, PCO].into_iter().enumerate() {
            // Each array has rows of its own for the default beside zstd, and whole beside pco.
            let is_shown = is_first_isa && level == 0 && (peer == ZSTD || cut.bytes.is_none());
            let has_targets = peer == ZSTD && isa.name() == USUAL_ISA;
            if is_first_isa {
                totals.add_size(
                    way.clone(),
                    peer,
                    sizes[side] / sizes[other],
                    (peer == ZSTD).then_some(cut.sizes[level]),
                );
            }
            if is_shown {
                let row = format!("size, arrays, {name}, {}", cut.name);
                bench.size_aim(
                    &row,
                    "bytes",
                    sizes[side],
                    (peer, sizes[other]),
                    cut.largest.filter(|_| peer == ZSTD),
                );
            }
            let Some(times) = &times else { continue };
            let total = totals.speeds.entry((format!("{way}, {}", isa.name()), peer)).or_default();
            (total.targets, total.floor) =
                (has_targets.then_some(cut.speeds[level]), cut.floor.filter(|_| has_targets));
            for (direction, times) in times.iter().enumerate() {
                let pair = (
                    times[side] / chunks.byte_len() as f64,
                    times[other] / chunks.byte_len() as f64,
                );
                total.each[direction].push(pair);
                if is_shown {
                    bench.add_speed(speed_row(
                        format!("arrays, {name}, {}", cut.name),
                        peer,
                        direction,
                        pair,
                        None,
                    ));
                }
            }
        }
    }
    Ok(sizes[2])
}

fn speed_row(
    name: String,
    peer: &str,
    direction: usize,
    (ours, theirs): (f64, f64),
    targets: Option<[f64; 2]>,
) -> SpeedRow {
    let (target, direction) =
        (targets.map(|both| both[direction]), [Direction::Decode, Direction::Encode][direction]);
    SpeedRow { name, peer: peer.into(), direction, unit: "byte", ours, theirs, target }
}

impl Totals {
    fn add_size(&mut self, way: String, peer: &'static str, ratio: f64, target: Option<f64>) {
        self.sizes.entry((way, peer)).or_insert((Vec::new(), target)).0.push(ratio);
    }

    fn report(self, bench: &mut Bench) {
        for ((way, peer), (ratios, target)) in self.sizes {
            let mean = geometric_mean(ratios.into_iter());
            bench.size_aim(&format!("size, all arrays, {way}"), "times", mean, (peer, 1.0), target);
        }
        for ((way, peer), Times { each, targets, floor }) in self.speeds {
            for (direction, pairs) in each.iter().enumerate() {
                let means = (
                    geometric_mean(pairs.iter().map(|pair| pair.0)),
                    geometric_mean(pairs.iter().map(|pair| pair.1)),
                );
                bench.add_speed(speed_row(
                    format!("all arrays, {way}"),
                    peer,
                    direction,
                    means,
                    targets,
                ));
            }
            for (direction, pairs) in each.iter().enumerate().filter(|_| floor.is_some()) {
                if let Some(&slowest) =
                    pairs.iter().max_by(|a, b| (a.0 / a.1).total_cmp(&(b.0 / b.1)))
                {
                    bench.add_speed(speed_row(
                        format!("all arrays, the slowest, {way}"),
                        peer,
                        direction,
                        slowest,
                        floor,
                    ));
                }
            }
        }
    }
}
