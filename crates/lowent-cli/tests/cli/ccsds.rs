//! `lowent ccsds`. The streams written out here are those of libaec's `aec`.

use crate::folder::Folder;
use lowent_testkit::{hex, unhex};

const SAMPLES: [u8; 24] =
    [100, 101, 103, 102, 102, 98, 99, 100, 90, 70, 75, 99, 60, 61, 200, 3, 4, 5, 4, 5, 4, 5, 4, 5];

#[test]
fn each_flag_gives_the_bytes_of_aec() {
    let folder = Folder::new();
    for (flags, stream) in [
        ("", "4c89c54a713270a304d02c8fc408db5500"),
        ("-N", "ec8caceccccc4c6c9d69192d8cf0f7200e7fcb2cb280"),
        ("-s", "4c89c54a6b4c1199d5018af6408db550"),
        ("-j16 -r1", "cc9fed3020222040710a67541a24708214a53fe0"),
        ("-n 16", "e6564ea4440c8011fd70473c4c1d973b803ff8000000000000"),
        ("-n16 -m", "e6465fc0980840e5fb91df717c96803e01ffbfa00000000000000000000000"),
        ("-n24 -3 -b 4096", "b33b2b270203a7f7ee0080b1cdc641e9e6beff03fbfa1fe020"),
    ] {
        let written = folder.pipe(&format!("ccsds {flags} - -"), &SAMPLES).bytes();
        assert_eq!(hex(&written), stream, "{flags}");
        let read = folder.pipe(&format!("ccsds -d {flags} - -"), &unhex(stream)).bytes();
        assert_eq!(read[..SAMPLES.len()], SAMPLES, "{flags}");
    }
    assert_eq!(hex(&folder.pipe("ccsds -t -n2 - -", &[0, 1, 1, 1, 2, 3, 3, 3]).bytes()), "885000");
}

#[test]
fn padding_makes_each_interval_a_stream_of_its_own() {
    let folder = Folder::new();
    let alone = |interval| folder.pipe("ccsds --ties official - -", interval).bytes();
    let joined: Vec<u8> = SAMPLES.chunks(16).flat_map(alone).collect();
    assert_eq!(folder.pipe("ccsds -p - -", &SAMPLES).bytes(), joined);
}

#[test]
fn a_count_cuts_the_last_block_and_must_be_met() {
    let folder = Folder::new().with("raw", &SAMPLES[..13]);
    folder.run("ccsds raw coded").exits(0);
    assert_eq!(folder.run("ccsds -d coded -").bytes().len(), 16);
    assert_eq!(folder.run("ccsds -d --samples 13 coded -").bytes(), SAMPLES[..13]);
    folder.run("ccsds -d --samples 99999999999 coded out").fails(1, "truncated");
    folder.run("ccsds -n 4 raw out").fails(1, "wider than its bit count");
    folder.run("ccsds -n 16 raw out").fails(1, "sample");
    folder.run("ccsds raw coded").fails(1, "use -f");
    assert_eq!(folder.names(), ["coded", "raw"]);
}
