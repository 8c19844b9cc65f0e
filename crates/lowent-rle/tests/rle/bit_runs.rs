//! The schemes for bit sequences against their plain definitions, and bad input.

use lowent_elias::{Gamma, Omega};
use lowent_golomb::{Golomb, Rice};
use lowent_rle::bitvec::prelude::*;
use lowent_rle::{BitWriter, ErrorKind, FinalOneCode, IntCode, KBit, RunCode, Shannon};
use lowent_testkit::{Source, bits, check_int_code, on_every_isa};

type Bits = BitVec<u8, Msb0>;

/// The runs, and last the tail.
fn runs(input: &Bits) -> Vec<u64> {
    let input: Vec<bool> = input.iter().by_vals().collect();
    input.split(|&bit| bit).map(|zeros| zeros.len() as u64).collect()
}

fn codewords(code: &impl IntCode, values: &[u64]) -> Bits {
    let mut writer = BitWriter::new();
    values.iter().for_each(|&value| code.write(&mut writer, value).unwrap());
    writer.finish_bits()
}

/// Every sequence of up to 9 bits, and seeded ones up to more than a piece of the run finder.
fn samples() -> Vec<Bits> {
    let mut samples: Vec<Bits> = (1..1024u32).map(|word| bits(&format!("{word:b}")[1..])).collect();
    let mut source = Source::new(1);
    for density in [0.0, 0.001, 0.05, 0.5, 1.0] {
        samples.extend([127, 128, 129, 256, 1000, 70_001].map(|len| source.bitmap(density, len)));
    }
    samples
}

fn check_both_endings(code: impl IntCode + Copy) {
    let (known, final_one) = (RunCode::new(code), FinalOneCode::new(code));
    for input in samples() {
        let mut runs = runs(&input);
        let with_tail = codewords(&code, &runs);
        runs.pop_if(|tail| *tail == 0);
        let plain = codewords(&code, &runs);
        on_every_isa(|| {
            let mut bytes = vec![0xee];
            known.encode(&input, &mut bytes).unwrap();
            let len = bytes.len() - 1;
            assert!(bytes[0] == 0xee && bytes[1..] == *plain.as_raw_slice());
            assert_eq!(known.encoded_bits(&input), Ok(plain.len() as u64));
            assert_eq!(known.encoded_len(&input), Ok(len));
            bytes.extend([0x55; 300]);
            let (decoded, read) = known.decode(&bytes[1..], input.len()).unwrap();
            assert!(decoded.len() == input.len() && read == len);
            assert!(decoded.as_raw_slice() == input.as_raw_slice());

            assert!(final_one.encode(&input).unwrap() == with_tail);
            assert_eq!(final_one.encoded_bits(&input), Ok(with_tail.len() as u64));
            assert!(final_one.decode(&with_tail, input.len()).unwrap() == input);
        });
    }
}

#[test]
fn run_codes_write_the_codeword_of_each_run() {
    check_both_endings(Golomb::new(5).unwrap());
    check_both_endings(Omega);
    check_both_endings(KBit::new(4).unwrap());
}

#[test]
fn any_store_order_and_offset_gives_the_same_bits() {
    let input = Source::new(2).bitmap(0.1, 1000);
    let other: BitVec<u32, Lsb0> = input.iter().by_vals().collect();
    let code = FinalOneCode::new(Gamma);
    let coded: BitVec<u16, Lsb0> = code.encode(&other[3..]).unwrap().into_iter().collect();
    assert_eq!(code.decode(&coded, 1000).unwrap(), input[3..]);
}

#[test]
fn k_bit_is_an_integer_code() {
    for k in [1, 2, 7, 8, 31, 32] {
        let full = (1u64 << k) - 1;
        check_int_code(
            &KBit::new(k).unwrap(),
            &[0, 1, full - 1, full, full + 1, 70 * full].repeat(9),
        );
    }
    assert!(KBit::new(0).is_err() && KBit::new(33).is_err());
    let mut writer = BitWriter::<Msb0>::new();
    assert!(KBit::new(4).unwrap().write(&mut writer, u64::MAX).is_err());
    assert_eq!(writer.position(), 0);
}

#[test]
fn k_bit_has_its_best_and_worst_case() {
    let size = |text: &str| RunCode::new(KBit::new(4).unwrap()).encoded_bits(&bits(text)).unwrap();
    assert_eq!(size(&"0".repeat(1500)), 1500 / 15 * 4 + 4);
    assert_eq!(size(&"1".repeat(1500)), 1500 * 4);
    assert_eq!(size(&"01".repeat(750)), 1500 * 2);
}

#[test]
fn shannon_counts_the_numerals_without_the_marker() {
    for k in [2, 4, 32] {
        let (code, marker) = (Shannon::new(k).unwrap(), "0".repeat(k as usize));
        let allowed = (1..).map(|n: u32| format!("{n:b}")).filter(|text| !text.contains(&marker));
        let numerals: Vec<String> = [String::new()].into_iter().chain(allowed.take(1000)).collect();
        for input in samples() {
            let coded = on_every_isa(|| code.encode(&input));
            assert_eq!(code.encoded_bits(&input), coded.len() as u64);
            assert!(code.decode(&coded, input.len()).unwrap() == input);
        }
        let input = bits(&(0..=1000).map(|run| "0".repeat(run)).collect::<Vec<_>>().join("1"));
        assert!(code.encode(&input) == bits(&numerals.join(&marker)));
    }
    assert!(Shannon::new(1).is_err() && Shannon::new(33).is_err());
}

#[test]
fn bad_input_names_its_cause() {
    let known = |runs: &[u64]| {
        RunCode::new(Gamma).decode(codewords(&Gamma, runs).as_raw_slice(), 10).unwrap_err()
    };
    assert!(known(&[4, 7]).to_string().contains("overshoot"));
    assert!(known(&[u64::MAX, 11]).to_string().contains("overshoot"));
    assert_eq!(known(&[4, 3]).kind(), ErrorKind::Truncated);
    let claims_too_much = RunCode::new(Rice::new(3).unwrap()).decode(&[0; 20], usize::MAX);
    assert_eq!(claims_too_much.unwrap_err().kind(), ErrorKind::Truncated);

    let final_one =
        |coded: Bits, limit| FinalOneCode::new(Gamma).decode(&coded, limit).unwrap_err();
    assert!(final_one(bits(""), 10).to_string().contains("final one"));
    assert_eq!(final_one(bits("1 001"), 10).kind(), ErrorKind::Truncated);
    assert!(final_one(codewords(&Gamma, &[4, 6]), 10).to_string().contains("overshoot"));
    let longest_run = codewords(&Gamma, &[usize::MAX as u64]);
    assert!(final_one(longest_run, usize::MAX).to_string().contains("memory"));

    let shannon = |text: &str| Shannon::new(4).unwrap().decode(&bits(text), 10).unwrap_err();
    assert!(shannon("00000 1").to_string().contains("whole markers"));
    assert!(shannon("1011").to_string().contains("overshoot"));
    assert!(shannon(&"1".repeat(70)).to_string().contains("64 bits"));
    assert!(shannon(&"1".repeat(200)).to_string().contains("64 bits"));
}

#[test]
fn arbitrary_bits_are_refused_or_are_the_coded_form_of_their_value() {
    const LIMIT: usize = 5000;
    let mut source = Source::new(3);
    let (shannon, omega) = (Shannon::new(3).unwrap(), FinalOneCode::new(Omega));
    let k_bit = RunCode::new(KBit::new(8).unwrap());
    let mut accepted = [0; 3];
    for round in 0..4000 {
        let coded = source.bitmap([0.05, 0.2, 0.5, 0.9][round % 4], round % 701);
        if let Ok(decoded) = shannon.decode(&coded, LIMIT) {
            assert!(decoded.len() <= LIMIT && shannon.encode(&decoded) == coded);
            accepted[0] += 1;
        }
        if let Ok(decoded) = omega.decode(&coded, LIMIT) {
            assert!(decoded.len() <= LIMIT && omega.encode(&decoded).unwrap() == coded);
            accepted[1] += 1;
        }
        if let Ok((decoded, read)) = k_bit.decode(coded.as_raw_slice(), round % 50) {
            let mut again = Vec::new();
            k_bit.encode(&decoded, &mut again).unwrap();
            assert_eq!(again, coded.as_raw_slice()[..read]);
            accepted[2] += 1;
        }
    }
    assert!(accepted.iter().all(|&count| count > 100), "{accepted:?}");
}
