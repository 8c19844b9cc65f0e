//! Writes a run as docs/benchmarks.md and docs/set-benchmarks.md.

mod chart;
mod levels_chart;
mod sets;
mod tables;

use crate::harness::{Bench, read};
use anyhow::{Context, Result};
use lowent_kernels::Isa;
use std::path::Path;
use std::process::Command;

const CRATES: [&str; 6] =
    ["zstd-sys", "pco", "dsi-bitstream", "constriction", "bitcoin", "libaec-sys"];
const SET_CRATES: [&str; 2] = ["croaring-sys", "roaring"];
const LIBRARIES: [&str; 3] = ["libcfitsio-dev", "libjbig-dev", "zstd"];

/// Writes the page of the sets, and unless the run was only of those, the main page and its charts.
pub fn write(bench: &Bench) -> Result<()> {
    bench.conclude()?;
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let page = include_str!("page/sets_template.md")
        .replace("{table}", &sets::table(bench)?)
        .replace("{machine}", &machine(&root, &SET_CRATES, &[])?);
    std::fs::write(root.join("docs/set-benchmarks.md"), page)?;
    if !bench.filter.is_empty() {
        return Ok(());
    }
    let template = include_str!("page/template.md")
        .replace("{machine}", &machine(&root, &CRATES, &LIBRARIES)?);
    std::fs::write(root.join("docs/benchmarks.md"), tables::fill(&template, bench)?)?;
    std::fs::write(root.join("docs/arrays.svg"), chart::of_arrays(bench)?)?;
    Ok(std::fs::write(root.join("docs/levels.svg"), levels_chart::draw(bench)?)?)
}

fn printed(program: &str, args: &[&str]) -> Result<String> {
    let output = Command::new(program)
        .args(args)
        .output()
        .with_context(|| format!("cannot run {program}"))?;
    Ok(String::from_utf8(output.stdout)?.trim().to_owned())
}

fn machine(root: &Path, crates: &[&'static str], libraries: &[&str]) -> Result<String> {
    let cpuinfo = String::from_utf8(read("/proc/cpuinfo")?)?;
    let field = |name: &str| {
        let mut fields = cpuinfo.lines().filter_map(|line| line.split_once(':'));
        fields.find(|(key, _)| key.trim() == name).map_or("unknown", |(_, value)| value.trim())
    };
    let lock = String::from_utf8(read(root.join("Cargo.lock"))?)?;
    let mut peers = Vec::new();
    for &name in crates {
        let (_, rest) =
            lock.split_once(&format!("name = \"{name}\"\nversion = \"")).context(name)?;
        peers.push(format!("{name} {}", rest.split('"').next().unwrap_or_default()));
    }
    for &name in libraries {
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
