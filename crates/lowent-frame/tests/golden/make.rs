//! Writes a version's golden files and manifests, for `cargo xtask golden`.

use crate::differential::{SEEDS, all_samples};
use crate::files::{root, seal, summary};
use crate::plain::{self, Methods};
use crate::{files, library};
use lowent_payload::Version;
use std::fs;
use std::path::{Path, PathBuf};

const VALID_HEAD: &str = "\
# File, the kind of each frame (with an image's width), elements, and a hash of what was encoded:
# 64-bit FNV-1a of the elements, each as a 16-byte little-endian number.
";
const INVALID_HEAD: &str = "\
# File, which breaks the one rule in its name; the library's ErrorKind; words of its message.
";
/// The files that start with this are the encoder's, and are made anew. Others were put there by hand.
const MADE: &str = "written-";

/// Gives `version` the smallest sample of each choice that the encoder makes, and lists all its files.
fn make(root: &Path, version: Version, release: bool) -> Result<(), String> {
    let (number, released_path) = (version as u8, root.join("released.txt"));
    let released = fs::read_to_string(&released_path).unwrap();
    if released.lines().any(|line| line.starts_with(&format!("{number} "))) {
        return Err(format!("version {number} is released, so its files cannot change"));
    }
    let [valid, invalid] = ["valid", "invalid"].map(|name| root.join(format!("v{number}/{name}")));
    [&valid, &invalid].into_iter().for_each(|folder| fs::create_dir_all(folder).unwrap());
    for path in paths_in(&valid).iter().filter(|path| name_of(path).starts_with(MADE)) {
        fs::remove_file(path).unwrap();
    }
    write_samples(&valid, version);
    write_manifest(&valid, VALID_HEAD, |file| Ok(summary(&plain::decode(file)?.0)))?;
    write_manifest(&invalid, INVALID_HEAD, |file| {
        let error = library::stream(file).err().ok_or("the library accepts it")?;
        let message = error.to_string();
        let cause = message.split_once(": ").map_or(&message[..], |(_, cause)| cause);
        Ok(format!("{:?} {cause}", error.kind()))
    })?;
    if release {
        let seals = ["valid", "invalid"].map(|folder| seal(root, version, folder) + "\n");
        fs::write(released_path, released + &seals.concat()).unwrap();
    }
    Ok(())
}

fn write_samples(folder: &Path, version: Version) {
    let mut frames: Vec<_> = (0..SEEDS)
        .flat_map(|seed| all_samples(seed, version as u8))
        .map(|(frame, _)| frame)
        .collect();
    frames.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    let mut met = Methods::new();
    for frame in frames {
        let (_, methods) = plain::decode(&frame).expect("the plain decoder reads every method");

        if let Some((form, byte)) = methods.difference(&met).last() {
            let name = format!("{MADE}{form:?}-{byte}.lwt").to_lowercase();
            fs::write(folder.join(name), frame).unwrap();
            met.extend(methods);
        }
    }
}

fn write_manifest(
    folder: &Path,
    head: &str,
    describe: impl Fn(&[u8]) -> plain::Result<String>,
) -> Result<(), String> {
    let mut manifest = head.to_owned();
    for path in paths_in(folder) {
        let line = describe(&fs::read(&path).unwrap());
        let line = line.map_err(|cause| format!("{}: {cause}", path.display()))?;
        manifest += &format!("{} {line}\n", name_of(&path));
    }
    fs::write(folder.with_extension("txt"), manifest).map_err(|error| error.to_string())
}

fn paths_in(folder: &Path) -> Vec<PathBuf> {
    let mut paths =
        Vec::from_iter(fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()));
    paths.sort();
    paths
}

fn name_of(path: &Path) -> &str {
    path.file_name().and_then(|name| name.to_str()).unwrap()
}

#[test]
#[ignore = "it writes files; `cargo xtask golden` runs it"]
fn on_request() -> Result<(), String> {
    let number = std::env::var("LOWENT_GOLDEN_VERSION").map_err(|_| "run `cargo xtask golden`")?;
    let version = number.parse().ok().and_then(Version::from_byte);
    let version = version.ok_or(format!("there is no format version {number}"))?;
    make(&root(), version, std::env::var_os("LOWENT_GOLDEN_RELEASE").is_some())
}

#[test]
fn an_open_version_gets_its_methods_and_a_released_one_is_refused() {
    let (root, version) = (Path::new(env!("CARGO_TARGET_TMPDIR")).join("golden"), Version::NEWEST);
    let invalid = root.join(format!("v{}/invalid", version as u8));
    fs::create_dir_all(&invalid).unwrap();
    fs::write(invalid.join("short.lwt"), b"\xb7L").unwrap();
    fs::write(root.join("released.txt"), "").unwrap();
    make(&root, version, true).unwrap();

    let mut met = Methods::new();
    for file in files::load_version(&root, version, "valid") {
        met.extend(plain::decode(&file.bytes).unwrap().1);
    }
    assert!(
        files::tabled_methods().all(|(since, method)| since < version || met.contains(&method))
    );
    let manifest = fs::read_to_string(invalid.with_extension("txt")).unwrap();
    assert!(manifest.ends_with("short.lwt Truncated it ends before the frame does\n"));
    assert!(make(&root, version, false).unwrap_err().contains("is released"));
}
