//! Inputs that are known to break coders of this kind.

use lowent_testkit::{edge_bits, edge_values};
use lowent_tunstall::{Halting, Tunstall};

#[test]
fn edge_bytes_and_bits_come_back() {
    for (name, values) in edge_values() {
        let bytes: Vec<u8> = values.iter().map(|&value| value as u8).collect();
        let (code, mut packed, mut decoded) =
            (Tunstall::fit(&bytes), Vec::new(), vec![7; bytes.len()]);
        code.encode(&bytes, &mut packed).unwrap();
        assert!(
            code.decode(&packed, &mut decoded) == Ok(packed.len()) && decoded == bytes,
            "{name}"
        );
    }
    for (name, bits) in edge_bits() {
        let (code, mut packed) = (Tunstall::fit_bits(&bits), Vec::new());
        code.encode_bits(&bits, &mut packed).unwrap();
        assert!(code.decode_bits(&packed, bits.len()).unwrap().0 == bits, "{name}");
    }
}

#[test]
fn a_length_that_the_stream_cannot_hold_is_refused() {
    let code = Tunstall::new(&[9, 1], 8, Halting::Spare).unwrap();
    assert!(code.decode_bits(&[0; 20], usize::MAX / 16).is_err());
}
