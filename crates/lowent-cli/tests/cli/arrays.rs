//! `.npy` files, `--shape`, and the library's array frames.

use crate::folder::Folder;
use lowent::{ArrayInfo, Options};
use lowent_testkit::Source;

/// Four walks, far apart and interleaved.
fn channels() -> Vec<i16> {
    let (mut source, mut levels) = (Source::new(1), [-9000, 100, 7000, 20_000]);
    let next = |at: usize| {
        levels[at % 4] += source.below(5) as i16 - 2;
        levels[at % 4]
    };
    (0..20_000).map(next).collect()
}

fn npy(shape: &[usize], values: &[i16]) -> Vec<u8> {
    let mut file = ArrayInfo::new::<i16>(shape).with_descr(">i2").npy_header().0;
    file.extend(values.iter().flat_map(|value| value.to_be_bytes()));
    file
}

fn frame(shape: &[usize], values: &[i16]) -> Vec<u8> {
    Options::new()
        .compress_array_as(values, &ArrayInfo::new::<i16>(shape).with_descr(">i2"))
        .unwrap()
}

#[test]
fn an_array_frame_becomes_a_npy_file() {
    let values = channels();
    let packed = frame(&[5000, 4], &values);
    let folder = Folder::new().with("a.lwt", &packed);
    for (flags, expected) in [
        ("", npy(&[5000, 4], &values)),
        ("--range 3..10", npy(&[7], &values[3..10])),
        ("--range 20000..", npy(&[0], &[])),
    ] {
        assert!(folder.run(&format!("decompress a.lwt -c {flags}")).bytes() == expected, "{flags}");
        assert!(
            folder.pipe(&format!("decompress {flags}"), &packed).bytes() == expected,
            "{flags}"
        );
    }
    assert_eq!(folder.pipe("decompress", &frame(&[3, 0], &[])).bytes(), npy(&[3, 0], &[]));
    folder.pipe("decompress --range 5..20001", &packed).fails(1, "0..20000");
}

#[test]
fn an_array_that_is_joined_to_another_frame_is_refused() {
    let (array, bytes, folder) =
        (frame(&[2], &[1, 2]), lowent::compress_bytes(b"abc"), Folder::new());
    let empty = frame(&[0], &[]);
    for frames in [[&array[..], &array], [&array, &bytes], [&bytes, &array], [&bytes, &empty]] {
        folder.pipe("decompress -o out", &frames.concat()).fails(1, "joined");
    }
    assert!(folder.names().is_empty());
}

#[test]
fn a_shape_is_kept_and_checked() {
    let raw = Vec::from_iter(channels().iter().flat_map(|&value| f32::from(value).to_le_bytes()));
    let folder = Folder::new().with("a", &raw);
    folder.run("compress a --as f32le --shape -1,4").exits(0);
    assert!(folder.run("decompress a.lwt -c").bytes() == raw);
    let report = folder.run("inspect a.lwt").text();
    assert!(
        report.contains("array of f32, shape (5000, 4)") && report.contains("axis-differences"),
        "{report}"
    );
    folder.run("compress a -o b --as f32le --shape 5000,5").fails(1, "shape");
    folder.run("compress a -o b --shape 5000,4").fails(2, "--shape needs --as");
    folder.run("compress a -o b --as f32le --shape 4,-1").fails(2, "only the first may be -1");
    assert_eq!(folder.names(), ["a", "a.lwt"]);
}

#[test]
fn the_advice_is_the_smallest_and_comes_true() {
    let file = npy(&[5000, 4], &channels());
    let folder =
        Folder::new().with("a.npy", &file).with("raw", &file[128..]).with("odd", &file[125..]);
    assert!(
        folder.run("analyze a.npy").text().contains("array of i16 (NumPy's >i2), shape (5000, 4)")
    );
    for name in ["a.npy", "raw", "odd"] {
        let report = folder.run(&format!("analyze {name}")).text();
        let advice = report.split_once("Recommended: lowent ").unwrap().1;
        let (command, promised) = advice.split_once(" (").unwrap();
        let size = |command: &str| folder.run(&format!("{command} -c {name}")).bytes().len();
        assert_eq!(promised.replace(',', ""), format!("{} bytes)\n", size(command)));
        assert!(size(command) as f64 <= 1.04 * size("compress --best") as f64, "{report}");
        assert!(report.contains("Transforms: ") && report.contains("16be"), "{report}");

        // A program may pass the kind on.
        let json = folder.run(&format!("analyze --json {name}")).json();
        assert!(size(&format!("compress --as {}", json["kind"].as_str().unwrap())) < file.len());
        assert_eq!(json["kind"] == json["symbol_kind"], name != "odd");
    }
}

#[test]
fn the_kind_that_a_part_shows_fits_the_whole_file() {
    let numbers = (0..(4 << 20) + 50u32).flat_map(|at| ((at / 3) as u16).to_le_bytes());
    let folder = Folder::new().with("odd", Vec::from_iter([7].into_iter().chain(numbers)));
    let report = folder.run("analyze --json odd").json();
    assert!(report["whole"] == false && report["kind"] == "auto", "{report}");
}
