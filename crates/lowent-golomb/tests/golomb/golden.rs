//! Stored bytes. They are only ever added to.

use crate::adaptive::round_trip;
use lowent_golomb::{AdaptiveGolomb, ExpGolomb, Golomb, Rice, Unary};
use lowent_testkit::{bits, codeword, hex, on_every_isa, unhex};

#[track_caller]
fn pinned(m: u64, values: &[u64], golden: &str) {
    let code = Golomb::new(m).unwrap();
    on_every_isa(|| {
        let (mut bytes, mut decoded) = (Vec::new(), vec![0; values.len()]);
        code.encode_split(values, &mut bytes);
        assert_eq!(hex(&bytes), golden);
        code.decode_split(&unhex(golden), &mut decoded).unwrap();
        assert_eq!(decoded, values);
    });
}

#[test]
fn split_layout() {
    pinned(7, &[], "00");
    // Fixed parts 2, 3, 3, 0; quotients 0, 0, 1, 2; extra bits 0, 1.
    pinned(5, &[2, 3, 9, 10], "3e024b02");
    // The second value escapes with the quotient 1,000.
    pinned(1, &[1, 1000, 0], "030e0301a807");
    pinned(
        25,
        &Vec::from_iter((0..40).map(|n| n * n % 101)),
        "10840bf96ad0ccfd947e9ef5deed722c4aad6865185f25c2121313c5cc28321a69faf5dc00",
    );
}

#[test]
fn adaptive_streams() {
    // m is 1, 2, 1, 2 and 13.
    let codewords = "1110  00  1111 10  11111111111111111111111111111111 000110 100100  0 1100";
    let mut expected = bits(codewords);
    expected.set_uninitialized(false);
    assert_eq!(round_trip(&[3, 0, 5, 100, 9]), expected.into_vec());

    let squares: Vec<u64> = (0..40).map(|i| i * i % 97).collect();
    assert_eq!(
        hex(&round_trip(&squares)),
        "5ef7ebe3d3c7cbe51c79f9854ee77e6ec2387a94b8f2f85408c16f62aadb372097ad80"
    );
    let mut narrow = Vec::new();
    AdaptiveGolomb::encode(&squares.iter().map(|&n| n as u32).collect::<Vec<_>>(), &mut narrow);
    assert_eq!(narrow, round_trip(&squares));
}

#[test]
fn codewords_are_the_textbook_ones() {
    let words = |m| (0..7).map(|n| codeword(&Golomb::new(m).unwrap(), n)).collect::<Vec<_>>();
    assert_eq!(words(1)[..3], ["0", "10", "110"]);
    assert_eq!(words(3), ["00", "010", "011", "100", "1010", "1011", "1100"]);
    assert_eq!(words(5), ["000", "001", "010", "0110", "0111", "1000", "1001"]);
    assert_eq!(codeword(&Rice::new(2).unwrap().with_unary(Unary::Zeros), 9), "00101");
    let exp = |k, n| codeword(&ExpGolomb::new(k).unwrap(), n);
    assert_eq!([exp(0, 0), exp(0, 1), exp(0, 6), exp(2, 5)], ["1", "010", "00111", "01001"]);
}

#[cfg(feature = "serde")]
#[test]
fn serde_forms() {
    let rice = Rice::new(3).unwrap().with_unary(Unary::Zeros);
    let codes = (Golomb::new(25).unwrap(), rice, ExpGolomb::new(1).unwrap());
    let golden = r#"[{"m":25,"unary_ones":true},{"k":3,"unary_ones":false},{"k":1}]"#;
    assert_eq!(serde_json::to_string(&codes).unwrap(), golden);
    assert_eq!(serde_json::from_str(golden).ok(), Some(codes));
    assert!(serde_json::from_str::<Golomb>(r#"{"m":0,"unary_ones":true}"#).is_err());
}
