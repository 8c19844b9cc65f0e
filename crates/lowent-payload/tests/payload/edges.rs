//! Inputs that are known to break coders of this kind.

use lowent_payload::models::{Shape, decode_ints, encode_ints};
use lowent_testkit::{FIELD_TOPS, edge_values};

#[test]
fn edge_values_come_back_in_every_shape() {
    let widened =
        edge_values().into_iter().map(|(_, values)| values.into_iter().map(u64::from).collect());
    let tops = FIELD_TOPS.iter().map(|&top| top as u64).chain([1 << 32]).collect();
    let extremes = vec![0, i64::MIN as u64, 5, i64::MAX as u64, i64::MIN as u64, u64::MAX];
    for values in widened.chain([tops, extremes]).collect::<Vec<Vec<u64>>>() {
        for shape in [Shape::Plain, Shape::Pairs, Shape::Signed] {
            let (mut payload, mut decoded) = (Vec::new(), vec![7; values.len()]);
            encode_ints(&values, shape, &mut payload);
            decode_ints(&payload, shape, &mut decoded).unwrap();
            assert!(decoded == values);
        }
    }
}
