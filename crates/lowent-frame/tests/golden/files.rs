//! The files under `v1` and `v2`, against their manifests. Files and lines are only ever added.

use crate::library;
use crate::plain::{self, Form, Methods};
use lowent_frame::Archive;
use lowent_testkit::on_every_isa;
use std::fs;
use std::io::Cursor;
use std::path::Path;

pub(crate) struct Golden {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
    /// The manifest's line, after the name.
    expected: String,
}

/// The files of both versions' `folder`.
pub(crate) fn load(folder: &str) -> Vec<Golden> {
    ["v1", "v2"].into_iter().flat_map(|version| load_version(version, folder)).collect()
}

/// The files of `{version}/{folder}`, which must be exactly those that its manifest lists.
fn load_version(version: &str, folder: &str) -> Vec<Golden> {
    let folder =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/golden").join(version).join(folder);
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
    let bytes = elements.iter().flat_map(|element| element.to_le_bytes());
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}

/// The first so many files of each manifest were released. Later ones go after them.
#[test]
fn released_files_are_unchanged() {
    let released = [
        ("v1", "valid", 129, "d30294a867a9e148"),
        ("v1", "invalid", 125, "fb513a53fdb51f75"),
        ("v2", "valid", 145, "800f71e6b7b78030"),
        ("v2", "invalid", 187, "86c3a0c4fa593662"),
    ];
    let hashes = released.map(|(version, folder, count, _)| {
        let files = &load_version(version, folder)[..count];
        // What a valid file holds is fixed too, but an error's message is not.
        let content =
            |file: &Golden| if folder == "valid" { file.expected.clone() } else { "".into() };
        let bytes = files.iter().flat_map(|file| {
            file.name.bytes().chain(file.bytes.clone()).chain(content(file).into_bytes())
        });
        format!("{:016x}", hash(&Vec::from_iter(bytes.map(i128::from))))
    });
    assert_eq!(hashes, released.map(|(.., hash)| hash));
}

#[test]
fn valid_files_give_their_content() {
    for Golden { name, bytes, expected } in load("valid") {
        let (content, _) = plain::decode(&bytes).expect(&name);
        let (kinds, elements) = (&content.kinds, &content.elements);
        let line = format!("{} {} {:016x}", kinds.join("+"), elements.len(), hash(elements));
        assert_eq!(line, expected, "{name}");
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
    let all = [
        (Form::Version, 1..=2),
        (Form::Kind, 0..=4),
        (Form::Kind, 8..=17),
        (Form::ElementType, 0..=10),
        (Form::Flags, 0..=4),
        (Form::Flags, 6..=6),
        (Form::Index, 0..=4),
        (Form::Index, 16..=17),
        (Form::Order, 0..=1),
        (Form::View, 0..=10),
        (Form::Literal, 0..=2),
        (Form::Bits, 0..=9),
        (Form::BitmapPositions, 0..=2),
        (Form::SetPositions, 0..=2),
        (Form::SetPositions, 6..=6),
        (Form::List, 0..=6),
        (Form::Integers, 0..=26),
        (Form::KeptBits, 0..=1),
        (Form::Uneven, 0..=1),
        (Form::Choice, 0..=4),
        (Form::Sequence, 0..=26),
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
        (Form::Empty, 26..=26),
        (Form::Size, 1..=2),
        (Form::Size, 4..=4),
        (Form::Size, 8..=8),
        (Form::PaletteIndex, 8..=8),
        (Form::PaletteIndex, 16..=16),
    ];
    let missing: Vec<_> = all
        .into_iter()
        .flat_map(|(form, methods)| methods.map(move |method| (form, method)))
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
