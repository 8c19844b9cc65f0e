//! Every check that needs no outside data.

mod decode_only;
mod layers;
mod no_std;

pub(crate) use layers::layer;

use crate::process::{cargo, run};
use crate::workspace::{self, Package, read, root};
use crate::{api, tables};
use anyhow::{Context, Result};

pub(crate) fn run_all() -> Result<()> {
    let packages = workspace::published()?;
    run(&mut cargo("fmt --all --check"))?;
    run(&mut cargo("clippy --locked --workspace --all-targets --all-features -- -D warnings"))?;
    run(&mut cargo("check --workspace"))?;
    run(cargo("doc --workspace --lib --no-deps --all-features").env("RUSTDOCFLAGS", "-D warnings"))?;
    layers::check(&packages)?;
    each_alone(&packages)?;
    no_std::check(&packages)?;
    decode_only::check()?;
    api::check(false)?;
    run(&mut cargo(&readme_command("test")?))?;
    run(&mut cargo(&readme_command("run")?))?;
    tables::verify(&tables::Options::default())?;
    eprintln!("all checks passed");
    Ok(())
}

/// The arguments of the README's first `cargo NAME` command, so that what it says is what is run.
fn readme_command(name: &str) -> Result<String> {
    let readme = read(&root().join("README.md"))?;
    let mut commands = readme.lines().filter_map(|line| line.strip_prefix("cargo "));
    let command = commands.find(|command| command.starts_with(name));
    Ok(command.with_context(|| format!("the README has no `cargo {name}` command"))?.to_owned())
}

/// Alone, no crate gets a feature because a sibling asks for it.
fn each_alone(packages: &[Package]) -> Result<()> {
    for package in packages {
        let each = package.features.keys().filter(|&feature| feature != "default");
        let each = each.map(|feature| format!("--no-default-features --features {feature}"));
        for features in ["", "--no-default-features", "--all-features"]
            .map(String::from)
            .into_iter()
            .chain(each)
        {
            run(&mut cargo(&format!(
                "clippy --quiet -p {} {features} -- -D warnings",
                package.name
            )))?;
        }
    }
    Ok(())
}
