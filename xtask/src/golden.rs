//! Makes the frame's golden files. The work is a test's, since it needs the tests' plain decoder.

use crate::process::{cargo, output};
use anyhow::{Result, ensure};

#[derive(Debug, clap::Args)]
pub(crate) struct Options {
    /// The format version, which must not be released
    version: u8,
    /// Also mark the version as released, after which its files cannot change
    #[arg(long)]
    release: bool,
}

pub(crate) fn make(Options { version, release }: &Options) -> Result<()> {
    let mut test = cargo(
        "test -p lowent-frame --test golden -- --ignored --nocapture --exact make::on_request",
    );
    test.env("LOWENT_GOLDEN_VERSION", version.to_string()).env_remove("LOWENT_GOLDEN_RELEASE");
    test.envs(release.then_some(("LOWENT_GOLDEN_RELEASE", "1")));
    ensure!(output(&mut test)?.contains("1 passed"), "the test that writes the files did not run");
    eprintln!("wrote the golden files of version {version}");
    Ok(())
}
