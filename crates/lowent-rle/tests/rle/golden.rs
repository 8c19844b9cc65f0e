//! Coded forms that never change.

use lowent_elias::Omega;
use lowent_golomb::Golomb;
use lowent_rle::{
    FinalOneCode, IntCode, KBit, LetterBytes, LetterText, PackBits, RunCode, Shannon,
};
use lowent_testkit::{bits, hex, unhex};

/// The runs 6, 9, 0 and 16, and a tail of 2.
const SAMPLE: &str = "0000001 0000000001 1 00000000000000001 00";

fn run_coded(code: impl IntCode, text: &str) -> String {
    let mut bytes = Vec::new();
    RunCode::new(code).encode(&bits(text), &mut bytes).unwrap();
    hex(&bytes)
}

#[test]
fn runs_of_bits() {
    assert_eq!(run_coded(Golomb::new(5).unwrap(), SAMPLE), "9b8e50");
    assert_eq!(run_coded(Omega, SAMPLE), "bba29160");
    assert_eq!(run_coded(KBit::new(4).unwrap(), SAMPLE), "690f12");
    assert_eq!(run_coded(KBit::new(4).unwrap(), "01 1"), "10");
    assert_eq!(run_coded(Omega, ""), "");
}

#[test]
fn runs_of_bits_with_a_final_one() {
    let code = FinalOneCode::new(Golomb::new(5).unwrap());
    assert_eq!(code.encode(&bits(SAMPLE)).unwrap(), bits("1001 10111 000 111001 010"));
    assert_eq!(code.encode(&bits("01")).unwrap(), bits("001 000"));
    assert_eq!(code.encode(&bits("")).unwrap(), bits("000"));
}

#[test]
fn golomb_runs_are_the_variable_to_variable_code_for_m_5() {
    let code = FinalOneCode::new(Golomb::new(5).unwrap());
    let table = [("0000", "0111"), ("000", "0110"), ("00", "010"), ("0", "001"), ("", "000")];
    for (zeros, word) in table {
        assert_eq!(code.encode(&bits(zeros)).unwrap(), bits(word));
        let after_five_zeros = code.encode(&bits(&format!("00000{zeros}"))).unwrap();
        assert_eq!(after_five_zeros, bits(&format!("1{word}")));
    }
}

#[test]
fn shannon() {
    let coded = Shannon::new(4).unwrap().encode(&bits(SAMPLE));
    assert_eq!(coded, bits("110 0000 1001 0000 0000 10001 0000 10"));
}

#[test]
fn letter_runs() {
    let letters = [&b"aaabbaad"[..], &[b'x'; 128], &[b'y'; 256]].concat();
    let (mut text, mut bytes) = (Vec::new(), Vec::new());
    LetterText.encode(&letters, &mut text).unwrap();
    LetterBytes.encode(&letters, &mut bytes).unwrap();
    assert_eq!(text, b"a3b2a2dx128y256");
    assert_eq!(bytes, unhex("6183 6282 6182 64 78ff 78 79ff 79ff 7982"));
}

#[test]
fn packbits() {
    let packed = |input: &[u8]| {
        let mut bytes = Vec::new();
        PackBits.encode(input, &mut bytes);
        bytes
    };
    assert_eq!(
        packed(&unhex("aaaaaa 80002a aaaaaaaa 80002a22 aaaaaaaaaaaaaaaaaaaa")),
        unhex("feaa 0280002a fdaa 0380002a22 f7aa")
    );
    assert_eq!(packed(b"aabccddeee"), b"\xffa\x04bccdd\xfee");
    assert_eq!(packed(&[7; 129]), unhex("8107 0007"));
}
