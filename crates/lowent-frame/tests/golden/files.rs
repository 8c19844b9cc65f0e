//! The files of each version's folder, against their manifests. Those of a released version never change.

use crate::library;
use crate::plain::{self, Content, Form, Methods};
use lowent_frame::Archive;
use lowent_payload::Version;
use lowent_testkit::{fnv, on_every_isa};
use std::fs;
use std::io::Cursor;
use std::path::{Path, PathBuf};

pub(crate) struct Golden {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
    /// The manifest's line, after the name.
    expected: String,
}

pub(crate) fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/golden")
}

/// The files of every version's `folder`.
pub(crate) fn load(folder: &str) -> Vec<Golden> {
    Version::ALL.iter().flat_map(|&version| load_version(&root(), version, folder)).collect()
}

/// The files of that version's `folder`, which must be exactly those that its manifest lists.
pub(crate) fn load_version(root: &Path, version: Version, folder: &str) -> Vec<Golden> {
    let version = format!("v{}", version as u8);
    let folder = root.join(&version).join(folder);
    let manifest = fs::read_to_string(folder.with_extension("txt")).unwrap();
    let golden = |line: &str| {
        let (name, expected) = line.split_once(' ').expect(line);
        Golden {
            name: format!("{version}/{name}"),
            bytes: fs::read(folder.join(name)).expect(name),
            expected: expected.into(),
        }
    };
    let files: Vec<Golden> =
        manifest.lines().filter(|line| !line.starts_with('#')).map(golden).collect();
    for entry in fs::read_dir(&folder).unwrap() {
        let name = entry.unwrap().file_name();
        let lines = files.iter().filter(|file| Path::new(&file.name).ends_with(&name)).count();
        assert_eq!(lines, 1, "lines for {name:?}");
    }
    files
}

/// 64-bit FNV-1a of the elements, each as 16 little-endian bytes.
pub(crate) fn hash(elements: &[i128]) -> u64 {
    fnv(elements.iter().flat_map(|element| element.to_le_bytes()))
}

/// What a manifest says of a valid file, after its name.
pub(crate) fn summary(Content { kinds, elements }: &Content) -> String {
    format!("{} {} {:016x}", kinds.join("+"), elements.len(), hash(elements))
}

/// The line of `released.txt` for a version's `folder`.
pub(crate) fn seal(root: &Path, version: Version, folder: &str) -> String {
    let files = load_version(root, version, folder);
    // What a valid file holds is fixed too, but an error's message is not.
    let content = |file: &Golden| if folder == "valid" { file.expected.clone() } else { "".into() };
    let bytes = files.iter().flat_map(|file| {
        file.name.bytes().chain(file.bytes.clone()).chain(content(file).into_bytes())
    });
    let hash = hash(&Vec::from_iter(bytes.map(i128::from)));
    format!("{} {folder} {} {hash:016x}", version as u8, files.len())
}

/// Each byte of each method in the library's tables, with the version that brought it.
pub(crate) fn tabled_methods() -> impl Iterator<Item = (Version, (Form, u8))> {
    lowent_payload::methods().flat_map(|(form, method)| {
        let form = match form {
            lowent_payload::Form::Bytes => Form::View,
            lowent_payload::Form::Bits => Form::Bits,
            lowent_payload::Form::Positions => Form::SetPositions,
            lowent_payload::Form::Integers => Form::Integers,
            lowent_payload::Form::Sequence => Form::Sequence,
        };
        method.bytes.clone().map(move |byte| (method.since, (form, byte)))
    })
}

#[test]
fn released_files_are_unchanged() {
    let released = fs::read_to_string(root().join("released.txt")).unwrap();
    let lines: Vec<&str> = released.lines().filter(|line| !line.starts_with('#')).collect();
    // Only the newest version can still be open.
    let sealed = &Version::ALL[..(lines.len() / 2).max(Version::ALL.len() - 1)];
    let seals = sealed
        .iter()
        .flat_map(|&version| ["valid", "invalid"].map(|folder| seal(&root(), version, folder)));
    assert_eq!(lines, Vec::from_iter(seals));
}

#[test]
fn valid_files_give_their_content() {
    for Golden { name, bytes, expected } in load("valid") {
        let (content, _) = plain::decode(&bytes).expect(&name);
        let (kinds, elements) = (&content.kinds, &content.elements);
        assert_eq!(summary(&content), expected, "{name}");
        if usize::BITS == 32 && name == "v2/array-empty.lwt" {
            // Its other axis is longer than a shape can say here.
            let error = lowent_frame::describe(&bytes).unwrap_err();
            assert_eq!(error.kind(), lowent_frame::ErrorKind::OutputLimit, "{error}");
            continue;
        }
        on_every_isa(|| {
            assert!(library::stream(&bytes).expect(&name) == content, "{name}");
            if kinds.len() == 1 {
                assert!(library::one_frame(&bytes).expect(&name) == *elements, "{name}");
                let mut archive = Archive::open(Cursor::new(&bytes)).expect(&name);
                let values = archive.values(..).expect(&name).map(|value| value.expect(&name));
                assert!(values.eq(elements.iter().copied()), "{name}");
            }
        });
    }
}

#[test]
fn valid_files_cover_every_method() {
    let mut met = Methods::new();
    for file in load("valid") {
        met.extend(plain::decode(&file.bytes).expect(&file.name).1);
    }
    // The choices that are no methods of a table.
    let all = [
        (Form::Kind, 0..=4),
        (Form::Kind, 8..=17),
        (Form::ElementType, 0..=10),
        (Form::Flags, 0..=4),
        (Form::Flags, 6..=6),
        (Form::Flags, 8..=12),
        (Form::Chain, 16..=17),
        (Form::Index, 0..=4),
        (Form::Index, 16..=17),
        (Form::Order, 0..=1),
        (Form::Literal, 0..=2),
        (Form::BitmapPositions, 0..=2),
        (Form::List, 0..=6),
        (Form::KeptBits, 0..=1),
        (Form::Uneven, 0..=1),
        (Form::Choice, 0..=4),
        (Form::SparseDepth, 0..=1),
        (Form::Split, 0..=1),
        (Form::TunstallRule, 0..=1),
        (Form::RyabkoInverted, 0..=1),
        (Form::Shape, 0..=2),
        (Form::Ranking, 0..=10),
        (Form::Fork, 0..=6),
        (Form::Fork, 8..=8),
        (Form::Empty, 12..=13),
        (Form::Empty, 22..=22),
        (Form::Empty, 26..=30),
        (Form::Empty, 32..=32),
        (Form::Size, 1..=2),
        (Form::Size, 4..=4),
        (Form::Size, 8..=8),
        (Form::PaletteIndex, 8..=8),
        (Form::PaletteIndex, 16..=16),
    ];
    let missing: Vec<_> = all
        .into_iter()
        .flat_map(|(form, methods)| methods.map(move |method| (form, method)))
        .chain(tabled_methods().map(|(_, method)| method))
        .chain(Version::ALL.iter().map(|&version| (Form::Version, version as u8)))
        .filter(|method| !met.contains(method))
        .collect();
    assert_eq!(missing, []);
}

#[test]
fn invalid_files_are_refused_for_their_cause() {
    for Golden { name, bytes, expected } in load("invalid") {
        assert!(plain::decode(&bytes).is_err(), "{name}");
        let (kind, words) = expected.split_once(' ').expect(&name);
        on_every_isa(|| {
            let error = library::stream(&bytes).expect_err(&name);
            assert_eq!(format!("{:?}", error.kind()), kind, "{name}: {error}");
            assert!(error.to_string().contains(words), "{name}: {error}");
        });
    }
}

#[test]
fn a_shape_may_have_more_bytes_than_32_bits_address() {
    let (options, shape) = (lowent_frame::Options::new(), [1 << 20, 1 << 20, 0]);
    let packed = options.compress_array::<f64>(&[], &shape).unwrap();
    assert_eq!(options.decompress_array::<f64>(&packed).unwrap().shape, shape);
}
