//! Checks the stand-ins for libaec and libsz in libaec's own test programs, and in the system's eccodes.

use super::{Scratch, declared};
use crate::process::{output, run};
use crate::workspace::{fetched, read, root};
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};

const TEST_PROGRAMS: [&str; 6] = [
    "check_code_options",
    "check_buffer_sizes",
    "check_seeking",
    "check_long_fs",
    "check_rsi_block_access",
    "check_szcomp",
];

pub(super) fn check(scratch: &Scratch, data: &Path) -> Result<()> {
    let source = libaec_source()?;
    for (library, header, theirs, prefix) in [
        ("libaec.so.0", "libaec.h", "libaec.h.in", "aec_"),
        ("libsz.so.2", "szlib.h", "szlib.h", "SZ_"),
    ] {
        let mut exported = scratch.exports(&format!("aec/{library}"))?;
        // It is in no header.
        exported.retain(|name| name != "SZ_Compress");
        for header in [scratch.path("include").join(header), source.join("include").join(theirs)] {
            ensure!(
                exported == declared(&read(&header)?, prefix),
                "{library} exports {exported:?}"
            );
        }
    }
    test_programs(scratch, &source)?;
    eccodes(scratch, data)
}

/// The release that the crate libaec-sys carries.
fn libaec_source() -> Result<PathBuf> {
    let folder = fetched("libaec-sys", "--features lowent-bench/peers")?;
    let mut entries = folder.read_dir()?.flatten().map(|entry| entry.path());
    entries.find(|path| path.join("tests").is_dir()).context("libaec-sys carries no tests")
}

fn test_programs(scratch: &Scratch, source: &Path) -> Result<()> {
    fs::write(scratch.path("config.h"), "#define HAVE_SNPRINTF 1\n")?;
    let compile = |program: &str, sources: &[&str]| {
        let mut cc = scratch.command(&format!("cc -O2 -w -I. -Iinclude -o {program}"));
        cc.args(sources.iter().map(|name| source.join(name)))
            .args(["-Laec", "-laec", "-lsz", "-lm"]);
        output(&mut cc).map(drop)
    };
    let pixels = source.join("data/121B2TestData/ExtendedParameters/sar32bit.dat");
    for program in TEST_PROGRAMS {
        compile(program, &[&format!("tests/{program}.c"), "tests/check_aec.c"])?;
        let is_szip = program == "check_szcomp";
        scratch.expect_loads(
            &format!("./{program}"),
            if is_szip { "aec/libsz.so.2" } else { "aec/libaec.so.0" },
        )?;
        output(
            scratch.with_libraries("aec", &format!("./{program}")).args(is_szip.then_some(&pixels)),
        )?;
    }
    // The script looks for libaec's command where libaec's build puts it.
    fs::create_dir_all(scratch.path("src"))?;
    compile("src/graec", &["src/graec.c"])?;
    scratch.expect_loads("./src/graec", "aec/libaec.so.0")?;
    let mut script = scratch.with_libraries("aec", "sh");
    script
        .arg(source.join("tests/sampledata.sh"))
        .arg(source.join("tests"))
        .current_dir(scratch.path("src"));
    // It reports each copy that it makes.
    let ran = script.output()?;
    ensure!(
        ran.status.success(),
        "libaec's script fails: {}",
        String::from_utf8_lossy(&ran.stderr)
    );
    println!(
        "ok      libaec.so.0              libaec's {} test programs, and its script of sample data",
        TEST_PROGRAMS.len()
    );
    Ok(())
}

/// Runs tests/eccodes.c on each GRIB2 field, with either library.
fn eccodes(scratch: &Scratch, data: &Path) -> Result<()> {
    /// Each library's time is its least of so many runs, which take turns.
    const RUNS: usize = 7;
    let program = root().join("crates/lowent-aec/tests/eccodes.c");
    run(scratch.command("cc -O2 -Wall -Wextra -Werror -o eccodes").arg(program).arg("-leccodes"))?;
    scratch.expect_loads("./eccodes", "aec/libaec.so.0")?;
    let table = read(&data.join("grib2/params.tsv"))?;
    ensure!(table.lines().count() > 1, "no GRIB2 field is listed");
    for row in table.lines().skip(1) {
        let &[name, field, bits, ..] = &Vec::from_iter(row.split('\t'))[..] else {
            anyhow::bail!("a row is short: {row}")
        };
        let mut seconds = [[f64::INFINITY; 2]; 2];
        for (side, folder) in ["none", "aec"].into_iter().enumerate().cycle().take(2 * RUNS) {
            let mut code = scratch
                .with_libraries(folder, &format!("./eccodes {bits} {folder}.grib {folder}.values"));
            let printed = output(code.arg(data.join(format!("grib2/{name}.raw"))))?;
            for (least, time) in seconds[side].iter_mut().zip(printed.split_whitespace()) {
                *least = least.min(time.parse()?);
            }
        }
        for kind in ["grib", "values"] {
            let [theirs, ours] =
                ["none", "aec"].map(|side| fs::read(scratch.path(&format!("{side}.{kind}"))));
            ensure!(
                theirs? == ours?,
                "with lowent's libaec, eccodes gives other {kind} for {field}"
            );
        }
        let [decoding, encoding] = [0, 1].map(|work| seconds[0][work] / seconds[1][work]);
        println!(
            "ok      eccodes                  {field}, {bits} bits: the same bytes and values; \
             decodes {decoding:.2}x as fast, encodes {encoding:.2}x"
        );
    }
    Ok(())
}
