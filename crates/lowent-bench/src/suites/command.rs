//! The `lowent` command beside `zstd`, as whole processes, from the page cache to a discarded output.

use crate::harness::{Bench, Direction, Work};
use anyhow::{Context, Result, ensure};
use lowent_testkit::Source;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

const NAME: &str = "command, bitmap, p = 0.01";
const THREADS_NAME: &str = "command, --best, two threads";
const PIECE_LEN: usize = 10_000_000;

pub(super) fn run(bench: &mut Bench) -> Result<()> {
    let lowent = std::env::current_exe()?.with_file_name("lowent");
    let (zstd, folder) = (Path::new("zstd"), tempfile::tempdir()?);
    let [plain, ours, theirs] =
        ["plain", "plain.lwt", "plain.zst"].map(|name| folder.path().join(name));
    if bench.wants(NAME) {
        let len = write_bitmap(&plain, if bench.check_only { 1 } else { 100 })?;
        output_to(&lowent, "-c", &plain, File::create(&ours)?)?;
        output_to(zstd, "-3c", &plain, File::create(&theirs)?)?;
        output_to(&lowent, "-dc", &ours, File::create(folder.path().join("back"))?)?;
        ensure!(
            fs::read(folder.path().join("back"))? == fs::read(&plain)?,
            "{NAME} does not round-trip"
        );
        // Or else the system would write the files out while they are timed.
        fs::remove_file(folder.path().join("back"))?;
        [&plain, &ours, &theirs].iter().try_for_each(|path| File::open(path)?.sync_all())?;

        let work = Work { name: NAME, peer: "zstd -3", units: (len, "byte") };
        bench.speed(
            work,
            Direction::Decode,
            Some(12.0),
            timed(&lowent, "-dc", &ours),
            timed(zstd, "-dc", &theirs),
        );
        bench.speed(
            work,
            Direction::Encode,
            Some(8.0),
            timed(&lowent, "-c", &plain),
            timed(zstd, "-3c", &plain),
        );
    }
    if bench.wants(THREADS_NAME) {
        let len = write_bitmap(&plain, if bench.check_only { 1 } else { 4 })?;
        let work = Work { name: THREADS_NAME, peer: "one thread", units: (len, "byte") };
        bench.speed(
            work,
            Direction::Encode,
            Some(1.7),
            timed(&lowent, "-9cT2", &plain),
            timed(&lowent, "-9cT1", &plain),
        );
    }
    Ok(())
}

/// Returns its length.
fn write_bitmap(path: &Path, pieces: usize) -> Result<usize> {
    let (mut file, mut source) = (File::create(path)?, Source::new(1));
    for _ in 0..pieces {
        file.write_all(source.bitmap(0.01, 8 * PIECE_LEN).as_raw_slice())?;
    }
    Ok(pieces * PIECE_LEN)
}

fn output_to(program: &Path, flags: &str, input: &Path, output: impl Into<Stdio>) -> Result<()> {
    let status = Command::new(program).args(["-q", flags]).arg(input).stdout(output).status();
    let status = status.with_context(|| format!("cannot run {}", program.display()))?;
    ensure!(status.success(), "{} {flags} fails", program.display());
    Ok(())
}

fn timed(program: &Path, flags: &str, input: &Path) -> impl FnMut() {
    move || output_to(program, flags, input, Stdio::null()).expect("the command succeeds")
}
