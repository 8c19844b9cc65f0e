//! Stored bytes. They must never change.

use lowent_ryabko::bitvec::prelude::*;
use lowent_ryabko::internal::{decode_bits, encode_bits};
use lowent_ryabko::{
    Parameters, Ryabko, decode_adaptive, decode_image, encode_adaptive, encode_image,
};
use lowent_testkit::{bits, hex, unhex};

#[track_caller]
fn pinned(golden: &str, write: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(&mut bytes);
    assert_eq!(hex(&bytes), golden);
    unhex(golden)
}

/// 500 bits, set at the squares.
fn squares() -> BitVec<u8, Msb0> {
    (0..500u32).map(|index| index.isqrt().pow(2) == index).collect()
}

#[test]
fn known_statistics() {
    let cases = [
        (0.125, 0.01, bits("001 000 000 000 110 000 000 000"), "0a0e038010", "b2c1"),
        (
            1.0 / 3.0,
            1e-8,
            squares(),
            "1e2102abd5aad50a",
            "ec8e0f3a093055546dcfc415b96243c538ce2051e9e9e974de3f67c299dfcd57fa156808\
            e07f944b",
        ),
        (
            0.001,
            0.1,
            squares(),
            "0e1920928602",
            "fffffff7ccaff584d333f977a8564d184ecc4e61bb26c0cd627bc28356",
        ),
    ];
    for (p, r, message, parameters, stream) in cases {
        let code = Ryabko::new(p, r).unwrap();
        let parameters = pinned(parameters, |out| code.parameters().write_to(out));
        let stream = pinned(stream, |out| code.encode(&message, out));
        let stored = Ryabko::from_parameters(Parameters::read_from(&parameters).unwrap().0);
        assert_eq!(stored.decode(&stream, message.len()), Ok((message, stream.len())));
    }
}

#[test]
fn unknown_statistics() {
    let stream =
        pinned("c0ee8cf3721619ca272f4d716ffb04a14cff", |out| encode_adaptive(&squares(), out));
    assert_eq!(decode_adaptive(&stream, 500), Ok((squares(), stream.len())));
}

#[test]
fn bits_in_a_frame() {
    for (mut message, golden) in [
        (squares(), "2efff27b506fc2762d4c4c79cff01e872976"),
        (!squares(), "2ffff27b506fc2762d4c4c79cff01e872976"),
    ] {
        message.set_uninitialized(false);
        let (bytes, ones) = (message.as_raw_slice(), message.count_ones() as u64);
        let payload = pinned(golden, |out| encode_bits(bytes, 500, ones, out));
        let mut decoded = [0; 63];
        decode_bits(&payload, 500, &mut decoded).unwrap();
        assert_eq!(decoded, bytes);
    }
}

#[test]
fn image() {
    // A disc on white above and on black below.
    let pixel = |x: i32, y: i32| ((x - 100).pow(2) + (y - 20).pow(2) < 200) != (y >= 24);
    let pixels: BitVec<u8, Msb0> = (0..150 * 44).map(|i| pixel(i % 150, i / 150)).collect();
    let stream = pinned("4ea4d4ae69355b6ac57f89cbe7412a9cb8aa36c0259484a560246394046be9", |out| {
        encode_image(&pixels, 150, out).unwrap()
    });
    assert_eq!(decode_image(&stream, 150, 44), Ok((pixels, stream.len())));
}

#[cfg(feature = "serde")]
#[test]
fn serde_form() {
    let text = r#"{"p_numerator":2048,"block_len":3,"probability_bits":10,"working_bits":14}"#;
    let parameters = Parameters::new(0.125, 0.01).unwrap();
    assert_eq!(serde_json::to_string(&parameters).unwrap(), text);
    assert_eq!(serde_json::from_str::<Parameters>(text).unwrap(), parameters);
    assert!(serde_json::from_str::<Parameters>(&text.replace("14", "64")).is_err());
}
