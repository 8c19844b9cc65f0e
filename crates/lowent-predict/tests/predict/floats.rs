//! Floats as integers.

use lowent_predict::{Decimals, order_floats};
use lowent_testkit::Source;

#[test]
fn ordering_floats_follows_their_total_order_and_undoes_itself() {
    let mut source = Source::new(1);
    let mut floats =
        Vec::from_iter((0..1000).map(|_| f64::from_bits(source.word())).chain([0.0, -0.0]));
    floats.sort_by(f64::total_cmp);
    let mut bits = Vec::from_iter(floats.iter().map(|float| float.to_bits()));
    order_floats(&mut bits, 0);
    assert!(bits.is_sorted_by_key(|word| word.cast_signed()));
    order_floats(&mut bits, 0);
    assert!(bits.iter().zip(floats).all(|(&word, float)| word == float.to_bits()));
}

#[test]
fn decimals_are_what_parsing_their_text_gives() {
    let mut source = Source::new(1);
    for places in 0..=9 {
        let (decimals, number) =
            (Decimals::new(places).unwrap(), source.below(2_000_000) as i64 - 1_000_000);
        let text = format!("{number}e-{places}");
        let (double, single) = (text.parse::<f64>().unwrap(), text.parse::<f32>().unwrap());
        assert_eq!([decimals.to_integer(double), decimals.to_integer(single)], [Some(number); 2]);
        assert_eq!((decimals.to_float(number), decimals.to_float(number)), (double, single));
        for misfit in [-0.0, f64::NAN, f64::INFINITY, 1e300, 5e-324] {
            assert_eq!(decimals.to_integer(misfit), None);
        }
    }
}
