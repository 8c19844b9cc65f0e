//! Memory, and outputs that fail, as Linux shows them.

use crate::folder::{Folder, LOWENT, Run};
use lowent_testkit::unhex;
use std::fs::{self, File};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;

/// The most memory that the command was seen to have used, in MiB.
fn peak(folder: &Folder, arguments: &str) -> u64 {
    let mut child = folder
        .command(arguments)
        .stdout(File::create(folder.path("out")).unwrap())
        .spawn()
        .unwrap();
    let mut peak = 0;
    while child.try_wait().unwrap().is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
        peak = line.map_or(peak, |line| line.trim_end_matches("kB").trim().parse().unwrap());
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    assert!(child.wait().unwrap().success() && peak > 0);
    peak >> 10
}

#[test]
fn memory_does_not_grow_with_the_number_of_frames() {
    let folder = Folder::new();
    let frames = folder.pipe("-c", b"a").bytes().repeat(100_000);
    let folder = folder.with("many.lwt", frames);
    for (arguments, lines) in [("-l many.lwt", 100_001), ("inspect many.lwt", 300_000)] {
        assert!(peak(&folder, arguments) < 24, "{arguments}");
        assert_eq!(folder.read("out").iter().filter(|&&byte| byte == b'\n').count(), lines);
    }
    assert!(peak(&folder, "inspect --json many.lwt") < 24);
    assert_eq!(
        serde_json::from_slice::<Vec<serde::de::IgnoredAny>>(&folder.read("out")).unwrap().len(),
        100_000
    );
}

#[test]
fn a_block_of_many_nested_methods_stays_within_64_mib() {
    let frame = unhex(
        "b74c57020e818080012f0c00020780804016000209020d0209020e00081101010c00020780804016000209020d0209020e000809020000000098aca80e",
    );
    assert!(peak(&Folder::new().with("nested.lwt", frame.repeat(5)), "-t nested.lwt") < 64);
}

#[test]
fn help_that_cannot_be_written_is_a_failure() {
    for arguments in ["--help", "--version", "help compress"] {
        Run::of(Folder::new().command(arguments).stdout(File::create("/dev/full").unwrap()))
            .fails(1, "cannot write standard output");
    }
}

#[test]
fn a_folder_that_cannot_be_synced_is_named_as_the_cause() {
    const NOBODY: u32 = 65_534;
    let folder = Folder::new().with("a", "a");
    fs::copy(LOWENT, folder.path("lowent")).unwrap();
    let set_mode =
        |mode| fs::set_permissions(folder.path(""), fs::Permissions::from_mode(mode)).unwrap();
    set_mode(0o333);
    // A shell tries again where another test's child still holds the copy open for writing.
    let mut command = folder.program("sh");
    command.args([
        "-c",
        "for try in 1 2 3 4 5; do ./lowent -V && break; sleep 1; done >/dev/null; ./lowent --rm a",
    ]);
    if rustix::process::geteuid().is_root() {
        command.uid(NOBODY).gid(NOBODY);
    }
    let run = Run::of(&mut command);
    set_mode(0o700);
    run.fails(1, "not removed: a.lwt was written, but its folder cannot be synced to disk");
    assert_eq!(folder.names(), ["a", "a.lwt", "lowent"]);
}
