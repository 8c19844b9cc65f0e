//! Help, completions and bad usage.

use crate::folder::Folder;
use insta::assert_snapshot;

#[test]
fn help() {
    let folder = Folder::new();
    let commands = ["", "compress", "decompress", "analyze", "inspect", "ccsds", "completions"];
    let pages = commands.map(|command| folder.run(&format!("{command} --help")).text());
    assert!(pages[0].lines().count() <= 24, "the first page must fit a screen");
    assert_snapshot!(pages.join("\n").replace("lowent.exe", "lowent"));
    assert_eq!(folder.run("--version").text(), format!("lowent {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn completions_know_the_kinds() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(Folder::new().run(&format!("completions {shell}")).text().contains("i16le"));
    }
}

#[test]
fn bad_usage_has_status_2_and_writes_nothing() {
    let folder = Folder::new().with("a", "1").with("b", "2");
    for (arguments, cause) in [
        ("--unknown", "Usage"),
        ("compress a --as u24le", "possible values: auto, bits"),
        ("compress a --codec lzw", "possible values: auto, golomb"),
        (
            "compress a --as list --codec tunstall",
            "cannot serve --as list; use auto, golomb, rle or huffman",
        ),
        ("compress a --as bytes --codec ryabko", "use auto, golomb, rle, tunstall or huffman"),
        ("compress a b -o c", "several inputs"),
        ("decompress a", "does not end in .lwt"),
        ("decompress a --range 5..2", "ends before it starts"),
        ("decompress a --range 5", "write it as A..B"),
        ("ccsds -n 33 a c", "from 1 to 32 bits"),
        ("ccsds --samples 3 a c", "-d"),
    ] {
        folder.run(arguments).fails(2, cause);
    }
    assert_eq!(folder.names(), ["a", "b"]);
}
