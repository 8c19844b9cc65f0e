//! Stored bytes. They must never change.

use lowent_arith::internal::{Shape, decode_ints, encode_ints};
use lowent_arith::{AdaptiveProbability, Encoder, Probability};
use lowent_testkit::{hex, unhex};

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

#[test]
fn integers() {
    let mut values = vec![0, 1, 2, 3, 7, 40, 40, 40, 1 << 20, u64::MAX, 0];
    values.extend((0..600).map(|index| u64::from(index % 100 == 0)));
    let cases = [
        (Shape::Plain, "051185f27cd4f4cc776c207e07163c4cfffffff88c1babeb2e8e6fc30f2e25"),
        (Shape::Pairs, "0198d1b403f9f9539c62cd4ea7109c0147fffffff5a1dcf9e54058f84af456bdb8931fde"),
        (Shape::Signed, "05175b9470fb0e811ebb47366b97c5d3000000004b21a2a9a4999f87d4e16865"),
    ];
    for (shape, golden) in cases {
        let (mut payload, mut decoded) = (Vec::new(), vec![0; values.len()]);
        encode_ints(&values, shape, &mut payload);
        assert_eq!(hex(&payload), golden);
        decode_ints(&unhex(golden), shape, &mut decoded).unwrap();
        assert_eq!(decoded, values);
    }
}
