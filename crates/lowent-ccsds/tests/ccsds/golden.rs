//! Streams that never change, each worked out from the standard.

use crate::cases::bytes_coder;
use lowent_ccsds::{Ccsds, Flags, TieRule};
use lowent_testkit::{hex, on_every_isa, unhex};

fn stream_of(coder: Ccsds, samples: &[u8]) -> String {
    on_every_isa(|| {
        let mut stream = Vec::new();
        coder.encode_bytes(samples, &mut stream).unwrap();
        hex(&stream)
    })
}

#[test]
fn one_stream_for_each_option() {
    let predicted = bytes_coder(128, Flags::PREPROCESS);
    assert_eq!(stream_of(predicted, &[100, 101, 103, 102, 102, 98, 99, 100]), "4c89c54a00");
    assert_eq!(stream_of(predicted, &[5, 5, 5, 5, 5, 5, 5, 6]), "20bf90");
    assert_eq!(stream_of(predicted, &[7; 40]), "007080");
    assert_eq!(stream_of(predicted, &[0, 255, 0, 255, 3, 200, 9, 250]), "e01fffffff991edf40");
    assert_eq!(stream_of(predicted, &[]), "00");
    assert_eq!(stream_of(bytes_coder(1, Flags::NONE), &[0, 0, 0, 1, 0, 0, 0, 0]), "19c0");
}

#[test]
fn a_negative_sample_is_a_pattern_or_sign_extended() {
    let coder = Ccsds::new(12, 8, 1, Flags::SIGNED | Flags::PREPROCESS).unwrap();
    assert_eq!(stream_of(coder, &unhex("ff0f 0000 fe0f 0100")), "1fff2207c0");
    assert_eq!(stream_of(coder, &unhex("ffff 0000 feff 0100")), "1fff2207c0");
}

#[test]
fn the_tie_rules_differ() {
    // The first block needs k = 3, and the second costs 24 bits at each k from 0 to 2.
    let (coder, samples) = (bytes_coder(2, Flags::NONE), [[13; 8], [2; 8]].concat());
    let second_id = |coder| unhex(&stream_of(coder, &samples))[5] >> 2 & 7;
    assert_eq!(second_id(coder), 3);
    assert_eq!(second_id(coder.with_tie_rule(TieRule::Smallest)), 1);
}
