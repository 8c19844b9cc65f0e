//! Inputs that are known to break coders of this kind.

use lowent_ryabko::bitvec::prelude::*;
use lowent_ryabko::{Ryabko, decode_adaptive, decode_image, encode_adaptive, encode_image};
use lowent_testkit::edge_bits;

/// Checks the known and the adaptive code, and returns the larger size.
fn round_trip(code: &Ryabko, bits: &BitVec<u8, Msb0>) -> usize {
    let (mut known, mut adaptive) = (Vec::new(), Vec::new());
    code.encode(bits, &mut known);
    encode_adaptive(bits, &mut adaptive);
    assert!(code.decode(&known, bits.len()) == Ok((bits.clone(), known.len())));
    assert!(decode_adaptive(&adaptive, bits.len()) == Ok((bits.clone(), adaptive.len())));
    known.len().max(adaptive.len())
}

#[test]
fn every_message_of_up_to_12_bits_comes_back() {
    // p must be below one half.
    for code in [0.499_999, 0.001].map(|p| Ryabko::new(p, 1e-3).unwrap()) {
        for marked in 1u32..1 << 13 {
            round_trip(&code, &(0..marked.ilog2()).map(|index| marked >> index & 1 == 1).collect());
        }
    }
}

#[test]
fn edge_bits_come_back_as_bits_and_as_a_row_or_column() {
    let code = Ryabko::new(0.001, 1e-6).unwrap();
    for (name, bits) in edge_bits() {
        let size = round_trip(&code, &bits);
        assert!(size <= 4 || !["one zero", "zeros", "outlier"].contains(&name), "{name}");
        for width in [1, bits.len()] {
            let mut bytes = Vec::new();
            encode_image(&bits, width, &mut bytes).unwrap();
            assert!(decode_image(&bytes, width, bits.len() / width).unwrap().0 == bits, "{name}");
        }
    }
}

#[test]
fn a_length_that_no_memory_holds_is_refused() {
    // A `BitVec` could count 2⁶⁰ bits, so this reaches the allocator, where `usize` holds it.
    let len = usize::try_from(1u64 << 60).unwrap_or(usize::MAX);
    assert!(Ryabko::new(0.001, 1e-6).unwrap().decode(&[0; 20], len).is_err());
    assert!(decode_adaptive(&[0; 20], len).is_err());
    assert!(decode_image(&[0; 20], 1, len).is_err());
}

#[test]
fn bits_in_another_layout_are_converted_in_pieces_and_give_the_same_stream() {
    let plain = lowent_testkit::Source::new(1).bitmap(0.001, 16 << 20);
    let lowest_first: BitVec<usize, Lsb0> =
        [false; 5].into_iter().chain(plain.iter().by_vals()).collect();

    let code = Ryabko::new(0.001, 1e-3).unwrap();
    let [mut known, mut adaptive] = [Vec::new(), Vec::new()];
    let memory = allocation_counter::measure(|| {
        code.encode(&lowest_first[5..], &mut known);
        encode_adaptive(&lowest_first[5..], &mut adaptive);
    });
    assert!(memory.bytes_max < plain.len() as u64 / 16, "{memory:?}");
    assert!(code.decode(&known, plain.len()).unwrap().0 == plain);
    assert!(decode_adaptive(&adaptive, plain.len()).unwrap().0 == plain);
}
