//! PBM files come back byte for byte.

use crate::samples::{disc, settings};
use lowent_frame::{ErrorKind, Options, View, inspect};
use lowent_testkit::Source;

fn view_of(packed: &[u8]) -> &'static str {
    inspect(packed).unwrap()[0].blocks.last().unwrap().view
}

#[test]
fn odd_files_are_coded_as_images() {
    let (clean, dirty) = (disc(301, 200, false), disc(301, 200, true));
    let files = [
        [&b"P4\n301 200\n"[..], &clean].concat(),
        [&b"P4\n301 200\n"[..], &dirty].concat(),
        [&b"P4 # a comment\r\n\t 0301#another\n\n200#last\n"[..], &clean].concat(),
        [&b"P4\n301 200\n"[..], &clean, b"\nP4 0 5 P4 5 0\nP4\n301 200\r", &dirty, b"\n\n"]
            .concat(),
    ];
    for file in files {
        for options in settings(View::Pbm.codecs()) {
            let packed = options.clone().compress_bytes(&file).unwrap();
            let mut reused = vec![0xa5; file.len()];
            options.decompress_bytes_into(&packed, &mut reused).unwrap();
            assert!(reused == file);
            assert!(options.view(View::Pbm).compress_bytes(&file).unwrap() == packed);
        }
        let packed = Options::new().compress_bytes(&file).unwrap();
        assert!(
            view_of(&packed) == "pbm" && packed.len() < file.len() / 20,
            "{} bytes",
            packed.len()
        );
    }
}

#[test]
fn plain_files_round_trip() {
    let file = b"P1\n# text\n3 2\n1 0 1\n010\n";
    let packed = Options::new().view(View::Pbm).compress_bytes(file).unwrap();
    assert_eq!(Options::new().decompress_bytes(&packed).unwrap(), file);
}

#[test]
fn a_faulty_file_is_named_or_else_coded_as_bytes() {
    let faults: [(&[u8], &str); 8] = [
        (b"P4\n9 2\nabc", "more pixels than the file holds"),
        (b"P4\n99999999999999999999999 99999999999\nabc", "more pixels than the file holds"),
        (b"P1\n900 900\n1", "more pixels than the file holds"),
        (b"P4\n8 x\n", "not a number"),
        (b"P4\n8 1", "incomplete"),
        (b"", "missing"),
        (b"P5\n1 1\n255\n0", "P1 or P4"),
        (b"P4\n8 1\nxjunk", "bytes after the image, from offset 8"),
    ];
    for (file, cause) in faults {
        let error = Options::new().view(View::Pbm).compress_bytes(file).unwrap_err();
        assert!(
            error.kind() == ErrorKind::InvalidInput && error.to_string().contains(cause),
            "{error}"
        );
        let packed = Options::new().compress_bytes(file).unwrap();
        // After a sound binary header, what there is of the image may still be coded as one.
        let has_header =
            file.starts_with(b"P4") && !["not a number", "incomplete"].contains(&cause);
        assert!(has_header || view_of(&packed) != "pbm", "{cause}");
        assert_eq!(Options::new().decompress_bytes(&packed).unwrap(), file);
    }
}

#[test]
fn whatever_starts_like_a_pbm_file_round_trips() {
    let pieces: [&[u8]; 12] = [
        b"P4",
        b"P4\n8 2\n",
        b"P4 3 1 ",
        b"P1",
        b" ",
        b"\n",
        b"#",
        b"0",
        b"9",
        b"16",
        b"\xff",
        b"\0\0",
    ];
    let mut source = Source::new(1);
    for _ in 0..3000 {
        let mut file = pieces[source.below(3) as usize].to_vec();
        (0..source.below(12)).for_each(|_| file.extend(pieces[source.below(12) as usize]));
        let packed = Options::new().compress_bytes(&file).unwrap();
        assert_eq!(Options::new().decompress_bytes(&packed).unwrap(), file);
    }
}
