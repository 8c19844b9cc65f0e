//! Round trips through the public code.

use crate::plain::Plain;
use lowent_testkit::{Source, on_every_isa};
use lowent_tunstall::bitvec::vec::BitVec;
use lowent_tunstall::{BitReader, Halting, Lsb0, Tunstall};
use proptest::prelude::*;

const SEGMENT: usize = 32_768;
const RULES: [Halting; 2] = [Halting::Spare, Halting::Full];

/// Checks every way to code `input`, and returns its stream.
#[track_caller]
fn round_trip(code: &Tunstall, input: &[u8]) -> Vec<u8> {
    let bits: Option<BitVec<u32, Lsb0>> =
        (code.symbols() == [0, 1]).then(|| input.iter().map(|&symbol| symbol == 1).collect());
    let stream = on_every_isa(|| {
        let mut out = vec![0xee];
        code.encode(input, &mut out).unwrap();
        assert_eq!(out.remove(0), 0xee);
        let mut decoded = vec![0xee; input.len()];
        assert_eq!(code.decode(&out, &mut decoded), Ok(out.len()), "{code:?}");
        let followed = [&out[..], &[0x55; 200]].concat();
        assert_eq!(code.decode(&followed, &mut decoded), Ok(out.len()), "{code:?}");
        assert!(decoded == input, "{code:?}");
        if let Some(bits) = &bits {
            let mut from_bits = Vec::new();
            code.encode_bits(bits, &mut from_bits).unwrap();
            assert!(from_bits == out, "{code:?}");
            let (decoded, read) = code.decode_bits(&followed, bits.len()).unwrap();
            assert!(decoded == *bits && read == out.len(), "{code:?}");
        }
        out
    });
    assert_eq!(code.encoded_len(input), Ok(stream.len()));
    if let Some(bits) = &bits {
        assert_eq!(code.encoded_len_of_bits(bits), Ok(stream.len()));
    }
    stream
}

fn sample(weights: &[u64], len: usize, seed: u64) -> Vec<u8> {
    let total: f64 = weights.iter().map(|&weight| weight as f64).sum();
    let p: Vec<f64> = weights.iter().map(|&weight| weight as f64 / total).collect();
    Source::new(seed).symbols(&p, len)
}

#[test]
fn several_tracks_write_what_the_plain_coder_does() {
    let many: Vec<u64> = (1..40).map(|rank| 10_000 / (rank * rank)).collect();
    let sources: [(&[u64], u32); 7] = [
        (&[7, 2, 1], 11),
        (&[3, 0, 90, 7], 10),
        (&[7, 3], 12),
        (&[1, 99], 9),
        (&[1, 2, 3, 20], 15),
        (&[1, 30, 2, 5, 1, 1], 13),
        (&many, 12),
    ];
    for (weights, width) in sources {
        let input = sample(weights, 5 * SEGMENT + 1500, 1);
        for halting in RULES {
            let code = Tunstall::new(weights, width, halting).unwrap();
            assert!(round_trip(&code, &input) == Plain::of(&code).encode(&input), "{code:?}");
        }
    }
}

#[test]
fn every_short_length_and_those_around_a_segment() {
    let around = |len: usize| len - 1..=len + 1;
    for (weights, halting) in [(&[7, 2, 1][..], RULES[0]), (&[2, 9], RULES[0]), (&[2, 9], RULES[1])]
    {
        let code = Tunstall::new(weights, 7, halting).unwrap();
        let (plain, input) = (Plain::of(&code), sample(weights, 4 * SEGMENT + 1, 2));
        for len in (0..150).chain(1000..1060).chain(around(SEGMENT)).chain(around(4 * SEGMENT)) {
            assert!(round_trip(&code, &input[..len]) == plain.encode(&input[..len]), "{len}");
        }
    }
}

#[test]
fn the_largest_dictionaries() {
    let code = Tunstall::new(&[3, 2], 16, Halting::Full).unwrap();
    assert_eq!(code.words().len(), 1 << 16);
    round_trip(&code, &[sample(&[3, 2], 5000, 3), vec![1; 100]].concat());

    let bytes = Source::new(4).bytes(5000);
    let identity = Tunstall::new(&[1; 256], 8, Halting::Full).unwrap();
    assert_eq!(round_trip(&identity, &bytes), bytes);
    round_trip(&Tunstall::new(&[u64::MAX; 256], 16, Halting::Spare).unwrap(), &bytes);
}

#[test]
fn words_of_65535_symbols() {
    for (weights, common) in [([999_999_999_999, 1], 0), ([1, u64::MAX], 1)] {
        let mut input = vec![common; 140_000];
        input[70_000] ^= 1;
        for (halting, codewords) in [(Halting::Spare, 11), (Halting::Full, 4)] {
            let code = Tunstall::new(&weights, 16, halting).unwrap();
            assert_eq!(round_trip(&code, &input).len(), 2 * codewords);
        }
    }
}

#[test]
fn fit_takes_empty_and_constant_data() {
    for input in [vec![], vec![0], vec![0; 1000], vec![1; 1000], vec![200; 1000]] {
        assert!(round_trip(&Tunstall::fit(&input), &input).len() <= 32);
        let bits: BitVec = input.iter().map(|&byte| byte > 0).collect();
        let symbols: Vec<u8> = bits.iter().by_vals().map(u8::from).collect();
        assert!(round_trip(&Tunstall::fit_bits(&bits), &symbols).len() <= 32);
    }
}

#[test]
fn a_flipped_bit_spoils_one_word() {
    for (weights, halting) in [(&[7, 2, 1][..], Halting::Spare), (&[4, 1], Halting::Full)] {
        let code = Tunstall::new(weights, 3, halting).unwrap();
        let dictionary: Vec<Vec<u8>> = code.words().collect();
        let mut source = Source::new(5);
        let sent: Vec<usize> =
            (0..100).map(|_| source.below(dictionary.len() as u64) as usize).collect();
        let input: Vec<u8> = sent.iter().flat_map(|&word| dictionary[word].clone()).collect();
        let stream = round_trip(&code, &input);
        for bit in 0..3 * sent.len() {
            let mut damaged = stream.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            let mut reader = BitReader::with_len(&damaged, 3 * sent.len() as u64).unwrap();
            let mut spoilt = Vec::new();
            while reader.remaining() > 0 {
                let (index, mut word) = (reader.position() as usize / 3, Vec::new());
                let read = code.read_word(&mut reader, &mut word);
                if read.is_err() || word != dictionary[sent[index]] {
                    spoilt.push(index);
                }
                // Only the spare codeword takes the next one with it.
                let spare = index == bit / 3 && sent[index] ^ 1 << (bit % 3) == dictionary.len();
                assert!(spare || reader.position() as usize == 3 * (index + 1));
            }
            assert_eq!(spoilt, [bit / 3]);
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded(100))]

    #[test]
    fn any_code_on_data_that_it_suits_or_not(
        weights in prop::collection::vec(prop_oneof![1..5u64, 1..300u64], 2..7),
        width in 3..11u32,
        halting in prop::sample::select(&RULES[..]),
        suited: bool,
        len in 0..6000usize,
        seed: u64,
    ) {
        let input = sample(&if suited { weights.clone() } else { vec![1; weights.len()] }, len, seed);
        for code in [Tunstall::new(&weights, width, halting).unwrap(), Tunstall::fit(&input)] {
            prop_assert!(round_trip(&code, &input) == Plain::of(&code).encode(&input));
        }
    }
}
