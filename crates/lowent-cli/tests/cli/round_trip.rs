//! What goes in comes out.

use crate::folder::{Folder, ROULETTE, lines};
use insta::assert_snapshot;
use lowent::Options;
use lowent_testkit::{Source, bits};

#[test]
fn the_sample_as_the_readme_has_it() {
    let folder = Folder::new().with("roulette.txt", ROULETTE);
    assert_snapshot!("compress", folder.run("compress --as list roulette.txt").exits(0));
    assert_snapshot!("inspect", folder.run("inspect roulette.txt.lwt").text());
    assert_snapshot!("inspect_json", folder.run("inspect --json roulette.txt.lwt").text());
    assert_snapshot!("decompress", folder.run("decompress roulette.txt.lwt -o back").exits(0));
    assert_eq!(folder.read("back"), lines(ROULETTE.lines().skip(1)).as_bytes());
    assert_eq!(folder.names(), ["back", "roulette.txt", "roulette.txt.lwt"]);
}

#[test]
fn every_kind_and_codec_gives_the_same_bytes() {
    let raster = Source::new(1).bitmap(0.02, 64 * 100).into_vec();
    let image = [&b"P4\n# scanned\n64 100\n"[..], &raster, b"\n\n\n\n"].concat();
    let folder = Folder::new();
    let wide = ["u", "i"].into_iter().flat_map(|sign| {
        ["16le", "16be", "32le", "32be", "64le", "64be"].map(|rest| format!("--as {sign}{rest}"))
    });
    let others = ["auto", "bits", "bytes", "pbm", "u8", "i8"].map(|kind| format!("--as {kind}"));
    let codecs = ["golomb", "rle", "tunstall", "ryabko"].map(|codec| format!("--codec {codec}"));
    for options in wide.chain(others).chain(codecs).chain(["--best".into()]) {
        let packed = folder.pipe(&format!("compress {options}"), &image).bytes();
        assert!(packed.len() < image.len(), "{options}");
        assert_eq!(folder.pipe("decompress", &packed).bytes(), image, "{options}");
    }
}

#[test]
fn an_empty_input_comes_back_empty() {
    let folder = Folder::new();
    for kind in ["auto", "bits", "list", "i32be"] {
        let packed = folder.pipe(&format!("compress --as {kind} -"), b"").bytes();
        assert_eq!(folder.pipe("decompress - -o -", &packed).bytes(), b"");
    }
}

#[test]
fn a_list_keeps_its_order_and_its_whole_range() {
    let folder = Folder::new();
    let text = "values\r\n[5, 5, -9223372036854775808, 18446744073709551615, +2.0]";
    let run = folder.pipe("compress --as list -q", text.as_bytes());
    assert_eq!(run.exits(0), "lowent: standard input: skipped line 1 as a title: `values`\n");
    let numbers = lines([5, 5, i128::from(i64::MIN), u64::MAX.into(), 2]);
    assert_eq!(folder.pipe("decompress", &run.bytes()).text(), numbers);
}

#[test]
fn a_list_read_as_bytes_gets_a_hint() {
    let folder = Folder::new().with("ids", ROULETTE);
    folder.run("compress ids").fails(0, "see --as list");
    assert_eq!(folder.run("decompress -c ids.lwt").text(), ROULETTE);
}

#[test]
fn threads_do_not_change_the_bytes() {
    let bitmap = Source::new(2).bitmap(0.01, 3 << 23).into_vec();
    let folder = Folder::new().with("map", &bitmap);
    let packed = folder.run("compress -c map").bytes();
    assert!(folder.run("compress -c -T 3 map").bytes() == packed);
    assert!(folder.pipe("decompress -T0", &packed).bytes() == bitmap);
}

#[test]
fn several_files_go_on_past_one_that_fails() {
    let folder = Folder::new().with("a", "first").with("b.x", "second");
    folder.run("compress -q a missing b.x").fails(1, "lowent: missing: ");
    assert_eq!(folder.names(), ["a", "a.lwt", "b.x", "b.x.lwt"]);
    let joined = [folder.read("a.lwt"), folder.read("b.x.lwt")].concat();
    assert_eq!(folder.run("compress -c a b.x").bytes(), joined);
    assert_eq!(folder.pipe("decompress", &joined).text(), "firstsecond");
    assert_eq!(folder.pipe("inspect --json -", &joined).json()[1]["count"], 6);

    let folder = folder.with("a", "").with("b.x", "");
    assert_eq!(folder.run("decompress -qf a.lwt b.x.lwt").exits(0), "");
    assert_eq!([folder.read("a"), folder.read("b.x")].concat(), b"firstsecond");
}

#[test]
fn the_frames_of_the_library_are_read() {
    let (folder, options) = (Folder::new(), Options::new());
    let ints = options.compress_ints(&[-3i16, 4]).unwrap();
    assert_eq!(folder.pipe("decompress", &ints).text(), "-3\n4\n");
    let packed = options.compress_bits(&bits("1010 0000 111")).unwrap();
    assert_eq!(folder.pipe("decompress", &packed).bytes(), [0xa0, 0xe0]);
    assert_eq!(folder.pipe("decompress --range 2..10", &packed).bytes(), [0x83]);
}
