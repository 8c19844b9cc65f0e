//! A program that only decodes links no encoder.

use crate::process::{cargo, run};
use crate::workspace::{root, write_scratch_crate};
use anyhow::{Result, ensure};

/// Every writer goes through `planner::choice` of `lowent-payload`, so this mangled name is among the symbols of a
/// program that has one.
const WRITERS_MARK: &[u8] = b"planner6choice";

const DECODING: &str = "
    let (options, data) = (lowent::Options::new(), std::fs::read(\"data\").unwrap());
    let _ = std::hint::black_box((options.decompress_array_bytes(&data), lowent::inspect(&data[..])));";
const ENCODING: &str = "let _ = std::hint::black_box(options.compress_bytes(&data));";

pub(super) fn check() -> Result<()> {
    ensure!(!links_writers(DECODING)?, "a program that only decodes links the writers");
    let control = links_writers(&format!("{DECODING} {ENCODING}"))?;
    ensure!(control, "the check did not notice the writers when they were let in");
    eprintln!("a program that only decodes links no encoder");
    Ok(())
}

fn links_writers(body: &str) -> Result<bool> {
    let (folder, path) = (root().join("target/decode-only"), root().join("crates/lowent"));
    let dependencies = format!("lowent = {{ path = {path:?}, default-features = false }}");
    write_scratch_crate(&folder, &dependencies, "main.rs", &format!("fn main() {{ {body} }}"))?;
    // Debug information would name code that the linker has dropped.
    run(cargo("build --quiet --target-dir target --config profile.dev.debug=false")
        .current_dir(&folder))?;
    let program =
        folder.join("target/debug/scratch").with_extension(std::env::consts::EXE_EXTENSION);
    Ok(std::fs::read(program)?.windows(WRITERS_MARK.len()).any(|bytes| bytes == WRITERS_MARK))
}
