//! Models, streams and values that must be refused.

use lowent_huffman::{ErrorKind, Huffman};
use lowent_testkit::{Law, Source, on_every_isa, unhex};

fn code(model: &str) -> Huffman {
    Huffman::read_model(&unhex(model)).unwrap().0
}

#[test]
fn models_that_break_a_rule_are_refused_for_it() {
    let largest = "feffffffffffffffff01";
    for (model, cause) in [
        ("00 19".to_owned(), "too deep"),
        ("00 02 01".to_owned(), "make no tree"),
        (format!("00 {}", "09".repeat(512)), "too many leaves"),
        (format!("00 81 {largest} 01"), "overflows"),
        (format!("00 c0 00 {largest}"), "overflows"),
        ("00 80 ffffffffffffffffff01".to_owned(), "overflows"),
        ("0b 00".to_owned(), "unknown"),
        ("09 80 05".to_owned(), "count of values"),
        ("03 80 ffff03".to_owned(), "count of values"),
        ("01 01 01 07 07".to_owned(), "ranked twice"),
        ("01 01 41 00 07 08 09".to_owned(), "leave out a rank"),
    ] {
        let error = Huffman::read_model(&unhex(&model)).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Corrupt && error.reason().contains(cause),
            "{model}: {error}"
        );
    }
}

#[test]
fn the_deepest_and_the_widest_tree_are_taken() {
    let chain: String = (1..=24).chain([24]).map(|depth| format!("{depth:02x}")).collect();
    assert_eq!(code(&format!("00 {chain}")).codeword_len(24), Some(24));
    assert_eq!(code(&format!("00 {}", "08".repeat(256))).codeword_len(255), Some(8));
}

#[test]
fn streams_that_break_a_rule_are_refused_for_it() {
    // The leaves 0 to 2, and 3.
    let code = code("00 81 01 01");
    for (stream, cause) in [
        ("00 03", "overlaps"),
        ("08 00", "past its count"),
        ("00 40", "past its count"),
        ("00", "more bytes"),
    ] {
        let error = on_every_isa(|| code.decode(&unhex(stream), &mut [0u8; 3]).unwrap_err());
        assert!(error.reason().contains(cause), "{stream}: {error}");
    }
}

#[test]
fn every_cut_is_an_error() {
    let values = Law::categories(40, 1000).draw(&mut Source::new(1), 2000);
    let (code, mut bytes, mut decoded) = (Huffman::fit(&values), Vec::new(), values.clone());
    code.write_model(&mut bytes);
    code.encode(&values, &mut bytes).unwrap();
    for len in 0..bytes.len() {
        let result = Huffman::read_model(&bytes[..len])
            .and_then(|(code, start)| code.decode(&bytes[start..len], &mut decoded));
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Truncated);
    }
}

#[test]
fn a_type_that_is_too_narrow_is_refused() {
    let error = code("00 40 ff01").decode(&[], &mut [0u8; 1]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooNarrow);
}

#[test]
fn a_value_without_a_codeword_is_named_and_nothing_is_written() {
    // Each has 5 and 9: as leaves, as wider leaves, as ranked bytes, and ranked beside 300.
    for model in
        ["00 41 04 41 02", "00 c1 03 00 c1 02 00", "01 01 01 09 05", "02 01 02 02 0900 0500 2c01"]
    {
        for (stray, at) in [(0, 0), (7, 63), (7, 299_999), (11, 64), (261, 20_000)] {
            let (mut values, mut bytes) = ([5u16, 9].repeat(150_000), vec![1]);
            values[at] = stray;
            let error = on_every_isa(|| code(model).encode(&values, &mut bytes).unwrap_err());
            assert_eq!((error.kind(), error.offset()), (ErrorKind::InvalidInput, Some(at as u64)));
            assert_eq!(bytes, [1]);
        }
    }
}

#[test]
fn an_empty_histogram_is_refused() {
    assert_eq!(Huffman::from_histogram([]).unwrap_err().kind(), ErrorKind::InvalidParameter);
}
