//! Checks the Python package: its lints, types and tests, and each way to install it.

use crate::process::{QUICKEST_BUILD, command, output, run};
use crate::workspace::{read, root};
use anyhow::{Context, Result, ensure};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

const PACKAGE: &str = "crates/lowent-python";
const DEFAULT_PYTHON: &str = if cfg!(windows) { "python" } else { "python3" };
/// The commit of lowent 0.2.0, whose codecs must go on reading the stores that are made for them.
const RELEASE_0_2: &str = "a949a1afe9b95c7c1814c50fa9dc36ec2730e755";

#[derive(clap::Args, Debug)]
pub(crate) struct Options {
    /// The interpreter to use.
    #[arg(long, value_name = "PATH", default_value = DEFAULT_PYTHON)]
    python: PathBuf,
    /// Use the oldest NumPy, Zarr, numcodecs and ml_dtypes that the package allows, and not the newest. Lint nothing.
    #[arg(long)]
    oldest: bool,
}

/// A virtual environment.
struct Environment(PathBuf);

impl Environment {
    fn create(python: &Path, folder: PathBuf) -> Result<Self> {
        run(Command::new(python).args(["-m", "venv"]).arg(&folder))?;
        Ok(Self(folder))
    }

    /// Its Python with these space-separated arguments, in the package's folder.
    fn python(&self, args: &str) -> Command {
        let mut python =
            command(self.0.join(if cfg!(windows) { "Scripts" } else { "bin" }).join("python"));
        python.args(args.split_whitespace()).current_dir(root().join(PACKAGE));
        python
    }
}

/// Each dependency of the package that has a least version, pinned to that.
fn oldest_versions() -> Result<Vec<String>> {
    let manifest = read(&root().join(PACKAGE).join("pyproject.toml"))?;
    let of_users = manifest
        .split("[project]")
        .nth(1)
        .and_then(|rest| rest.split("[dependency-groups]").next());
    let strings = of_users.context("pyproject.toml has no project")?.split('"').skip(1).step_by(2);
    let bounds =
        strings.filter_map(|text| text.split_once(">=")).filter(|(name, _)| !name.is_empty());
    let pins = Vec::from_iter(bounds.map(|(name, least)| format!("{name}=={least}")));
    ensure!(!pins.is_empty(), "pyproject.toml gives no least version");
    Ok(pins)
}

fn tools_folder(python: &Path, oldest: bool) -> Result<PathBuf> {
    let version = output(Command::new(python).arg("--version"))?.trim().replace(' ', "-");
    Ok(root().join("target/python").join(version + if oldest { "-oldest" } else { "" }))
}

/// The Python in which the last check without options has left lowent, Zarr and ruff.
pub(crate) fn checked_interpreter() -> Result<PathBuf> {
    let tools = Environment(tools_folder(DEFAULT_PYTHON.as_ref(), false)?);
    output(&mut tools.python("-m pip show --quiet lowent"))
        .context("run `cargo xtask python` first")?;
    Ok(tools.python("").get_program().into())
}

pub(crate) fn check(Options { python, oldest }: &Options) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let folder = tools_folder(python, *oldest)?;
    let (scratch, tools) = (scratch.path(), Environment::create(python, folder)?);
    // Dependency groups came with this version.
    run(&mut tools.python("-m pip install --quiet pip>=25.1"))?;
    let pins = if *oldest { oldest_versions()? } else { vec!["--upgrade".into()] };
    run(tools.python("-m pip install --quiet --group check").args(pins))?;
    for lint in ["ruff format --check", "ruff check", "mypy"].iter().filter(|_| !oldest) {
        run(&mut tools.python(&format!("-m {lint}")))?;
    }
    run(tools.python("-m maturin build --release --locked --out").arg(scratch))?;
    run(tools.python("-m maturin sdist --out").arg(scratch))?;
    let (wheel, source) = (built(scratch, "whl")?, built(scratch, "gz")?);
    run(tools.python("-m pip install --quiet --force-reinstall --no-deps").arg(&wheel))?;
    run(&mut tools.python("-m pytest --quiet -rsf"))?;

    let path = root().display().to_string().replace('\\', "/");
    let url_at = |revision: &str| {
        format!("git+file:///{}{revision}#subdirectory={PACKAGE}", path.trim_start_matches('/'))
    };
    let (url, release) = (url_at(""), scratch.join("release"));
    run(install(&tools, scratch)
        .args(["--no-deps", "--target"])
        .arg(&release)
        .arg(url_at(&format!("@{RELEASE_0_2}"))))?;
    run(tools.python("tests/with_release.py").arg(&release))?;
    for (name, route) in
        [("wheel", wheel.as_os_str()), ("source", source.as_os_str()), ("git", url.as_ref())]
    {
        runs_the_example(&Environment::create(python, scratch.join(name))?, route, scratch)?;
    }
    eprintln!("the Python package works from its wheel, from its source package and from git");
    Ok(())
}

fn built(folder: &Path, extension: &str) -> Result<PathBuf> {
    let mut paths = folder.read_dir()?.flatten().map(|entry| entry.path());
    paths
        .find(|path| path.extension() == Some(extension.as_ref()))
        .with_context(|| format!("maturin made no .{extension} file"))
}

fn install(environment: &Environment, scratch: &Path) -> Command {
    let mut install = environment.python("-m pip install --quiet --no-cache-dir");
    // The wheel was a release build. These only have to work, and share their dependencies.
    install
        .env("MATURIN_PEP517_ARGS", "--profile dev")
        .envs(QUICKEST_BUILD)
        .env("CARGO_TARGET_DIR", scratch.join("target"))
        .current_dir(scratch);
    install
}

/// Installs from `route`, and runs the first Python example of both READMEs.
fn runs_the_example(environment: &Environment, route: &OsStr, scratch: &Path) -> Result<()> {
    run(install(environment, scratch).arg(route))?;
    for folder in ["", PACKAGE] {
        let readme = read(&root().join(folder).join("README.md"))?;
        let example = readme.split("```python").nth(1).and_then(|rest| rest.split("```").next());
        std::fs::write(
            scratch.join("example.py"),
            example.context("a README has no Python example")?,
        )?;
        run(environment.python("example.py").current_dir(scratch))?;
    }
    Ok(())
}
