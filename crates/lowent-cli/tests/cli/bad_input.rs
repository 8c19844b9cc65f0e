//! Bad data gives its cause, exit status 1 and no output file.

use crate::folder::{Folder, ROULETTE};

#[track_caller]
fn refuses(command: &str, contents: impl AsRef<[u8]>, cause: &str) {
    let folder = Folder::new().with("in", contents);
    let run = folder.run(&format!("{command} in -o out"));
    run.fails(1, cause);
    run.fails(1, "lowent: in: ");
    assert_eq!(folder.names(), ["in"]);
}

#[test]
fn damaged_and_foreign_files() {
    let packed = Folder::new().pipe("compress --as list", ROULETTE.as_bytes()).bytes();
    let mut flipped = packed.clone();
    flipped[packed.len() / 2] ^= 4;
    for command in ["decompress", "decompress --range 0..1"] {
        refuses(command, &packed[..packed.len() - 1], "truncated");
        refuses(command, &flipped, "corrupt");
        refuses(command, [&packed[..], b"more"].concat(), "after");
        refuses(command, "some text", "not lowent data");
        refuses(command, "", "empty");
    }
    Folder::new().pipe("inspect -", &flipped).fails(1, "corrupt");
}

#[test]
fn files_that_are_not_of_their_kind() {
    refuses("compress --as i32le", [0; 10], "10 bytes are no whole number of 4-byte integers");
    refuses("compress --as pbm", "P4 99999999 99999999 x", "more pixels than the file holds");
    refuses("compress --as list", "1\n2.5\n", "line 2, column 1: `2.5` is not an integer");
    refuses("compress --as list", "1\n1,234\n", "line 2, column 1: this could be one number");
}

#[test]
fn inputs_that_are_no_files() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("dir")).unwrap();
    for command in ["compress", "decompress", "inspect", "analyze"] {
        folder.run(&format!("{command} missing")).fails(1, "lowent: missing: ");
    }
    folder.run("compress dir").fails(1, "this is a directory");
    folder.run("compress -f -o dir").fails(1, "dir is a directory");
    assert_eq!(folder.names(), ["dir"]);
}
