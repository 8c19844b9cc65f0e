//! The size of whole frames, as the command line writes them, beside the entropy or a peer.

use crate::harness::{Bench, read};
use crate::inputs;
use crate::peers::libaec;
use anyhow::{Result, ensure};
use lowent::{Options, Profile, View};
use lowent_bench_pco::{Hint, Number};
use lowent_ccsds::{Ccsds, Flags};
use lowent_math::entropy_of_counts;
use lowent_testkit::Source;
use roaring::RoaringBitmap;
use std::path::Path;

const EIGHT_MIB: usize = 8 << 20;
const FAST: Options = Options::new();
const BEST: Options = Options::new().profile(Profile::Best);
const ENTROPY: &str = "order-0 entropy";

pub(super) fn run(bench: &mut Bench) -> Result<()> {
    bitmaps(bench)?;
    symbols(bench)?;
    for file in ["census1881", "census1881_srt", "wikileaks-noquotes", "uscensus2000"] {
        let name = format!("size, {file}");
        if let Some(data) = bench.data_for(&name) {
            sets(bench, &name, &inputs::sets(&data, file)?, file == "uscensus2000")?;
        }
    }
    for file in ["mitdb100-MLII", "mitdb208-excerpt"] {
        let name = format!("size, {file}");
        if let Some(data) = bench.data_for(&name) {
            signal(bench, &name, &inputs::signal(&data, file)?)?;
        }
    }
    if let Some(data) = bench.data_for("size, radar") {
        beside_zstd(bench, "size, radar", &inputs::radar(&data)?, Some(1.0))?;
    }
    if let Some(data) = bench.data_for("size, images") {
        images(bench, &data)?;
    }
    if bench.wants("size, text") {
        beside_zstd(
            bench,
            "size, text (the Apache licence)",
            include_bytes!("../../../../LICENSE-APACHE"),
            None,
        )?;
    }
    Ok(())
}

/// The size of the frame of `bytes`, once it has been seen to decode.
fn size(options: &Options, bytes: &[u8]) -> Result<f64> {
    let packed = options.compress_bytes(bytes)?;
    ensure!(lowent::decompress_bytes(&packed)? == bytes, "a frame does not round-trip");
    Ok(packed.len() as f64)
}

fn entropy_bytes(counts: &[u64]) -> f64 {
    entropy_of_counts(counts) * counts.iter().sum::<u64>() as f64 / 8.0
}

fn bitmaps(bench: &mut Bench) -> Result<()> {
    for density in
        [0.0001, 0.001, 0.01, 0.05, 0.1, 0.13, 0.2, 0.3, 0.38, 0.45, 0.5, 0.7, 0.9, 0.9999]
    {
        let name = format!("size, 8 MiB bitmap, p = {density}");
        if bench.wants(&name) {
            let bits = Source::new(2).bitmap(density, 8 * EIGHT_MIB);
            let entropy =
                (ENTROPY, entropy_bytes(&[bits.count_ones() as u64, bits.count_zeros() as u64]));
            let target = if density <= 0.1 || density >= 0.9 { 1.01 } else { 1.045 };
            bench.size(&name, "bytes", size(&FAST, bits.as_raw_slice())?, entropy, Some(target));
            if [0.001, 0.01, 0.1, 0.3, 0.45, 0.5].contains(&density) {
                bench.size(
                    &format!("{name}, best"),
                    "bytes",
                    size(&BEST, bits.as_raw_slice())?,
                    entropy,
                    Some(1.002),
                );
            }
        }
    }
    Ok(())
}

fn symbols(bench: &mut Bench) -> Result<()> {
    let entropy = |symbols: &[u8]| {
        let mut counts = [0; 256];
        symbols.iter().for_each(|&symbol| counts[usize::from(symbol)] += 1);
        (ENTROPY, entropy_bytes(&counts))
    };
    let name = "size, 2^22 u16, 99% zeros";
    if bench.wants(name) {
        let mut source = Source::new(3);
        let mut draw = |_| if source.below(100) == 0 { 1 + source.run(0.3) as u8 } else { 0 };
        let values: Vec<u8> = (0..1 << 22).map(&mut draw).collect();
        let bytes: Vec<u8> = values.iter().flat_map(|&value| [value, 0]).collect();
        bench.size(
            name,
            "bytes",
            size(&FAST.view("u16le".parse()?), &bytes)?,
            entropy(&values),
            Some(1.1),
        );
    }
    let name = "size, 8 MiB of (0.7, 0.2, 0.1)";
    if bench.wants(name) {
        let letters: Vec<u8> = Source::new(4)
            .symbols(&[0.7, 0.2, 0.1], EIGHT_MIB)
            .iter()
            .map(|symbol| b'a' + symbol)
            .collect();
        bench.size(name, "bytes", size(&FAST, &letters)?, entropy(&letters), Some(1.035));
    }
    Ok(())
}

/// Each set is a frame of its own. Sets of a few members are set beside Roaring, others beside pco.
fn sets(bench: &mut Bench, name: &str, sets: &[Vec<u64>], few_members: bool) -> Result<()> {
    let [mut fast, mut best, mut pco, mut roaring] = [0; 4];
    for set in sets {
        for (options, total) in [(FAST, &mut fast), (BEST, &mut best)] {
            let mut encoder = options.list_encoder(Vec::new())?;
            set.iter().try_for_each(|&member| encoder.push(member.into()))?;
            let packed = encoder.finish()?.0;
            ensure!(lowent::decompress_set(&packed)? == *set, "{name} does not round-trip");
            *total += packed.len();
        }
        let narrow =
            set.iter().map(|&member| member.try_into()).collect::<Result<Vec<u32>, _>>()?;
        pco += u32::pco_compress(&narrow, Hint::Sorted)?.len();
        let mut bitmap = RoaringBitmap::from_sorted_iter(narrow)?;
        bitmap.optimize();
        roaring += bitmap.serialized_size();
    }
    let members: usize = sets.iter().map(Vec::len).sum();
    let [fast, best, pco, roaring] =
        [fast, best, pco, roaring].map(|bytes| 8.0 * bytes as f64 / members as f64);
    let target = |target| (!few_members).then_some(target);
    bench.size(name, "bits/member", fast, ("Roaring", roaring), few_members.then_some(0.55));
    bench.size(name, "bits/member", fast, ("pco", pco), target(1.03));
    bench.size(&format!("{name}, best"), "bits/member", best, ("pco", pco), target(1.0));
    Ok(())
}

fn signal(bench: &mut Bench, name: &str, samples: &[i16]) -> Result<()> {
    let bytes: Vec<u8> = samples.iter().flat_map(|sample| sample.to_le_bytes()).collect();
    let (mut aec, mut room) = (usize::MAX, vec![0; 2 * bytes.len()]);
    for block_size in [8, 16, 32, 64] {
        let coder = Ccsds::new(16, block_size, 4096, Flags::SIGNED | Flags::PREPROCESS)?;
        aec = aec.min(libaec::encode(&coder, &bytes, &mut room)?);
    }
    let pco = i16::pco_compress(samples, Hint::None)?.len();
    let (view, each) = ("i16le".parse::<View>()?, |bytes: f64| 8.0 * bytes / samples.len() as f64);
    let (fast, best) =
        (each(size(&FAST.view(view), &bytes)?), each(size(&BEST.view(view), &bytes)?));
    bench.size(name, "bits/sample", fast, ("libaec, best J", each(aec as f64)), Some(1.02));
    bench.size(&format!("{name}, best"), "bits/sample", best, ("pco", each(pco as f64)), Some(1.0));
    Ok(())
}

fn beside_zstd(bench: &mut Bench, name: &str, bytes: &[u8], target: Option<f64>) -> Result<()> {
    let zstd = ("zstd -19", zstd::bulk::compress(bytes, 19)?.len() as f64);
    bench.size(name, "bytes", size(&FAST, bytes)?, zstd, target);
    bench.size(&format!("{name}, best"), "bytes", size(&BEST, bytes)?, zstd, None);
    Ok(())
}

/// The peers' sizes are those recorded with the data: no library here writes G4.
fn images(bench: &mut Bench, data: &Path) -> Result<()> {
    let page = size(&FAST, &read(data.join("images/ptt5.pbm"))?)?;
    bench.size(
        "size, images, ptt5",
        "bytes",
        page,
        ("pbmtojbg -q, as recorded", 25_917.0),
        Some(1.0),
    );
    let masks = inputs::files(&data.join("images/masks"), "pbm")?.into_iter();
    let masks = masks.map(|path| size(&FAST, &read(path)?)).sum::<Result<f64>>()?;
    bench.size(
        "size, images, 18 masks",
        "bytes",
        masks,
        ("CCITT G4, as recorded", 3938.0),
        Some(1.0),
    );
    Ok(())
}
