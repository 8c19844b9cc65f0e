//! Stored bytes. They must never change.

use lowent_payload::models::{Shape, decode_ints, encode_ints};
use lowent_testkit::{hex, unhex};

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
