//! The split layout and plain codewords, beside the fastest configuration of dsi-bitstream.

use crate::harness::{Bench, Direction, SpeedRow, Work};
use crate::peers::dsi::{Config, Fastest, configs};
use anyhow::{Context, Result, ensure};
use lowent_golomb::{BitReader, BitWriter, Golomb, IntCode, Lsb0, Rice};
use lowent_kernels::{Isa, with_isa};
use lowent_math::{Probability, optimal_rice_k};
use lowent_testkit::Source;
use std::hint::black_box;

const COUNT: usize = 1 << 20;
const SOURCES: [(&str, f64); 3] = [("0.05", 0.05), ("1/37", 1.0 / 37.0), ("0.001", 0.001)];
const DSI_GOLOMB: &str = "dsi-bitstream Golomb";
const DSI_RICE: &str = "dsi-bitstream Rice";

/// Decode and encode.
type Targets = [Option<f64>; 2];

pub(super) fn run(bench: &mut Bench) -> Result<()> {
    let golomb: [Config<u32>; 4] = configs!(
        |m, stream, value| stream.write_golomb(u64::from(value), m),
        stream.read_golomb(m)
    );
    let rice: [Config<u32>; 4] = configs!(
        |k, stream, value| stream.write_rice(u64::from(value), k as usize),
        stream.read_rice(k as usize)
    );
    for (label, p) in SOURCES {
        let (values, code) = (geometric(p, COUNT), Golomb::optimal(p)?);
        let split: Vec<_> = Isa::available()
            .into_iter()
            .map(|isa| (format!("split, p = {label}, {}", isa.name()), isa))
            .collect();
        let plain = format!("plain Golomb, p = {label}");
        if bench.wants(&plain) || split.iter().any(|(name, _)| bench.wants(name)) {
            let mut peer = Fastest::new(&golomb, code.m(), &values, bench.check_only)?;
            for (name, isa) in split {
                with_isa(isa, || {
                    split_rows(bench, (&name, DSI_GOLOMB), code, &values, &mut peer, [None; 2])
                })?;
            }
            plain_codeword_rows(bench, (&plain, DSI_GOLOMB), &code, &values, &mut peer, [None; 2])?;
        }
        let (name, k) = (format!("plain Rice, p = {label}"), optimal_rice_k(Probability::new(p)?)?);
        if bench.wants(&name) {
            let mut peer = Fastest::new(&rice, k.into(), &values, bench.check_only)?;
            plain_codeword_rows(
                bench,
                (&name, DSI_RICE),
                &Rice::new(k)?,
                &values,
                &mut peer,
                [Some(1.0); 2],
            )?;
        }
    }
    for isa in Isa::available() {
        let targets = match isa.name() {
            "AVX-512" => [Some(24.0), Some(16.0)],
            "AVX2" => [Some(14.0); 2],
            _ => [None; 2],
        };
        add_geometric_means(bench, |source| format!("split, {source}, {}", isa.name()), targets);
    }
    add_geometric_means(bench, |source| format!("plain Golomb, {source}"), [Some(1.3), Some(2.0)]);
    beside_scalar(bench)?;

    let name = "split, p = 0.3";
    if bench.wants(name) {
        let (values, k) = (geometric(0.3, COUNT), optimal_rice_k(Probability::new(0.3)?)?);
        let mut peer = Fastest::new(&rice, k.into(), &values, bench.check_only)?;
        split_rows(
            bench,
            (name, DSI_RICE),
            Golomb::optimal(0.3)?,
            &values,
            &mut peer,
            [Some(6.0), Some(2.0)],
        )?;
    }
    let (name, code) = ("split, 100 values", Golomb::optimal(1.0 / 37.0)?);
    if bench.wants(name) {
        let values = geometric(1.0 / 37.0, 100);
        let mut peer = Fastest::new(&golomb, code.m(), &values, bench.check_only)?;
        split_rows(bench, (name, DSI_GOLOMB), code, &values, &mut peer, [None; 2])?;
    }
    beside_a_copy(bench, code)
}

fn geometric(p: f64, count: usize) -> Vec<u32> {
    Source::new(1).geometric(p, count).into_iter().map(|value| value as u32).collect()
}

fn split_rows(
    bench: &mut Bench,
    (name, peer_name): (&str, &str),
    code: Golomb,
    values: &[u32],
    peer: &mut Fastest<u32>,
    targets: Targets,
) -> Result<()> {
    if !bench.wants(name) {
        return Ok(());
    }
    let (mut bytes, mut decoded) = (Vec::new(), vec![0; values.len()]);
    code.encode_split(values, &mut bytes);
    code.decode_split(&bytes, &mut decoded)?;
    ensure!(decoded == values, "{name} does not round-trip");
    let work = Work { name, peer: peer_name, units: (values.len(), "value") };
    let decode = || black_box(code).decode_split(&bytes, black_box(&mut decoded));
    bench.speed(work, Direction::Decode, targets[0], decode, || peer.decode());
    let encode = || {
        bytes.clear();
        black_box(code).encode_split(values, black_box(&mut bytes));
    };
    bench.speed(work, Direction::Encode, targets[1], encode, || peer.encode());
    Ok(())
}

fn plain_codeword_rows(
    bench: &mut Bench,
    (name, peer_name): (&str, &str),
    code: &impl IntCode,
    values: &[u32],
    peer: &mut Fastest<u32>,
    targets: Targets,
) -> Result<()> {
    if !bench.wants(name) {
        return Ok(());
    }
    let encode = |bytes: &mut Vec<u8>| {
        bytes.clear();
        let mut writer = BitWriter::<Lsb0>::appending(std::mem::take(bytes));
        black_box(code).write_all(&mut writer, values).map(|()| *bytes = writer.finish())
    };
    let decode = |bytes: &[u8], decoded: &mut [u32]| {
        black_box(code).read_into(&mut BitReader::<Lsb0>::new(bytes), decoded)
    };
    let (mut bytes, mut decoded) = (Vec::new(), vec![0; values.len()]);
    encode(&mut bytes)?;
    decode(&bytes, &mut decoded)?;
    ensure!(decoded == values, "{name} does not round-trip");
    let work = Work { name, peer: peer_name, units: (values.len(), "value") };
    bench.speed(
        work,
        Direction::Decode,
        targets[0],
        || decode(&bytes, black_box(&mut decoded)),
        || peer.decode(),
    );
    bench.speed(
        work,
        Direction::Encode,
        targets[1],
        || encode(black_box(&mut bytes)),
        || peer.encode(),
    );
    Ok(())
}

/// Sums up the rows that `name` gives for the sources, if all of them were run.
fn add_geometric_means(bench: &mut Bench, name: impl Fn(&str) -> String, targets: Targets) {
    let names = SOURCES.map(|(label, _)| name(&format!("p = {label}")));
    for (direction, target) in [Direction::Decode, Direction::Encode].into_iter().zip(targets) {
        let is_wanted = |row: &&SpeedRow| names.contains(&row.name) && row.direction == direction;
        let rows = Vec::from_iter(bench.speeds.iter().filter(is_wanted).cloned());
        if rows.len() == SOURCES.len() {
            let mean = |time: fn(&SpeedRow) -> f64| {
                rows.iter().map(time).product::<f64>().powf(1.0 / rows.len() as f64)
            };
            let (name, ours, theirs) =
                (name("geometric mean"), mean(|row| row.ours), mean(|row| row.theirs));
            bench.add_speed(SpeedRow { name, ours, theirs, target, ..rows[0].clone() });
        }
    }
}

/// What each vector level gains over lowent's own scalar code.
fn beside_scalar(bench: &mut Bench) -> Result<()> {
    let (values, code) = (geometric(1.0 / 37.0, COUNT), Golomb::optimal(1.0 / 37.0)?);
    let mut bytes = Vec::new();
    code.encode_split(&values, &mut bytes);
    let scalar = *Isa::available().last().context("there is a scalar level")?;
    let decoder = || {
        let (bytes, mut decoded) = (&bytes, vec![0u32; COUNT]);
        move || code.decode_split(bytes, black_box(&mut decoded))
    };
    let encoder = || {
        let (values, mut bytes) = (&values, Vec::new());
        move || {
            bytes.clear();
            code.encode_split(values, black_box(&mut bytes));
        }
    };
    bench.on_vector_isas("split, beside scalar code", [[2.0; 2]; 2], |bench, name, _| {
        let work = Work { name, peer: "lowent, scalar", units: (COUNT, "value") };
        let (mut decode, mut encode) = (decoder(), encoder());
        bench
            .speed(work, Direction::Decode, Some(2.0), decoder(), || with_isa(scalar, &mut decode));
        bench
            .speed(work, Direction::Encode, Some(2.0), encoder(), || with_isa(scalar, &mut encode));
        Ok(())
    })
}

fn beside_a_copy(bench: &mut Bench, code: Golomb) -> Result<()> {
    let name = "split, p = 1/37, beside a copy";
    if bench.wants(name) {
        let values = geometric(1.0 / 37.0, COUNT);
        let (mut bytes, mut decoded, mut copy) = (Vec::new(), vec![0u32; COUNT], vec![0; COUNT]);
        code.encode_split(&values, &mut bytes);
        code.decode_split(&bytes, &mut decoded)?;
        ensure!(decoded == values, "{name} does not round-trip");
        let work = Work { name, peer: "memory copy", units: (COUNT, "value") };
        let decode = || code.decode_split(&bytes, black_box(&mut decoded));
        bench.speed(work, Direction::Decode, Some(0.5), decode, || {
            black_box(&mut copy).copy_from_slice(&values)
        });
    }
    Ok(())
}
