//! Without a subcommand, the command does what users of zstd and gzip expect.

use crate::folder::{Folder, ROULETTE};
use lowent_testkit::Source;

#[test]
fn a_file_goes_there_and_back_and_is_kept() {
    let folder = Folder::new().with("a", ROULETTE);
    folder.run("-k a").exits(0);
    assert_eq!(folder.names(), ["a", "a.lwt"]);
    assert_eq!(folder.run("-dc a.lwt").text(), ROULETTE);
    folder.run("-d a.lwt").fails(1, "a exists");
    assert_eq!(folder.run("-qq -d -d -f --force -T2 -T 1 a.lwt").exits(0), "");
    assert_eq!(folder.pipe("-d", &folder.pipe("", b"piped").bytes()).text(), "piped");
}

#[test]
fn the_last_level_flag_counts_and_those_from_nine_up_mean_best() {
    let mut source = Source::new(1);
    let mut pixel = |at: u32| {
        (f64::from(at % 256 * (at / 256) / 300) + 20.0 * source.unit() * source.unit()) as u8
    };
    let folder =
        Folder::new().with("-19", "").with("a", Vec::from_iter((0..1 << 16).map(&mut pixel)));
    let spellings: [&[&str]; 4] = [
        &["compress -c --level 1", "compress -c1", "-1c", "-c --fast", "-c -9 -1", "-c --fast=3"],
        &["compress -c", "-c3", "-cT12", "-c -0", "-c --best -3"],
        &["compress -c6", "-c --level 6", "-c -1 -6"],
        &["compress -c --best", "-9c", "-c10", "-12c", "-c --ultra -22", "-c19T1", "-c -1 --best"],
    ];
    let mut larger = usize::MAX;
    for spellings in spellings {
        let packed = |flags: &str| folder.run(&format!("{flags} a")).bytes();
        let first = packed(spellings[0]);
        assert!(first.len() < std::mem::replace(&mut larger, first.len()), "{}", spellings[0]);
        spellings.iter().for_each(|flags| assert!(packed(flags) == first, "{flags}"));
    }
    folder.run("-- -19").exits(0);
    folder.run("--as u8 --shape -1,16 a -o1").exits(0);
    assert_eq!(folder.names(), ["-19", "-19.lwt", "1", "a"]);
}

#[test]
fn a_subcommand_wins_over_a_file_of_its_name() {
    let folder = Folder::new().with("inspect", "data");
    folder.run("inspect").fails(2, "<FILE>");
    folder.run("./inspect").exits(0);
    assert_eq!(folder.run("-dc inspect.lwt").text(), "data");
}

#[test]
fn compressed_files_are_skipped_unless_asked_for() {
    let folder = Folder::new().with("a.lwt", "1").with("b", "2");
    assert!(folder.run("a.lwt b").exits(0).contains("a.lwt: skipped"));
    assert_eq!(folder.names(), ["a.lwt", "b", "b.lwt"]);
    assert!(!folder.run("-c a.lwt").bytes().is_empty());
    for arguments in ["compress a.lwt", "-f b.lwt", "a.lwt -o c"] {
        folder.run(arguments).exits(0);
    }
    assert_eq!(folder.names(), ["a.lwt", "a.lwt.lwt", "b", "b.lwt", "b.lwt.lwt", "c"]);
}

#[test]
fn several_files_are_tested_listed_and_inspected() {
    let folder = Folder::new().with("a", "12345").with("b", "6").with("bad.lwt", "no frame");
    folder.run("a b").exits(0);
    assert_eq!(folder.run("-t a.lwt b.lwt").exits(0), "a.lwt: OK\nb.lwt: OK\n");
    let list = folder.run("-l a.lwt b.lwt").text();
    assert!(list.lines().count() == 3 && list.contains("5 bytes"), "{list}");
    assert!(folder.run("inspect a.lwt b.lwt").text().contains("\nb.lwt:\nframe 1"));
    let second = &folder.run("inspect --json a.lwt b.lwt").json()[1];
    assert!(second["file"] == "b.lwt" && second["count"] == 1, "{second}");
    for command in ["-t", "-l", "inspect", "-t --rm"] {
        folder.run(&format!("{command} bad.lwt a.lwt")).fails(1, "bad.lwt: not lowent data");
    }
    assert_eq!(folder.names().len(), 5);
}

#[test]
fn rm_removes_only_what_the_output_stands_for() {
    let folder = Folder::new().with("a", "1\n2\n").with("titled", "ids\n1\n2\n");
    for arguments in
        ["--rm a", "-d --rm a.lwt", "compress --rm --as list a", "decompress --rm a.lwt"]
    {
        folder.run(arguments).exits(0);
        assert_eq!(folder.names().len(), 2, "{arguments}");
    }
    assert_eq!(folder.read("a"), b"1\n2\n");
    folder.run("--rm -c a").fails(0, "not removed");
    folder.run("--rm --as u64le a").exits(1);
    folder.run("--rm --as list titled").fails(0, "not removed");
    folder.run("compress --rm -k a").exits(0);
    folder.run("decompress --rm --range 0..1 a.lwt -o part").exits(2);
    assert_eq!(folder.names(), ["a", "a.lwt", "titled", "titled.lwt"]);
}

#[test]
fn the_null_device_takes_the_output_and_leaves_no_file() {
    let folder = Folder::new().with("a", "1");
    let null = if cfg!(windows) { "NUL" } else { "/dev/null" };
    folder.run(&format!("--rm a -o {null}")).fails(0, "not removed");
    assert_eq!(folder.names(), ["a"]);
}

#[test]
fn bytes_after_an_image_are_named_with_their_place() {
    let folder = Folder::new().with("a", b"P4\r\n8 1\r\n\xff");
    folder.run("--as pbm a").fails(1, "bytes after the image, from offset 9");
}

#[test]
fn what_is_flushed_into_the_command_comes_out_at_once() {
    use std::io::{Read, Write};
    let folder = Folder::new();
    let mut child = folder.command("-d -T2").spawn().unwrap();
    let mut encoder = lowent::Options::new().encoder(child.stdin.take().unwrap()).unwrap();
    for len in [5, 1 << 20, 7] {
        encoder.write_all(&vec![9; len]).and_then(|()| encoder.flush()).unwrap();
        let mut read = vec![0; len];
        child.stdout.as_mut().unwrap().read_exact(&mut read).unwrap();
        assert!(read == vec![9; len]);
    }
    drop(encoder.finish().unwrap());
    assert!(child.wait().unwrap().success());
}

#[cfg(target_os = "linux")]
#[test]
fn tar_can_call_it() {
    let folder = Folder::new().with("a", ROULETTE);
    let tar = |arguments: &[&str]| {
        crate::folder::Run::of(
            folder.program("tar").args(["-I", crate::folder::LOWENT]).args(arguments),
        )
        .text()
    };
    tar(&["-cf", "t", "a"]);
    folder.run("-t t").exits(0);
    assert_eq!((tar(&["-tf", "t"]), tar(&["-xOf", "t"])), ("a\n".into(), ROULETTE.into()));
}

#[test]
fn a_large_file_and_a_pipe_give_the_frame_of_the_library() {
    let mut source = Source::new(2);
    // The last is just two windows long.
    for lens in [[9 << 20, 5_000_001, 13 << 20], [4 << 20, 6 << 20, 6 << 20]] {
        let parts = [0.0001, 0.01, 0.0].into_iter().zip(lens);
        let bytes: Vec<u8> =
            parts.flat_map(|(p, len)| source.bitmap(p, 8 * len).into_vec()).collect();
        let (expected, folder) = (lowent::compress_bytes(&bytes), Folder::new().with("a", &bytes));
        assert!(
            folder.run("-c a").bytes() == expected && folder.pipe("", &bytes).bytes() == expected
        );
        assert!(folder.pipe("-dT2", &expected).bytes() == bytes);
    }
}

#[test]
fn rm_keeps_what_would_not_come_back() {
    let image = lowent::compress_image(
        lowent::bitvec::view::BitView::view_bits::<lowent::bitvec::order::Msb0>(&[7u8; 3]),
        12,
    )
    .unwrap();
    let folder = Folder::new()
        .with("image.lwt", image)
        .with("zero", "01\n2")
        .with("note", "1 # one\n2\n")
        .with("crlf", "1\r\n2\r\n");
    folder.run("-d --rm image.lwt").fails(0, "image's width");
    assert_eq!(
        folder.run("--rm --as list zero note crlf").exits(0).matches("not removed").count(),
        2
    );
    assert_eq!(
        folder.names(),
        ["crlf.lwt", "image", "image.lwt", "note", "note.lwt", "zero", "zero.lwt"]
    );
}

#[test]
fn a_stray_subcommand_stops_the_command_before_any_work() {
    let folder = Folder::new().with("a", "1");
    folder.run("--rm compres a").fails(2, "`lowent compress`");
    folder.run("-q decompress a").fails(2, "`lowent decompress`");
    assert_eq!(folder.names(), ["a"]);
}

#[test]
fn a_filter_is_silent_unless_asked() {
    let folder = Folder::new();
    assert_eq!(folder.pipe("", b"1").exits(0), "");
    assert!(folder.pipe("-v", b"1").exits(0).contains("1 byte ->"));
}
