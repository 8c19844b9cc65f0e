//! Stored bytes, which never change.

use lowent_testkit::{Source, bits, hex, on_every_isa, unhex};
use lowent_tunstall::internal::{decode_bits, decode_bytes};
use lowent_tunstall::{Halting, Tunstall};

fn stored(code: &Tunstall, input: &[u8]) -> Vec<u8> {
    let mut out = Vec::new();
    code.write_dictionary(&mut out);
    code.encode(input, &mut out).unwrap();
    out
}

#[test]
fn the_example_of_the_format() {
    let payload = unhex("03 02 61 62 63 01 04 06 10 02 01  33 1e");
    let mut decoded = [0; 8];
    decode_bytes(&payload, &mut decoded).unwrap();
    assert_eq!(&decoded, b"abcaaaaa");
    assert_eq!(stored(&Tunstall::read_dictionary(&payload).unwrap().0, &decoded), payload);
}

#[test]
fn codes_from_weights() {
    let input = [0, 0, 1, 0, 2, 2, 0, 0, 0, 0, 1, 1, 0, 2, 0, 0];
    let cases = [
        (
            [7, 2, 1],
            3,
            Halting::Spare,
            "030200010292f68e04e1d3c912e1d3c91affff03a4ec9d0801a1b1f201",
        ),
        (
            [1, 1, 1],
            4,
            Halting::Spare,
            "04020001029a80d70c9a80d70c9a80d70cffff03b480ae19038140f600",
        ),
        ([2, 1, 1], 5, Halting::Full, "8502000102808080088080801080808010ffff038080802005c5870b00"),
    ];
    for (weights, width, halting, golden) in cases {
        let code = Tunstall::new(&weights, width, halting).unwrap();
        assert_eq!(hex(&stored(&code, &input)), golden);
    }
}

#[test]
fn a_block_of_bits() {
    // The words 000, 001, 01 and 1 under the rule that fills the code space; the last is cut.
    let payload = unhex("82 01 00 01 01 05 38 03 00  2d 00");
    let mut decoded = [0xff; 2];
    decode_bits(&payload, 11, &mut decoded).unwrap();
    assert_eq!(decoded, bits("001 1 01 000 00  00000").as_raw_slice());
}

#[test]
fn a_stream_of_several_segments() {
    let input = Source::new(1).symbols(&[0.7, 0.2, 0.1], 200_000);
    let code = Tunstall::new(&[7, 2, 1], 11, Halting::Spare).unwrap();
    let bytes = on_every_isa(|| stored(&code, &input));
    let digest =
        bytes.iter().fold(0u32, |sum, &byte| sum.wrapping_mul(31).wrapping_add(byte.into()));
    assert_eq!((bytes.len(), digest), (29_677, 2_352_828_797));
}

#[cfg(feature = "serde")]
#[test]
fn the_serde_form() {
    let json = "[3,2,97,98,99,1,4,6,16,2,1]";
    let code: Tunstall = serde_json::from_str(json).unwrap();
    assert_eq!(code.words().next().unwrap(), b"aaa");
    assert_eq!(serde_json::to_string(&code).unwrap(), json);
    for broken in ["[3,2,97,98,99,1,4,6,16,9,1]", "[3,2,97,98,99,1,4,6,16,2,1,0]", "[]"] {
        assert!(serde_json::from_str::<Tunstall>(broken).is_err());
    }
}
