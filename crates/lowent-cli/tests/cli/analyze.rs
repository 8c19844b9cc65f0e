//! `lowent analyze`.

use crate::folder::{Folder, ROULETTE};
use insta::assert_snapshot;
use lowent_testkit::Source;

#[test]
fn the_table() {
    let signal: Vec<u8> =
        (0..3000i16).flat_map(|n| (n % 700 - 350 + n % 3).to_le_bytes()).collect();
    let folder = Folder::new()
        .with("roulette.txt", ROULETTE)
        .with("signal", signal)
        .with("noise", Source::new(4).bytes(4000))
        .with("empty", "");
    for name in ["roulette.txt", "signal", "noise", "empty"] {
        assert_snapshot!(name, folder.run(&format!("analyze {name}")).text());
    }
}

#[test]
fn the_sizes_are_those_of_compress() {
    let folder = Folder::new().with("spins", ROULETTE);
    let report = folder.run("analyze spins --json").json();
    assert_eq!((&report["kind"], &report["whole"]), (&"set".into(), &true.into()));
    assert_eq!(report["count"], ROULETTE.lines().count() - 1);
    let trials = report["trials"].as_array().unwrap();
    assert_eq!(trials.len(), 5);
    for trial in trials {
        let best = if trial["profile"] == "best" { "--best" } else { "" };
        let codec = trial["codec"].as_str().unwrap();
        let packed = folder.run(&format!("compress -c --as list --codec {codec} {best} spins"));
        assert_eq!(trial["bytes"], packed.bytes().len());
    }
}

#[test]
fn a_list_with_a_fault_says_where() {
    let folder = Folder::new().with("list", "1\n2\n3.5\n");
    folder.run("analyze list").fails(0, "not read as a list: line 3, column 1");
    folder.run("analyze --as list list").fails(1, "line 3, column 1");
}

#[test]
fn a_long_input_says_how_much_was_seen() {
    let text = Folder::new().pipe("analyze --as bits", &vec![0; 9 << 20]).text();
    assert!(text.starts_with("standard input: only the first 8,388,608 bytes"), "{text}");
}

#[test]
fn the_plot() {
    let folder = Folder::new().with("a&b", ROULETTE).with("empty", "");
    folder.run("analyze a&b --plot p.svg").exits(0);
    let svg = String::from_utf8(folder.read("p.svg")).unwrap();
    for text in ["a&amp;b", "they look geometric", "order-0 bound", "--best", "</svg>"] {
        assert!(svg.contains(text), "{text}");
    }
    folder.run("analyze empty --plot p.svg").fails(1, "use -f");
    folder.run("analyze empty -f --plot empty").fails(1, "same file");
    assert!(folder.run("analyze empty --plot -").text().contains("no runs"));
}
