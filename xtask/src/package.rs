//! Checks what a user gets: the packages, and the repository through git.

use crate::process::{QUICKEST_BUILD, cargo, output, run};
use crate::workspace::{self, Package, read, root, write_scratch_crate};
use anyhow::{Result, ensure};
use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

const USER: &str = r#"fn main() -> lowent_golomb::Result<()> {
    let (code, mut bytes, mut values) = (lowent_golomb::Golomb::new(25)?, Vec::new(), [0u32; 3]);
    code.encode_split(&[7u32, 0, 99], &mut bytes);
    code.decode_split(&bytes, &mut values)?;
    assert_eq!(values, [7, 0, 99]);
    Ok(())
}"#;

pub(crate) fn check() -> Result<()> {
    let packages = workspace::published()?;
    // A used target folder would hold earlier packages of the same version.
    let scratch = tempfile::tempdir()?;
    let (scratch, target) = (scratch.path(), scratch.path().join("target"));
    let outside = |args: &str, folder: &Path| {
        let mut command = cargo(args);
        command.current_dir(folder).env("CARGO_TARGET_DIR", &target).envs(QUICKEST_BUILD);
        command
    };
    let published = packages.iter().flat_map(|package| ["-p", &package.name]);
    // Cargo would verify each by a build of its own. They are checked together below.
    run(outside("package --allow-dirty --no-verify", root()).args(published))?;

    let mut patches = "[patch.crates-io]\n".to_owned();
    for package @ Package { name, version, .. } in &packages {
        let archive = target.join(format!("package/{name}-{version}.crate"));
        run(Command::new("tar").arg("-xzf").arg(archive).arg("-C").arg(scratch))?;
        let folder = scratch.join(format!("{name}-{version}"));
        check_contents(package, &folder)?;
        writeln!(patches, "{name}.path = {folder:?}")?;
    }
    let config = scratch.join("patches.toml");
    fs::write(&config, patches)?;

    let all =
        packages.iter().map(|Package { name, version, .. }| format!("{name} = {version:?}\n"));
    write_scratch_crate(&scratch.join("all"), &String::from_iter(all), "lib.rs", "")?;
    run(outside("check --config", &scratch.join("all")).arg(&config))?;

    let (version, url) = (&packages[0].version, format!("file://{}", root().display()));
    let from_packages = format!("--path lowent-cli-{version}");
    let routes = [
        ("packages", from_packages, format!("{version:?}")),
        ("git", "lowent-cli --locked".into(), format!("{{ git = {url:?} }}")),
    ];
    for (route, source, dependency) in routes {
        let home = scratch.join(route);
        let mut install = outside(&format!("install --debug {source} --root {route}"), scratch);
        let mut user = outside("run", &home);
        if route == "git" {
            install.args(["--git", &url]);
        } else {
            install.arg("--config").arg(&config);
            user.arg("--config").arg(&config);
        }
        run(&mut install)?;
        does_its_main_job(&home)?;
        write_scratch_crate(&home, &format!("lowent-golomb = {dependency}"), "main.rs", USER)?;
        run(&mut user)?;
    }
    eprintln!(
        "{} packages verified; the binary and a sub-crate work from them and from git",
        packages.len()
    );
    Ok(())
}

fn check_contents(package: &Package, folder: &Path) -> Result<()> {
    for file in ["README.md", "LICENSE-MIT", "LICENSE-APACHE"] {
        ensure!(
            read(&folder.join(file))?.len() > 200,
            "{}'s {file} is all but empty",
            package.name
        );
    }
    let manifest = read(&folder.join("Cargo.toml"))?;
    for key in ["description", "license", "keywords", "categories", "rust-version", "readme"] {
        ensure!(manifest.contains(&format!("\n{key} = ")), "{} has no {key}", package.name);
    }
    Ok(())
}

fn does_its_main_job(home: &Path) -> Result<()> {
    let list: String = (0..5000).map(|n| format!("{}\n", 37 * n + n % 11)).collect();
    fs::write(home.join("list"), &list)?;
    let lowent = |args: &str| {
        output(Command::new(home.join("bin/lowent")).args(args.split(' ')).current_dir(home))
    };
    lowent("compress list --as list")?;
    ensure!(
        fs::metadata(home.join("list.lwt"))?.len() < 5000,
        "the installed binary does not compress"
    );
    ensure!(
        lowent("decompress list.lwt -o -")? == list,
        "the installed binary does not round-trip"
    );
    Ok(())
}
