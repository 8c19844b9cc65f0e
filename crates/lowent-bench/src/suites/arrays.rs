//! Real arrays: their sizes beside a table of the peers', and their speed beside pco and zstd.

use super::frame::beside_zstd;
use crate::harness::{Bench, Direction, SpeedRow, Work, read};
use anyhow::{Context, Result, bail, ensure};
use lowent::{ArrayInfo, Element, ElementType, IntType, Options, Profile};
use lowent_bench_pco::{Hint, Number};
use lowent_testkit::Source;
use std::hint::black_box;

const OPTIONS: Options = Options::new();
const GENERAL: &str = "best general peer";

/// Each way to compress an array, what it is set beside, and the targets for one and for the mean.
const SIZES: [(&str, &str, Option<f64>, f64); 4] = [
    ("default", GENERAL, Some(1.05), 0.86),
    ("raw bytes", "the .npy file", None, 1.2),
    ("best", GENERAL, None, 0.79),
    ("best", "specialist", None, 1.0),
];
/// The targets for the means of decoding and encoding.
const SPEEDS: [(&str, [f64; 2]); 2] = [("pco", [3.5, 5.0]), ("zstd -3", [2.0, 1.8])];

pub(super) fn run(bench: &mut Bench) -> Result<()> {
    floats(bench)?;
    let Some(data) = bench.data_for("arrays") else { return Ok(()) };
    let table = String::from_utf8(read(data.join("arrays/peers.tsv"))?)?;
    let mut rows = table.lines().map(|line| Vec::from_iter(line.split('\t')));
    let columns = rows.next().context("peers.tsv is empty")?;
    let (first_speed, mut logs) = (bench.speeds.len(), SIZES.map(|_| Vec::new()));
    for row in rows {
        let cell = |name| row.get(columns.iter().position(|&column| column == name)?);
        let size_of = |name| cell(name)?.parse::<f64>().ok();
        let file = read(data.join(format!("arrays/{}.npy", row[0])))?;
        let [default, raw, best] = sizes(&file)?;
        let general = size_of("best_general").context("peers.tsv lacks best_general")?;
        let pairs = [
            (default, Some(general)),
            (raw, Some(default)),
            (best, Some(general)),
            (best, size_of("specialist")),
        ];
        for (((way, peer, target, _), (ours, theirs)), logs) in
            SIZES.into_iter().zip(pairs).zip(&mut logs)
        {
            let Some(theirs) = theirs else { continue };
            bench.size(
                &format!("size, arrays, {}, {way}", row[0]),
                "bytes",
                ours,
                (peer, theirs),
                target,
            );
            logs.push((ours / theirs).ln());
        }
        speeds(bench, &format!("arrays, {}", row[0]), &lowent::compress_bytes(&file))?;
    }
    for ((way, peer, _, target), logs) in SIZES.into_iter().zip(logs) {
        let name = format!("size, arrays, geometric mean, {way}");
        bench.size(&name, "times", geometric_mean(&logs), (peer, 1.0), Some(target));
    }
    for (peer, _) in SPEEDS {
        let rows =
            bench.sizes.iter().filter(|row| row.name.ends_with("as timed") && row.peer == peer);
        let mean = geometric_mean(&Vec::from_iter(rows.map(|row| row.ratio().ln())));
        bench.size("size, arrays, geometric mean, as timed", "times", mean, (peer, 1.0), None);
    }
    mean_speeds(bench, first_speed);
    Ok(())
}

fn geometric_mean(logs: &[f64]) -> f64 {
    (logs.iter().sum::<f64>() / logs.len() as f64).exp()
}

/// The sizes of a `.npy` file by default, of its bare elements, and of the file under the best profile.
fn sizes(file: &[u8]) -> Result<[f64; 3]> {
    let size = |bytes: &[u8], profile| {
        let packed = OPTIONS.profile(profile).compress_bytes(bytes)?;
        ensure!(lowent::decompress_bytes(&packed)? == bytes, "an array does not round-trip");
        Ok(packed.len() as f64)
    };
    let (.., elements) = ArrayInfo::from_npy(file).context("not a .npy file")?;
    Ok([size(file, Profile::Fast)?, size(elements, Profile::Fast)?, size(file, Profile::Best)?])
}

fn speeds(bench: &mut Bench, name: &str, packed: &[u8]) -> Result<()> {
    let speeds = match lowent::describe(packed)?.array.context("not a .npy file")?.element {
        ElementType::Bool => typed_speeds::<bool, u8>,
        ElementType::F32 => typed_speeds::<f32, f32>,
        ElementType::F64 => typed_speeds::<f64, f64>,
        ElementType::Int(IntType::U8) => typed_speeds::<u8, u8>,
        ElementType::Int(IntType::I8) => typed_speeds::<i8, i8>,
        ElementType::Int(IntType::U16) => typed_speeds::<u16, u16>,
        ElementType::Int(IntType::I16) => typed_speeds::<i16, i16>,
        ElementType::Int(IntType::U32) => typed_speeds::<u32, u32>,
        ElementType::Int(IntType::I32) => typed_speeds::<i32, i32>,
        ElementType::Int(IntType::U64) => typed_speeds::<u64, u64>,
        ElementType::Int(IntType::I64) => typed_speeds::<i64, i64>,
        other => bail!("the benchmark has no peer for {other}"),
    };
    speeds(bench, name, packed)
}

/// pco takes the elements as `N`.
fn typed_speeds<T: Element + bytemuck::NoUninit + Default, N: Number + bytemuck::Pod>(
    bench: &mut Bench,
    name: &str,
    packed_file: &[u8],
) -> Result<()> {
    let array = OPTIONS.decompress_array::<T>(packed_file)?;
    let bytes: &[u8] = bytemuck::cast_slice(&array.values);
    let numbers: &[N] = bytemuck::cast_slice(bytes);
    let encode = || OPTIONS.compress_array(&array.values, &array.shape);
    let pco_encode = || N::pco_compress(numbers, Hint::None);
    let (ours, theirs, len) = (encode()?, pco_encode()?, numbers.len());
    let (mut decoded, mut pco_decoded) = (vec![T::default(); len], vec![N::default(); len]);
    OPTIONS.decompress_array_to(&ours, &mut decoded)?;
    N::pco_decompress(&theirs, &mut pco_decoded)?;
    let both: [&[u8]; 2] = [bytemuck::cast_slice(&decoded), bytemuck::cast_slice(&pco_decoded)];
    ensure!(both == [bytes; 2], "{name} does not round-trip");
    let by_zstd = zstd::bulk::compress(bytes, 3)?;
    for (peer, packed) in [("pco", &theirs), ("zstd -3", &by_zstd)] {
        let (name, size) = (format!("size, {name}, as timed"), ours.len() as f64);
        bench.size(&name, "bytes", size, (peer, packed.len() as f64), None);
    }
    let mut decode = || OPTIONS.decompress_array_to(&ours, black_box(&mut decoded));
    let work = Work { name, peer: "pco", units: (len, "value") };
    bench.speed(work, Direction::Decode, Some(1.0), &mut decode, || {
        N::pco_decompress(&theirs, black_box(&mut pco_decoded))
    });
    bench.speed(work, Direction::Encode, None, encode, pco_encode);
    beside_zstd(bench, name, bytes, None, decode, encode)
}

/// Sums up the speeds from the row `first` on.
fn mean_speeds(bench: &mut Bench, first: usize) {
    for (peer, targets) in SPEEDS {
        for (direction, target) in [Direction::Decode, Direction::Encode].into_iter().zip(targets) {
            let rows = bench.speeds[first..]
                .iter()
                .filter(|row| row.peer == peer && row.direction == direction);
            let (ours, theirs): (Vec<f64>, Vec<f64>) =
                rows.clone().map(|row| (row.ours.ln(), row.theirs.ln())).unzip();
            // A run that only checks has no times.
            let Some(row) = rows.take(1).next().cloned() else { continue };
            let (name, ours, theirs) =
                ("arrays, geometric mean".into(), geometric_mean(&ours), geometric_mean(&theirs));
            bench.add_speed(SpeedRow { name, ours, theirs, target: Some(target), ..row });
        }
    }
}

/// Floats that are not low-entropy: only their signs, exponents and leading bits can shrink.
fn floats(bench: &mut Bench) -> Result<()> {
    const SIDE: usize = 512;
    fn row<T: Element + Number>(bench: &mut Bench, name: &str, values: &[T]) -> Result<()> {
        if bench.wants(name) {
            let packed = OPTIONS.compress_array(values, &[SIDE, SIDE])?;
            ensure!(
                OPTIONS.decompress_array::<T>(&packed)?.values == values,
                "{name} does not round-trip"
            );
            let theirs = T::pco_compress(values, Hint::None)?.len() as f64;
            bench.size(name, "bytes", packed.len() as f64, ("pco", theirs), Some(1.05));
        }
        Ok(())
    }
    let mut source = Source::new(1);
    let mut uniform = move || source.below(1 << 53) as f64 / (1u64 << 53) as f64;
    let wave = |at: usize| ((at % SIDE) as f64 / 37.0).sin() * ((at / SIDE) as f64 / 23.0).cos();
    let places = || 0..SIDE * SIDE;
    for (name, values) in [
        ("smooth field", Vec::from_iter(places().map(wave))),
        (
            "smooth field with noise",
            Vec::from_iter(places().map(|at| 280.0 + 9.0 * wave(at) + 0.01 * uniform())),
        ),
        ("uniform noise", Vec::from_iter(places().map(|_| uniform()))),
        (
            "bell-shaped noise",
            Vec::from_iter(places().map(|_| uniform() + uniform() - uniform() - uniform())),
        ),
    ] {
        row(bench, &format!("size, floats, f64 {name}"), &values)?;
        let narrow = Vec::from_iter(values.iter().map(|&value| value as f32));
        row(bench, &format!("size, floats, f32 {name}"), &narrow)?;
    }
    Ok(())
}
