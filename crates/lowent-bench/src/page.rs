//! Writes a run as docs/benchmarks.md.

mod chart;

use crate::harness::{Bench, Direction, SpeedRow, read};
use anyhow::{Context, Result};
use lowent_bits::internal::Isa;
use std::fmt::Write;
use std::path::Path;
use std::process::Command;

const CRATES: [&str; 10] = [
    "dsi-bitstream",
    "bitstream-io",
    "pco",
    "zstd-sys",
    "roaring",
    "constriction",
    "bitcoin",
    "libaec-sys",
    "rust-aec",
    "tensogram-szip",
];
const LIBRARIES: [&str; 3] = ["libcfitsio-dev", "libjbig-dev", "zstd"];

/// Writes the page and its charts.
pub fn write(bench: &Bench) -> Result<()> {
    bench.conclude()?;
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let page = include_str!("page/template.md")
        .replace("{machine}", &machine(&root)?)
        .replace("{speeds}", &speeds(bench)?)
        .replace("{sizes}", &sizes(bench)?);
    std::fs::write(root.join("docs/benchmarks.md"), page)?;
    std::fs::write(root.join("docs/arrays.svg"), chart::of_arrays(bench)?)?;
    Ok(std::fs::write(root.join("docs/speed.svg"), chart::of_families(bench)?)?)
}

fn printed(program: &str, args: &[&str]) -> Result<String> {
    let output = Command::new(program)
        .args(args)
        .output()
        .with_context(|| format!("cannot run {program}"))?;
    Ok(String::from_utf8(output.stdout)?.trim().to_owned())
}

fn machine(root: &Path) -> Result<String> {
    let cpuinfo = String::from_utf8(read("/proc/cpuinfo")?)?;
    let field = |name: &str| {
        let mut fields = cpuinfo.lines().filter_map(|line| line.split_once(':'));
        fields.find(|(key, _)| key.trim() == name).map_or("unknown", |(_, value)| value.trim())
    };
    let lock = String::from_utf8(read(root.join("Cargo.lock"))?)?;
    let mut peers = Vec::new();
    for name in CRATES {
        let (_, rest) =
            lock.split_once(&format!("name = \"{name}\"\nversion = \"")).context(name)?;
        peers.push(format!("{name} {}", rest.split('"').next().unwrap_or_default()));
    }
    for name in LIBRARIES {
        peers.push(format!(
            "{} {}",
            name.trim_end_matches("-dev"),
            printed("dpkg-query", &["-Wf", "${Version}", name])?
        ));
    }
    Ok(format!(
        "- Processor: {} (family {}, model {}), {} cores, {}.\n- Compiler: {}.\n- Peers: {}.",
        field("model name"),
        field("cpu family"),
        field("model"),
        std::thread::available_parallelism()?,
        Isa::current().name(),
        printed("rustc", &["--version"])?,
        peers.join(", "),
    ))
}

fn three_digits(number: f64) -> String {
    format!("{number:.*}", (2.0 - number.log10().floor()).max(0.0) as usize)
}

fn speeds(bench: &Bench) -> Result<String> {
    let mut table = "| work | beside | decode, ns | speed | target | encode, ns | speed | target |\n|---|---|--:|--:|---|--:|--:|---|".to_owned();
    let mut listed = Vec::new();
    for SpeedRow { name, peer, unit, .. } in &bench.speeds {
        if listed.contains(&(name, peer)) {
            continue;
        }
        listed.push((name, peer));
        write!(table, "\n| {name} | {peer} |")?;
        for direction in [Direction::Decode, Direction::Encode] {
            match bench
                .speeds
                .iter()
                .find(|row| (&row.name, &row.peer, row.direction) == (name, peer, direction))
            {
                Some(row) => write!(
                    table,
                    " {} /{unit} | {}x | {} |",
                    three_digits(row.ours),
                    three_digits(row.ratio()),
                    row.verdict()
                )?,
                None => table.push_str(" | | |"),
            }
        }
    }
    Ok(table)
}

fn sizes(bench: &Bench) -> Result<String> {
    let mut table =
        "| input | lowent | beside | its size | ratio | target |\n|---|--:|---|--:|--:|---|"
            .to_owned();
    for row in &bench.sizes {
        let decimals = if row.unit == "bytes" { 0 } else { 3 };
        let (name, ratio, verdict) =
            (row.name.trim_start_matches("size, "), row.ratio(), row.verdict());
        write!(
            table,
            "\n| {name} | {:.decimals$} {} | {} | {:.decimals$} | {ratio:.4} | {verdict} |",
            row.ours, row.unit, row.peer, row.theirs
        )?;
    }
    Ok(table)
}
