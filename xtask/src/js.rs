//! Builds the npm package, and checks it.

use crate::process::{artifacts, cargo, command, output, run};
use crate::python;
use crate::workspace::{fetched, read, root};
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const PACKAGE: &str = "crates/lowent-js";
const TARGET: &str = "wasm32-unknown-unknown";

#[derive(clap::Args, Debug)]
pub(crate) struct Options {
    /// The folder to put the package's .tgz in.
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// A folder whose bin/ has another cargo and rustc, to build the WebAssembly with.
    #[arg(long, value_name = "DIR")]
    rust: Option<PathBuf>,
    /// Also lint the package, and test it in Node and Chromium. Run `cargo xtask python` first.
    #[arg(long)]
    check: bool,
}

pub(crate) fn build(Options { out, rust, check }: &Options) -> Result<()> {
    let rust = rust.as_ref().map(std::path::absolute).transpose()?;
    let (package, out) = (root().join(PACKAGE), std::path::absolute(out)?);
    expect_target(rust.as_deref())?;
    let manifest: serde_json::Value = serde_json::from_str(&read(&package.join("package.json"))?)?;
    ensure!(
        manifest["version"] == env!("CARGO_PKG_VERSION"),
        "package.json has another version than the crates"
    );

    let dist = package.join("dist");
    let _ = fs::remove_dir_all(&dist);
    run(&mut npm("ci --ignore-scripts --no-audit --no-fund --loglevel error"))
        .context("the package needs Node 20 and npm")?;
    run(&mut npm("exec --no -- tsc"))?;
    let sources = dependency_folder()?;
    for module in ["decoder", "encoder"] {
        run(cargo(
            "run --quiet --locked -p lowent-js --features sort-functions --example sort_functions",
        )
        .arg(compile(rust.as_deref(), module, &sources)?)
        .arg(dist.join(format!("lowent_{module}.wasm"))))?;
    }
    // npm packs no link.
    for licence in ["LICENSE-MIT", "LICENSE-APACHE"] {
        fs::copy(root().join(licence), dist.join(licence))?;
    }
    fs::create_dir_all(&out).with_context(|| format!("cannot make {}", out.display()))?;
    let packed =
        out.join(output(npm("pack --loglevel error --pack-destination").arg(&out))?.trim());
    eprintln!("the package is {}", packed.display());
    if *check { test(&packed) } else { Ok(()) }
}

fn npm(args: &str) -> Command {
    let mut npm = command(if cfg!(windows) { "npm.cmd" } else { "npm" });
    npm.args(args.split_whitespace()).current_dir(root().join(PACKAGE));
    npm
}

fn rustc(rust: Option<&Path>) -> PathBuf {
    let own = || std::env::var_os("RUSTC").unwrap_or("rustc".into()).into();
    rust.map_or_else(own, |folder| folder.join("bin/rustc"))
}

fn expect_target(rust: Option<&Path>) -> Result<()> {
    let libraries =
        output(command(rustc(rust)).args(["--print", "target-libdir", "--target", TARGET]))?;
    ensure!(
        Path::new(libraries.trim()).is_dir(),
        "this Rust lacks the target {TARGET}. With rustup, run `rustup target add {TARGET}`. Without it, run \
         `micromamba create -p DIR -c conda-forge rust rust-std-{TARGET}`, and pass `--rust DIR`."
    );
    Ok(())
}

fn compile(rust: Option<&Path>, module: &str, sources: &Path) -> Result<PathBuf> {
    let mut build = rust.map_or_else(|| cargo(""), |folder| command(folder.join("bin/cargo")));
    let args = format!(
        "rustc --locked -p lowent-js --lib --crate-type cdylib --features {module} --profile wasm --target {TARGET}"
    );
    // The messages of panics would otherwise name the builder's folders.
    let flags = format!("-Ctarget-feature=+simd128\x1f--remap-path-prefix={}=", sources.display());
    build
        .args(args.split(' '))
        .current_dir(root())
        .env("RUSTC", rustc(rust))
        .env("CARGO_ENCODED_RUSTFLAGS", flags);
    // A folder of its own, so that another compiler does not rebuild what the host's has built.
    let folder = root().join("target/wasm");
    let built = artifacts(build.arg("--target-dir").arg(&folder), "--emit=llvm-ir")?;
    expect_no_dropped_minimum(&folder.join(TARGET).join("wasm/deps/lowent_js.ll"))?;
    built.into_iter().next().context("cargo built no module")
}

/// LLVM 22 takes WebAssembly's narrowing for an unsigned one, and drops a minimum with the narrow type's
/// greatest value before it. Lanes with their top bit set then become 0, so no such minimum may be left.
fn expect_no_dropped_minimum(llvm_ir: &Path) -> Result<()> {
    let mut function = "";
    for line in read(llvm_ir)?.lines() {
        if line.starts_with("define") {
            function = line;
        }
        let is_to_greatest =
            ["(i16 255)", "(i32 255)", "(i32 65535)"].iter().any(|bound| line.contains(bound));
        ensure!(
            !(is_to_greatest && line.contains("@llvm.umin.v")),
            "LLVM may miscompile `{}` in {function}",
            line.trim()
        );
    }
    Ok(())
}

/// Where cargo has unpacked the crates that it fetched.
fn dependency_folder() -> Result<PathBuf> {
    let folder = fetched("bytemuck", &format!("--filter-platform {TARGET}"))?;
    folder.parent().map(Path::to_owned).context("a crate lies in no folder")
}

/// Installs the package outside the checkout, and runs the tests there.
fn test(packed: &Path) -> Result<()> {
    let (package, python) = (root().join(PACKAGE), python::checked_interpreter()?);
    run(&mut npm("exec --no -- prettier --check ts tests example eslint.config.mjs"))?;
    run(&mut npm("exec --no -- eslint"))?;
    for lint in ["-m ruff format --check tests", "-m ruff check tests"] {
        run(command(&python).args(lint.split(' ')).current_dir(&package))?;
    }

    let scratch = tempfile::tempdir()?;
    let scratch = scratch.path();
    for file in ["package.json", "package-lock.json"] {
        // The same tools, under another name than the package's own.
        fs::write(
            scratch.join(file),
            read(&package.join(file))?.replace("\"lowent\"", "\"user\""),
        )?;
    }
    fs::create_dir(scratch.join("tests"))?;
    for entry in package.join("tests").read_dir()? {
        let entry = entry?;
        if entry.file_type()?.is_file() {
            fs::copy(entry.path(), scratch.join("tests").join(entry.file_name()))?;
        }
    }
    run(npm("install --ignore-scripts --no-audit --no-fund --loglevel error")
        .arg(packed)
        .current_dir(scratch))?;
    run(command("node")
        .args(["--test", "--test-reporter", "spec", "tests"])
        .env("LOWENT_PYTHON", python)
        .env("LOWENT_GOLDEN", root().join("crates/lowent-frame/tests/golden"))
        .current_dir(scratch))
}
