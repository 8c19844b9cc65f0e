//! The codec layers without std, through a library whose own panic handler clashes with std's.

use super::layers::{TOP_CODEC_LAYER, layer};
use crate::process::{cargo, run};
use crate::workspace::{Package, root, write_scratch_crate};
use anyhow::{Result, ensure};
use std::fmt::Write;

pub(super) fn check(packages: &[Package]) -> Result<()> {
    let mut dependencies = String::new();
    let mut source =
        "#![no_std]\n#[panic_handler]\nfn halt(_: &core::panic::PanicInfo) -> ! { loop {} }\n"
            .to_owned();
    for package in packages {
        if layer(&package.name)? <= TOP_CODEC_LAYER {
            let features: Vec<_> = package
                .features
                .keys()
                .filter(|name| !["default", "std"].contains(&name.as_str()))
                .collect();
            let (name, path) = (&package.name, package.folder());
            writeln!(
                dependencies,
                "{name} = {{ path = {path:?}, default-features = false, features = {features:?} }}"
            )?;
            writeln!(source, "pub extern crate {};", name.replace('-', "_"))?;
        }
    }
    let folder = root().join("target/no-std");
    write_scratch_crate(&folder, &dependencies, "lib.rs", &source)?;
    run(cargo("check --quiet").current_dir(&folder))?;

    let control =
        cargo("check --quiet --features lowent-bits/std").current_dir(&folder).output()?;
    let clashes = String::from_utf8_lossy(&control.stderr).contains("duplicate lang item");
    ensure!(clashes, "the no_std check did not notice std when it was let in");
    eprintln!("layers 0 to {TOP_CODEC_LAYER} build without std");
    Ok(())
}
