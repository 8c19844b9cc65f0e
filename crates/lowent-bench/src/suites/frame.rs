//! The frame's speed, beside zstd and pco. Every side decodes into a buffer that it reuses.

use crate::harness::{Bench, Direction, Work};
use crate::inputs;
use anyhow::{Result, ensure};
use lowent::bitvec::vec::BitVec;
use lowent::{Int, Options, Profile};
use lowent_bench_pco::{Hint, Number};
use lowent_golomb::Golomb;
use lowent_testkit::{Law, Source};
use std::hint::black_box;

const EIGHT_MIB: usize = 8 << 20;
const OPTIONS: Options = Options::new();

pub(super) fn run(bench: &mut Bench) -> Result<()> {
    bench.on_vector_isas(
        "frame, 8 MiB bitmap, p = 0.3",
        [[2.5, 2.0], [1.0, 1.0]],
        |bench, name, targets| bitmap(bench, name, 0.3, targets),
    )?;
    for (density, targets) in [(0.01, [3.0, 2.5]), (0.001, [12.0, 10.0])] {
        let name = format!("frame, 8 MiB bitmap, p = {density}");
        if bench.wants(&name) {
            bitmap(bench, &name, density, Some(targets))?;
        }
    }
    let name = "frame, 8 MiB bitmap as bytes, p = 0.01";
    if bench.wants(name) {
        bytes(
            bench,
            name,
            Source::new(1).bitmap(0.01, 8 * EIGHT_MIB).as_raw_slice(),
            Some([3.0, 2.5]),
        )?;
    }
    let name = "frame, 8 MiB of (0.7, 0.2, 0.1)";
    if bench.wants(name) {
        bytes(bench, name, &Source::new(1).symbols(&[0.7, 0.2, 0.1], EIGHT_MIB), None)?;
    }
    if let Some(data) = bench.data_for("frame, radar") {
        bytes(bench, "frame, radar", &inputs::radar(&data)?, Some([1.5, 1.5]))?;
    }
    for (file, targets) in [
        ("census1881", Some([2.0, 4.0])),
        ("census1881_srt", None),
        ("wikileaks-noquotes", None),
        ("uscensus2000", None),
    ] {
        let name = format!("frame, {file}");
        if let Some(data) = bench.data_for(&name) {
            sets(bench, &name, &inputs::sets(&data, file)?, targets)?;
        }
    }
    for file in ["mitdb100-MLII", "mitdb208-excerpt"] {
        let name = format!("frame, {file}");
        if let Some(data) = bench.data_for(&name) {
            samples(bench, &name, &inputs::signal(&data, file)?, Some([2.0, 4.0]))?;
        }
    }
    if bench.wants("frame, 100 values") {
        let values = Source::new(1).geometric(1.0 / 37.0, 100);
        samples(
            bench,
            "frame, 100 values",
            &Vec::from_iter(values.iter().map(|&value| value as i16)),
            None,
        )?;
        bench.budget("frame, 100 values, in 0.9 µs", Direction::Encode, 9.0, |row| row.ours);
    }
    other_laws(bench)?;
    wide_runs(bench)?;
    beside_its_codec(bench)?;
    on_two_threads(bench)
}

/// Adds the two rows of `work`. `targets` are for decoding and encoding.
fn both_ways<A, B, C, D>(
    bench: &mut Bench,
    work: Work,
    targets: Option<[f64; 2]>,
    decode: (impl FnMut() -> A, impl FnMut() -> B),
    encode: (impl FnMut() -> C, impl FnMut() -> D),
) {
    bench.speed(work, Direction::Decode, targets.map(|both| both[0]), decode.0, decode.1);
    bench.speed(work, Direction::Encode, targets.map(|both| both[1]), encode.0, encode.1);
}

fn bitmap(bench: &mut Bench, name: &str, density: f64, targets: Option<[f64; 2]>) -> Result<()> {
    let (bits, mut decoded) = (Source::new(1).bitmap(density, 8 * EIGHT_MIB), BitVec::new());
    let (bytes, packed) = (bits.as_raw_slice(), lowent::compress_bits(&bits));
    ensure!(
        lowent::decompress_bits(&packed)?.as_raw_slice() == bytes,
        "{name} does not round-trip"
    );
    let decode = || OPTIONS.decompress_bits_into(&packed, black_box(&mut decoded));
    beside_zstd(bench, name, bytes, targets, decode, || lowent::compress_bits(&bits))
}

fn other_laws(bench: &mut Bench) -> Result<()> {
    for law in [Law::poisson(1.5), Law::gaussian(3.0), Law::zipf(1.5)] {
        let name = format!("frame, 2^20 u16, {}", law.name);
        bench.on_vector_isas(&name, [[5.0, 8.0], [3.0, 5.0]], |bench, name, targets| {
            let values = law.draw(&mut Source::new(1), 1 << 20);
            samples(bench, name, &Vec::from_iter(values.iter().map(|&value| value as u16)), targets)
        })?;
    }
    Ok(())
}

/// Wide integers that are mostly zero, or lie in runs.
fn wide_runs(bench: &mut Bench) -> Result<()> {
    type Next = fn(&mut Source, u32) -> u32;
    let sparse: Next =
        |source, _| if source.below(100) == 0 { 1 + source.below(1000) as u32 } else { 0 };
    let runs: Next =
        |source, last| if source.below(50) == 0 { source.below(1000) as u32 } else { last };
    for (shape, next) in [("99% zeros", sparse), ("runs of 50", runs)] {
        let values = || {
            let mut source = Source::new(1);
            std::iter::successors(Some(0), move |&last| Some(next(&mut source, last))).take(1 << 22)
        };
        ints(bench, &format!("frame, 2^22 u32, {shape}"), values())?;
        ints(bench, &format!("frame, 2^22 i64, {shape}"), values().map(i64::from))?;
    }
    Ok(())
}

fn ints<T: Int + PartialEq + bytemuck::Pod>(
    bench: &mut Bench,
    name: &str,
    values: impl Iterator<Item = T>,
) -> Result<()> {
    if !bench.wants(name) {
        return Ok(());
    }
    let values: Vec<T> = values.collect();
    let packed = lowent::compress_ints(&values);
    let mut decoded = lowent::decompress_ints::<T>(&packed)?;
    ensure!(decoded == values, "{name} does not round-trip");
    let decode = || OPTIONS.decompress_ints_into(&packed, black_box(&mut decoded));
    let encode = || lowent::compress_ints(&values);
    beside_zstd(bench, name, bytemuck::cast_slice(&values), Some([3.0, 2.0]), decode, encode)
}

fn bytes(bench: &mut Bench, name: &str, bytes: &[u8], targets: Option<[f64; 2]>) -> Result<()> {
    let (packed, mut decoded) = (lowent::compress_bytes(bytes), Vec::new());
    ensure!(lowent::decompress_bytes(&packed)? == bytes, "{name} does not round-trip");
    let decode = || OPTIONS.decompress_bytes_into(&packed, black_box(&mut decoded));
    beside_zstd(bench, name, bytes, targets, decode, || lowent::compress_bytes(bytes))
}

pub(super) fn beside_zstd<A, B>(
    bench: &mut Bench,
    name: &str,
    bytes: &[u8],
    targets: Option<[f64; 2]>,
    decode: impl FnMut() -> A,
    encode: impl FnMut() -> B,
) -> Result<()> {
    let (mut compressor, mut decompressor) =
        (zstd::bulk::Compressor::new(3)?, zstd::bulk::Decompressor::new()?);
    let (packed, mut decoded) = (compressor.compress(bytes)?, vec![0; bytes.len()]);
    decompressor.decompress_to_buffer(&packed, decoded.as_mut_slice())?;
    ensure!(decoded == bytes, "zstd does not round-trip");
    let mut room = vec![0; zstd::zstd_safe::compress_bound(bytes.len())];
    both_ways(
        bench,
        Work { name, peer: "zstd -3", units: (bytes.len(), "byte") },
        targets,
        (decode, || decompressor.decompress_to_buffer(&packed, black_box(decoded.as_mut_slice()))),
        (encode, || compressor.compress_to_buffer(bytes, black_box(room.as_mut_slice()))),
    );
    Ok(())
}

/// pco gets the members as `u32`, which is half the memory that lowent reads and writes.
fn sets(bench: &mut Bench, name: &str, sets: &[Vec<u64>], targets: Option<[f64; 2]>) -> Result<()> {
    let narrow: Vec<Vec<u32>> = sets
        .iter()
        .map(|set| set.iter().map(|&member| member.try_into()).collect())
        .collect::<Result<_, _>>()?;
    let encode = || sets.iter().map(|set| lowent::compress_set(set)).collect::<Result<Vec<_>, _>>();
    let pco_encode = || {
        narrow.iter().map(|set| u32::pco_compress(set, Hint::Sorted)).collect::<Result<Vec<_>, _>>()
    };
    let (ours, theirs) = (encode()?, pco_encode()?);
    let (mut decoded, mut pco_decoded) =
        (Vec::new(), vec![0; sets.iter().map(Vec::len).max().unwrap_or(0)]);
    for (index, set) in narrow.iter().enumerate() {
        u32::pco_decompress(&theirs[index], &mut pco_decoded[..set.len()])?;
        ensure!(
            lowent::decompress_set(&ours[index])? == sets[index] && pco_decoded.starts_with(set),
            "{name} does not round-trip"
        );
    }
    both_ways(
        bench,
        Work { name, peer: "pco", units: (sets.iter().map(Vec::len).sum(), "member") },
        targets,
        (
            || {
                ours.iter().try_for_each(|packed| {
                    OPTIONS.decompress_set_into(packed, black_box(&mut decoded))
                })
            },
            || {
                theirs.iter().zip(sets).try_for_each(|(packed, set)| {
                    u32::pco_decompress(packed, black_box(&mut pco_decoded[..set.len()]))
                })
            },
        ),
        (encode, pco_encode),
    );
    Ok(())
}

fn samples<T: Int + Number>(
    bench: &mut Bench,
    name: &str,
    samples: &[T],
    targets: Option<[f64; 2]>,
) -> Result<()> {
    let pco_encode = || T::pco_compress(samples, Hint::None);
    let (ours, theirs) = (lowent::compress_ints(samples), pco_encode()?);
    let (mut decoded, mut pco_decoded) =
        (lowent::decompress_ints::<T>(&ours)?, vec![T::default(); samples.len()]);
    T::pco_decompress(&theirs, &mut pco_decoded)?;
    ensure!(decoded == samples && pco_decoded == samples, "{name} does not round-trip");
    both_ways(
        bench,
        Work { name, peer: "pco", units: (samples.len(), "value") },
        targets,
        (
            || OPTIONS.decompress_ints_into(&ours, black_box(&mut decoded)),
            || T::pco_decompress(&theirs, black_box(&mut pco_decoded)),
        ),
        (|| lowent::compress_ints(samples), pco_encode),
    );
    Ok(())
}

/// What choosing, framing and checksums add to the split layout.
fn beside_its_codec(bench: &mut Bench) -> Result<()> {
    let name = "frame, 2^20 u32, p = 1/37";
    if bench.wants(name) {
        let values = Vec::from_iter(
            Source::new(1).geometric(1.0 / 37.0, 1 << 20).iter().map(|&value| value as u32),
        );
        let (code, packed) = (Golomb::fit(&values), lowent::compress_ints(&values));
        let split = || {
            let mut bytes = Vec::new();
            code.encode_split(&values, &mut bytes);
            bytes
        };
        let (bytes, mut decoded) = (split(), lowent::decompress_ints::<u32>(&packed)?);
        ensure!(decoded == values, "{name} does not round-trip");
        let mut bare = decoded.clone();
        both_ways(
            bench,
            Work { name, peer: "the bare split layout", units: (values.len(), "value") },
            None,
            (
                || OPTIONS.decompress_ints_into(&packed, black_box(&mut decoded)),
                || code.decode_split(&bytes, black_box(&mut bare)),
            ),
            (|| lowent::compress_ints(&values), split),
        );
        let name = "frame, 2^20 u32, adds 0.13 and 0.45 ns";
        for (direction, ns) in [(Direction::Decode, 0.13), (Direction::Encode, 0.45)] {
            bench.budget(name, direction, ns, |row| (row.ours - row.theirs).max(0.001));
        }
    }
    Ok(())
}

fn on_two_threads(bench: &mut Bench) -> Result<()> {
    let name = "frame, 2 threads, best, 8 MiB bitmap, p = 0.01";
    if bench.wants(name) {
        let bits = Source::new(1).bitmap(0.01, 8 * EIGHT_MIB);
        let [one, two] = [1, 2].map(|threads| OPTIONS.profile(Profile::Best).threads(threads));
        let packed = two.compress_bits(&bits)?;
        ensure!(
            packed == one.compress_bits(&bits)? && two.decompress_bits(&packed)? == bits,
            "{name} differs"
        );
        let (mut first, mut second) = (BitVec::new(), BitVec::new());
        both_ways(
            bench,
            Work { name, peer: "1 thread", units: (EIGHT_MIB, "byte") },
            Some([1.6, 1.6]),
            (
                || two.decompress_bits_into(&packed, &mut first),
                || one.decompress_bits_into(&packed, &mut second),
            ),
            (|| two.compress_bits(&bits), || one.compress_bits(&bits)),
        );
    }
    Ok(())
}
