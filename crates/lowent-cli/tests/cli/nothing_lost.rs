//! No failure leaves a partial file or harms an old one.

use crate::folder::{Folder, LOWENT, Run};
use lowent_testkit::Source;
use rustix::fs::{Mode, OFlags};
use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use std::fs::{self, File, Permissions};
use std::io::{Read, Write};
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::Child;
use std::sync::{Arc, atomic::AtomicBool};
use std::time::{Duration, Instant, SystemTime};

/// Runs `lowent` after some commands of the shell.
fn after_shell(folder: &Folder, setup: &str, arguments: &str) -> std::process::Command {
    let mut shell = folder.program("sh");
    shell.args(["-c", &format!("{setup}; exec \"$0\" {arguments}"), LOWENT]);
    shell
}

fn wait_for_temporary_file(folder: &Folder) {
    let start = Instant::now();
    while !folder.names().iter().any(|name| name.starts_with(".lowent-")) {
        assert!(start.elapsed() < Duration::from_secs(60), "no temporary file appeared");
        std::thread::sleep(Duration::from_millis(2));
    }
}

fn signal(child: &Child, signal: Signal) {
    kill_process(Pid::from_child(child), signal).unwrap();
}

/// The side that a user has, and the side that a program has.
fn terminal() -> (File, File) {
    let user = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    grantpt(&user).and_then(|()| unlockpt(&user)).unwrap();
    let name = ptsname(&user, Vec::new()).unwrap();
    // The children of other tests must not inherit it, and so keep it open.
    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
    (user.into(), rustix::fs::open(name, flags, Mode::empty()).unwrap().into())
}

#[test]
fn only_force_overwrites_and_only_on_success() {
    let folder = Folder::new().with("in", "abc").with("in.lwt", "old");
    folder.run("compress in").fails(1, "in.lwt exists; use -f");
    folder.run("compress -f --as u16le in").exits(1);
    folder.run("compress -f in in.lwt").fails(1, "in.lwt, is also an input");
    assert_eq!(folder.read("in.lwt"), b"old");
    folder.run("compress -f in").exits(0);
    assert_eq!(folder.run("decompress -c in.lwt").text(), "abc");
}

#[test]
fn a_file_that_appears_meanwhile_is_kept() {
    let folder = Folder::new();
    let child = folder.command("compress -o out").spawn().unwrap();
    wait_for_temporary_file(&folder);
    let folder = folder.with("out", "theirs");
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(1));
    assert_eq!((folder.names(), folder.read("out")), (vec!["out".into()], b"theirs".into()));
}

#[test]
fn the_input_is_never_the_output() {
    let folder = Folder::new().with("in", "data");
    symlink("in", folder.path("soft")).unwrap();
    fs::hard_link(folder.path("in"), folder.path("hard")).unwrap();
    for arguments in
        ["in -o in", "in -o ./in", "in -o soft", "in -o hard", "-o in <in", "-c in >>in"]
    {
        let mut command = after_shell(&folder, ":", &format!("compress -f {arguments}"));
        Run::of(&mut command).fails(1, "same file as the input");
    }
    for arguments in ["inspect in >>in", "-l in >>in", "analyze in >>in"] {
        Run::of(&mut after_shell(&folder, ":", arguments)).fails(1, "same file as the input");
    }
    assert_eq!(folder.read("in"), b"data");
}

#[test]
fn a_directory_is_refused_as_standard_input() {
    Run::of(&mut after_shell(&Folder::new(), ":", "-o out <.")).fails(1, "this is a directory");
}

#[cfg(target_os = "linux")]
#[test]
fn an_access_list_on_the_input_is_not_taken_for_its_group() {
    // Linux's form is a version, and then a tag, permissions and an id for each entry.
    let (owner, user, group, mask, others) = (1u16, 2, 4, 16, 32);
    let mut list = 2u32.to_le_bytes().to_vec();
    for (tag, allowed) in [(owner, 6u16), (user, 4), (group, 0), (mask, 4), (others, 0)] {
        list.extend([tag.to_le_bytes(), allowed.to_le_bytes(), [0; 2], [0; 2]].concat());
    }
    let (folder, flags) = (Folder::new().with("in", "data"), rustix::fs::XattrFlags::empty());
    match rustix::fs::setxattr(folder.path("in"), "system.posix_acl_access", &list, flags) {
        Err(rustix::io::Errno::NOTSUP) => return,
        outcome => outcome.unwrap(),
    }
    folder.run("in").exits(0);
    let modes =
        ["in", "in.lwt"].map(|name| fs::metadata(folder.path(name)).unwrap().mode() & 0o777);
    assert_eq!(modes, [0o640, 0o600]);
}

#[test]
fn a_signal_leaves_the_old_file_and_no_other() {
    for kind in [Signal::INT, Signal::TERM, Signal::ALARM, Signal::USR1, Signal::XCPU] {
        // A child would inherit a signal that is ignored here, but not one that is handled.
        let by_default = Arc::new(AtomicBool::new(true));
        signal_hook::flag::register_conditional_default(kind.as_raw(), by_default).unwrap();
        let folder = Folder::new().with("out", "old");
        let mut child = after_shell(&folder, "ulimit -c 0", "compress -f -o out").spawn().unwrap();
        let _open = child.stdin.take();
        wait_for_temporary_file(&folder);
        signal(&child, kind);
        assert_eq!(child.wait().unwrap().signal(), Some(kind.as_raw()));
        assert_eq!((folder.names(), folder.read("out")), (vec!["out".into()], b"old".into()));
    }
}

#[test]
fn an_ignored_hang_up_stays_ignored() {
    let folder = Folder::new();
    let mut child = after_shell(&folder, "trap '' HUP", "compress -o out").spawn().unwrap();
    wait_for_temporary_file(&folder);
    signal(&child, Signal::HUP);
    child.stdin.as_mut().unwrap().write_all(&[0; 1 << 20]).unwrap();
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_write_that_fails_leaves_the_old_file_and_no_other() {
    let folder = Folder::new().with("in", Source::new(5).bytes(50_000)).with("in.lwt", "old");
    Run::of(&mut after_shell(&folder, "ulimit -f 4", "compress -f in"))
        .fails(1, "cannot write in.lwt: File too large");
    folder.run("compress in -o no/such/folder").fails(1, "cannot write no/such/folder");
    #[cfg(target_os = "linux")]
    folder.run("compress in -o /dev/full").fails(1, "No space left");
    assert_eq!(folder.names(), ["in", "in.lwt"]);
    assert_eq!(folder.read("in.lwt"), b"old");
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let folder = Folder::new().with("in", Source::new(6).bytes(1 << 20));
    folder.run("compress in").exits(0);
    for arguments in ["compress -c in", "decompress -c in.lwt in.lwt"] {
        let mut child = folder.command(arguments).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(1), vec![]), "{arguments}");
    }
}

#[test]
fn devices_and_pipes_are_written_not_replaced() {
    let folder = Folder::new().with("in", "data");
    let packed = folder.run("compress -c in").bytes();
    assert!(folder.program("mkfifo").arg("fifo").status().unwrap().success());
    let mut child = folder.command("compress in -o fifo").spawn().unwrap();
    assert_eq!(folder.read("fifo"), packed);
    assert!(child.wait().unwrap().success());
    assert!(fs::metadata(folder.path("fifo")).unwrap().file_type().is_fifo());

    folder.run("compress in -o /dev/null").exits(0);
    Run::of(&mut after_shell(&folder, ":", "compress in -o /dev/stdout >out")).exits(0);
    assert_eq!(folder.read("out"), packed);
}

#[test]
fn a_link_is_written_through() {
    let folder = Folder::new().with("in", "data");
    symlink("target", folder.path("link")).unwrap();
    folder.run("compress in -o link").fails(1, "use -f");
    folder.run("compress in -o link -f").exits(0);
    assert!(folder.path("link").is_symlink());
    assert_eq!(folder.run("decompress -c target").text(), "data");
    symlink("loop", folder.path("loop")).unwrap();
    folder.run("compress in -o loop -f").fails(1, "symbolic links");
}

#[test]
fn permissions_and_time_carry_over() {
    let folder = Folder::new().with("in", "data").with("old", "");
    let metadata = |name| fs::metadata(folder.path(name)).unwrap();
    let time = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000);
    File::open(folder.path("in")).unwrap().set_modified(time).unwrap();
    fs::set_permissions(folder.path("in"), Permissions::from_mode(0o640)).unwrap();
    fs::set_permissions(folder.path("old"), Permissions::from_mode(0o600)).unwrap();
    folder.run("compress in").exits(0);
    folder.run("compress in -f -o old").exits(0);
    Run::of(&mut after_shell(&folder, "umask 002", "compress -o piped")).exits(0);
    let modes = ["in.lwt", "old", "piped"].map(|name| metadata(name).permissions().mode() & 0o777);
    assert_eq!(modes, [0o640, 0o600, 0o664]);
    assert_eq!(metadata("in.lwt").modified().unwrap(), time);
}

#[test]
fn compressed_data_stays_off_a_terminal() {
    let folder = Folder::new().with("in", "data");
    let (_user, program) = terminal();
    for arguments in ["compress -cf in", "ccsds in -"] {
        Run::of(folder.command(arguments).stdout(program.try_clone().unwrap()))
            .fails(2, "not written to a terminal");
    }
    Run::of(folder.command("decompress").stdin(program)).fails(2, "not read from a terminal");
}

#[test]
fn long_work_shows_progress_on_a_terminal() {
    let folder = Folder::new();
    let (mut user, program) = terminal();
    let mut child = folder.command("compress -o out").stderr(program).spawn().unwrap();
    wait_for_temporary_file(&folder);
    for _ in 0..8 {
        child.stdin.as_mut().unwrap().write_all(&[0; 1024]).unwrap();
        std::thread::sleep(Duration::from_millis(150));
    }
    drop(child.stdin.take());
    let mut shown = Vec::new();
    // On Linux, a terminal whose program has gone ends in an error.
    let _ = user.read_to_end(&mut shown);
    assert!(child.wait().unwrap().success());
    assert!(String::from_utf8_lossy(&shown).contains("B/s"));
}

#[test]
fn an_output_is_never_more_open_than_its_input() {
    let folder = Folder::new().with("in", "1 2 3").with("in.lwt", "old");
    let metadata = |name| fs::metadata(folder.path(name)).unwrap();
    let set_mode =
        |name, mode| fs::set_permissions(folder.path(name), Permissions::from_mode(mode)).unwrap();
    let run = |umask, arguments| Run::of(&mut after_shell(&folder, umask, arguments)).exits(0);
    File::open(folder.path("in")).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
    set_mode("in.lwt", 0o644);
    set_mode("in", 0o600);
    run("umask 022", "-f in");
    run("umask 022", "-o private <in");
    run("umask 022", "analyze in --plot plot");
    set_mode("in", 0o777);
    run("umask 027", "-o usual <in");
    let modes = ["in.lwt", "private", "plot", "usual"].map(|name| metadata(name).mode() & 0o777);
    assert_eq!(modes, [0o600, 0o600, 0o600, 0o640]);
    assert!(metadata("usual").mtime() > 0);
}

#[test]
fn zeros_become_holes_and_a_file_that_ends_in_one_keeps_its_length() {
    let mut bytes = vec![0; 40 << 20];
    (bytes[70_000], bytes[(20 << 20) - 1]) = (1, 2);
    let folder = Folder::new().with("in.lwt", lowent::compress_bytes(&bytes));
    folder.run("-d in.lwt").exits(0);
    assert!(folder.read("in") == bytes);
    // The file system of macOS fills holes in as it sees fit.
    #[cfg(target_os = "linux")]
    assert!(fs::metadata(folder.path("in")).unwrap().blocks() * 512 < 1 << 20);
}

#[test]
fn rm_keeps_the_input_of_a_device_or_of_a_write_that_fails() {
    let folder = Folder::new().with("in", Source::new(7).bytes(3 << 20));
    folder.run("--rm in -o /dev/null").fails(0, "not removed");
    Run::of(&mut after_shell(&folder, "ulimit -f 2000", "--rm in")).fails(1, "File too large");
    assert_eq!(folder.names(), ["in"]);
}

#[test]
fn the_bare_command_on_a_terminal_prints_help() {
    let (folder, (_user, program)) = (Folder::new(), terminal());
    Run::of(folder.command("").stdin(program)).fails(2, "Usage: lowent [OPTIONS] [FILE]");
}

#[test]
fn rm_keeps_links_and_an_input_whose_output_is_taken() {
    let folder = Folder::new().with("x", "first").with("y", "second");
    symlink("x", folder.path("link")).unwrap();
    symlink("x.lwt", folder.path("y.lwt")).unwrap();
    folder.run("--rm link").fails(0, "symbolic link");
    folder.run("-f --rm x y").fails(1, "also that of an earlier input");
    assert_eq!(
        (folder.run("-dc x.lwt").text(), folder.read("y")),
        ("first".into(), b"second".into())
    );
}

#[test]
fn a_private_fifo_is_kept_and_gives_a_private_output() {
    let folder = Folder::new();
    let setup = "umask 022; mkfifo -m 600 in; echo secret >in & :";
    Run::of(&mut after_shell(&folder, setup, "--rm in")).fails(0, "not a regular file");
    assert_eq!(fs::metadata(folder.path("in.lwt")).unwrap().mode() & 0o777, 0o600);
}

#[test]
fn a_replaced_program_can_still_be_run() {
    let folder = Folder::new().with("in", "old").with("in.lwt", lowent::compress_bytes(b"new"));
    fs::set_permissions(folder.path("in"), Permissions::from_mode(0o755)).unwrap();
    fs::set_permissions(folder.path("in.lwt"), Permissions::from_mode(0o444)).unwrap();
    folder.run("-df in.lwt").exits(0);
    assert_eq!(fs::metadata(folder.path("in")).unwrap().mode() & 0o777, 0o755);
}
