//! Builds the C library, the HDF5 filter, and the stand-ins for libaec and libsz.

mod aec;
mod hdf5;
mod library;

use crate::process::{artifacts, cargo, output};
use crate::workspace::root;
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A shared library: where it goes, its package, the feature that exports its functions, and its further crate types.
const LIBRARIES: [(&str, &str, &str, &str); 4] = [
    ("lib/liblowent.so.0", "lowent-c", "api", ",staticlib"),
    ("plugins/liblowent_hdf5.so", "lowent-c", "plugin", ""),
    ("aec/libaec.so.0", "lowent-aec", "export-aec", ""),
    ("aec/libsz.so.2", "lowent-aec", "export-sz", ""),
];
const HEADERS: [&str; 3] =
    ["lowent-c/include/lowent.h", "lowent-aec/include/libaec.h", "lowent-aec/include/szlib.h"];

/// Its paths start from the file itself, so the folder can be moved.
const PKG_CONFIG: &str = concat!(
    "prefix=${pcfiledir}/../..
libdir=${prefix}/lib
includedir=${prefix}/include

Name: lowent
Description: Lossless compression of low-entropy arrays
Version: ",
    env!("CARGO_PKG_VERSION"),
    "
Cflags: -I${includedir}
Libs: -L${libdir} -llowent
Libs.private: -lpthread -ldl -lm
"
);

pub(crate) fn build(out: &Path) -> Result<()> {
    ensure!(cfg!(target_os = "linux"), "the C libraries are laid out for Linux only");
    for folder in ["include", "lib/pkgconfig", "plugins", "aec"].map(|folder| out.join(folder)) {
        fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
    }
    for (place, package, feature, other_types) in LIBRARIES {
        let (place, name) = (out.join(place), file_name(place));
        let mut build = cargo(&format!(
            "rustc --release --locked -p {package} --lib --no-default-features --features {feature} \
             --crate-type cdylib{other_types}"
        ));
        let built =
            artifacts(&mut build, &format!("-Cstrip=symbols -Clink-arg=-Wl,-soname,{name}"))?;
        for file in built {
            let is_static = file.extension() == Some("a".as_ref());
            install(&file, &if is_static { out.join("lib/liblowent.a") } else { place.clone() })?;
        }
        // The name without a version is the one that a linker looks for.
        if place.extension() != Some("so".as_ref()) {
            link(name, &place.with_extension(""))?;
        }
    }
    for header in HEADERS {
        install(&root().join("crates").join(header), &out.join("include").join(file_name(header)))?;
    }
    fs::write(out.join("lib/pkgconfig/lowent.pc"), PKG_CONFIG)?;
    eprintln!("the libraries are in {}", out.display());
    Ok(())
}

/// Builds them outside the checkout, and runs them in C programs, HDF5's tools and eccodes.
pub(crate) fn check(data: &Path) -> Result<()> {
    let scratch = Scratch(tempfile::tempdir()?);
    build(scratch.0.path())?;
    library::check(&scratch)?;
    hdf5::check(&scratch)?;
    aec::check(&scratch, &std::path::absolute(data)?)
}

fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// A program may be running from the old file, so that is removed and not overwritten.
fn install(from: &Path, to: &Path) -> Result<()> {
    let _ = fs::remove_file(to);
    fs::copy(from, to).map(drop).with_context(|| format!("cannot write {}", to.display()))
}

fn link(target: &str, link: &Path) -> Result<()> {
    output(Command::new("ln").args(["-sfn", target]).arg(link)).map(drop)
}

/// A folder that holds the libraries, for the checks to work in.
struct Scratch(tempfile::TempDir);

impl Scratch {
    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// A program with its space-separated arguments, in this folder. It finds none of the libraries yet.
    fn command(&self, line: &str) -> Command {
        let mut words = line.split_whitespace();
        let program = words.next().unwrap_or_default();
        let mut command =
            Command::new(program.strip_prefix("./").map_or(program.into(), |own| self.path(own)));
        command.args(words).current_dir(self.0.path());
        command.env_remove("LD_LIBRARY_PATH").env_remove("HDF5_PLUGIN_PATH");
        command
    }

    /// The same with the libraries of `folder` before the system's.
    fn with_libraries(&self, folder: &str, line: &str) -> Command {
        let mut command = self.command(line);
        command.env("LD_LIBRARY_PATH", self.path(folder));
        command
    }

    /// Fails unless `program` would load `library` from its place here.
    fn expect_loads(&self, program: &str, library: &str) -> Result<()> {
        let folder = library.split('/').next().unwrap_or_default();
        let listed =
            output(self.with_libraries(folder, program).env("LD_TRACE_LOADED_OBJECTS", "1"))?;
        let path = self.path(library).display().to_string();
        ensure!(listed.contains(&path), "{program} does not load {library}:\n{listed}");
        Ok(())
    }

    /// The names that a shared library exports, sorted.
    fn exports(&self, library: &str) -> Result<Vec<String>> {
        let listed = output(&mut self.command(&format!("nm -D --defined-only -j {library}")))?;
        let mut names = Vec::from_iter(listed.lines().map(String::from));
        names.sort();
        Ok(names)
    }
}

/// The functions that a header declares, sorted.
fn declared(header: &str, prefix: &str) -> Vec<String> {
    let code = header.lines().filter(|line| !line.trim_start().starts_with(['*', '/']));
    let before_brackets = code.filter_map(|line| line.split_once('(')).map(|(start, _)| start);
    let names = before_brackets.filter_map(|start| start.rsplit([' ', '*']).next());
    let mut names = Vec::from_iter(names.filter(|name| name.starts_with(prefix)).map(String::from));
    names.sort();
    names
}
