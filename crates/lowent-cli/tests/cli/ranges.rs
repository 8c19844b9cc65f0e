//! `--range`, from files and from pipes.

use crate::folder::{Folder, lines};
use lowent_testkit::Source;

#[test]
fn a_file_and_a_pipe_give_the_same_bytes() {
    let bytes = Source::new(3).bitmap(0.01, 3 << 23).into_vec();
    let folder = Folder::new();
    let packed = folder.pipe("compress", &bytes).bytes();
    let folder = folder.with("x.lwt", &packed);
    let len = bytes.len();
    let ranges = [
        ("..10".into(), 0..10),
        ("1048570..2097160".into(), 1_048_570..2_097_160),
        ("7..7".into(), 0..0),
        (format!("{}..", len - 3), len - 3..len),
        (format!("{len}.."), 0..0),
    ];
    for (text, range) in ranges {
        let expected = &bytes[range];
        assert!(folder.run(&format!("decompress x.lwt --range {text}")).bytes() == expected);
        assert!(folder.pipe(&format!("decompress --range {text}"), &packed).bytes() == expected);
    }
    for text in [format!("5..{}", len + 1), format!("{}..", len + 1)] {
        let cause = format!("passes the end of the data, which is 0..{len}");
        folder.run(&format!("decompress x.lwt -o y --range {text}")).fails(1, &cause);
        folder.pipe(&format!("decompress -o y --range {text}"), &packed).fails(1, &cause);
    }
    assert_eq!(folder.names(), ["x.lwt"]);

    // Only the blocks of the range are read, and those of joined frames are counted on.
    let mut damaged = packed.clone();
    damaged[100] ^= 1;
    let folder = folder.with("damaged", damaged).with("twice", packed.repeat(2));
    assert!(folder.run("decompress damaged --range 3000000..").bytes() == bytes[3_000_000..]);
    folder.run("decompress damaged --range 0..1").fails(1, "corrupt");
    let second = folder.run(&format!("decompress twice --range {len}..{}", len + 500)).bytes();
    assert_eq!(second, bytes[..500]);
}

#[test]
fn a_list_counts_numbers() {
    let folder = Folder::new().with("squares", lines((0..1000).map(|n| n * n)));
    folder.run("compress --as list squares").exits(0);
    assert_eq!(folder.run("decompress squares.lwt --range 3..6").text(), "9\n16\n25\n");
}
