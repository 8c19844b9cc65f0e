//! Stored bytes. They must never change.

use lowent_arith::{AdaptiveProbability, Encoder, Probability};
use lowent_testkit::hex;

/// The stream for 200 bits, set at the squares.
fn squares(mut write: impl FnMut(&mut Encoder, bool)) -> String {
    let mut encoder = Encoder::new();
    (0..200u32).for_each(|index| write(&mut encoder, index.isqrt().pow(2) == index));
    hex(&encoder.finish())
}

#[test]
fn fixed_probabilities() {
    for (total, golden) in [
        (3, "ec8e0f39ef2b037c7e6df23c8f44b8e1b6"),
        (
            1_000_000_000,
            "ffffffffffffffffffffff5bfffffa7bffffdc71ffff345ffffbbac1ffe9fd6fff91b651\
            fde2a5fff5c846d3cf3d483319a1d947c8a167c0a1",
        ),
    ] {
        let probability = Probability::from_ratio(1, total).unwrap();
        assert_eq!(squares(|encoder, bit| encoder.write_bit(bit, probability)), golden);
    }
}

#[test]
fn adaptive_probabilities() {
    let forgetful = AdaptiveProbability::with_window(16).unwrap();
    for (mut model, golden) in [
        (AdaptiveProbability::new(), "a324f2945c71de7b4a20fe"),
        (forgetful, "a324ed7a7be396044d28ff"),
    ] {
        assert_eq!(squares(|encoder, bit| encoder.write_adaptive(bit, &mut model)), golden);
    }
}

#[test]
fn fields() {
    let mut encoder = Encoder::new();
    for width in [1, 5, 17, 64] {
        encoder.write_bits(0x0123_4567_89ab_cdef, width);
    }
    assert_eq!(hex(&encoder.finish()), "bf9bde024689e6f7123386");
}
