//! Folders, suffixes, and names that a terminal would obey.

use crate::folder::{Folder, ROULETTE, Run};
use std::fs;
use std::os::unix::fs::symlink;

#[test]
fn folders_are_gone_through_without_following_links() {
    let folder = Folder::new().with("outside", "x");
    fs::create_dir_all(folder.path("d/e")).unwrap();
    let folder = folder.with("d/a", ROULETTE).with("d/e/b", "b");
    symlink("../outside", folder.path("d/link")).unwrap();
    symlink("..", folder.path("d/e/up")).unwrap();
    Run::of(folder.program("mkfifo").arg("d/fifo")).exits(0);
    folder.run("d").fails(1, "-r");

    let said = folder.run("-r --rm --no-progress d").exits(0);
    for skipped in [
        "d/link: skipped, since it is a symbolic link",
        "d/e/up: skipped",
        "d/fifo: skipped, since it is not a regular",
    ] {
        assert!(said.contains(skipped), "{said}");
    }
    assert_eq!(folder.names(), ["d", "outside"]);
    assert!(!folder.path("d/a").exists() && !folder.path("d/link.lwt").exists());
    assert!(folder.run("compress -r d").exits(0).contains("d/a.lwt: skipped"));

    let folder = folder.with("d/plain", "not compressed");
    assert_eq!(folder.run("-lr d").text().lines().count(), 3);
    assert_eq!(folder.run("-tr d").exits(0).matches(": OK").count(), 2);
    assert_eq!(folder.run("-drq d").exits(0), "");
    assert_eq!((folder.read("d/a"), folder.read("d/e/b")), (ROULETTE.into(), b"b".to_vec()));
    folder.run("-rfq d").exits(0);
    assert!(!folder.path("d/a.lwt.lwt").exists());
    fs::create_dir(folder.path("empty")).unwrap();
    folder.run("-r empty -o out").fails(1, "no file to take");
    folder.run("-r missing d/e/b -f").fails(1, "missing");
}

#[test]
fn a_suffix_is_added_as_it_is_and_the_usual_one_is_still_known() {
    let folder = Folder::new().with("a.txt", "a").with("b", "b");
    folder.run("--rm -S -9z a.txt").exits(0);
    folder.run("--rm b").exits(0);
    assert_eq!(folder.names(), ["a.txt-9z", "b.lwt"]);
    folder.run("-d a.txt-9z").fails(2, "does not end in .lwt");
    folder.run("-d --rm --suffix=-9z a.txt-9z b.lwt").exits(0);
    assert_eq!(
        (folder.names().len(), folder.read("a.txt"), folder.read("b")),
        (2, b"a".to_vec(), b"b".to_vec())
    );
    for bad in ["--suffix= b", "-S /x b"] {
        folder.run(bad).fails(2, "a suffix must not");
    }
}

#[test]
fn with_force_plain_files_pass_through_to_standard_output() {
    let folder = Folder::new()
        .with("a", "plain")
        .with("b", "packed")
        .with("empty", "")
        .with("short", [0xb7]);
    folder.run("b").exits(0);
    assert_eq!(folder.run("-dcf a b.lwt empty short").bytes(), b"plainpacked\xb7");
    assert_eq!(folder.pipe("-df", b"piped").bytes(), b"piped");
    folder.run("-dc a").exits(1);
    folder.run("-df a -o out").exits(1);
    // What starts as a frame and is damaged does not pass.
    folder.pipe("-dcf", &folder.read("b.lwt")[..9]).fails(1, "truncated");
}

#[test]
fn control_characters_in_a_name_are_escaped_everywhere() {
    const NAME: &str = "a\x1b]0;\x07\n\u{9b}\u{202e}\u{ffff}";
    const SHOWN: &str = r"a\u{1b}]0;\u{7}\n\u{9b}\u{202e}\u{ffff}";
    let folder = Folder::new().with(NAME, ROULETTE);
    let (packed, missing, option) =
        (format!("{NAME}.lwt"), format!("{NAME}x"), format!("--{NAME}"));
    let said_by = |arguments: &str, name: &str| {
        let output = folder.command(arguments).arg(name).output().unwrap();
        let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(!said.contains(['\x1b', '\x07', '\u{9b}', '\u{202e}', '\u{ffff}']), "{said:?}");
        said
    };
    // The second finds that the output exists.
    for (arguments, name) in [
        ("", NAME),
        ("", NAME),
        ("", &missing),
        ("", &option),
        ("", &packed),
        ("-l", &packed),
        ("-t", &packed),
        ("-df", &packed),
        ("inspect none", &packed),
        ("analyze", NAME),
        ("analyze --plot -", NAME),
    ] {
        assert!(said_by(arguments, name).contains(SHOWN), "{arguments} {name:?}");
    }
    let json = |arguments, name| {
        serde_json::from_str::<serde_json::Value>(&said_by(arguments, name)).unwrap()
    };
    assert_eq!(
        (&json("inspect --json", &packed)[0]["file"], &json("analyze --json", NAME)["file"]),
        (&packed.clone().into(), &NAME.into())
    );
}
