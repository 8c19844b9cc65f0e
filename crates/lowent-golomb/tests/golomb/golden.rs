//! Stored bytes. They are only ever added to.

use lowent_golomb::Golomb;
use lowent_testkit::{hex, on_every_isa, unhex};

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

#[cfg(feature = "serde")]
#[test]
fn serde_forms() {
    use lowent_golomb::{ExpGolomb, Rice, Unary};
    let rice = Rice::new(3).unwrap().with_unary(Unary::Zeros);
    let codes = (Golomb::new(25).unwrap(), rice, ExpGolomb::new(1).unwrap());
    let golden = r#"[{"m":25,"unary_ones":true},{"k":3,"unary_ones":false},{"k":1}]"#;
    assert_eq!(serde_json::to_string(&codes).unwrap(), golden);
    assert_eq!(serde_json::from_str(golden).ok(), Some(codes));
    assert!(serde_json::from_str::<Golomb>(r#"{"m":0,"unary_ones":true}"#).is_err());
}
