//! Residuals that never change, each worked out from its predictor's definition.

use lowent_predict::{Blend, Differences, Linear, Neighbours, Predictor};
use lowent_testkit::on_every_isa;

/// Two rows of three.
const VALUES: [u16; 6] = [10, 12, 15, 11, 14, 20];

#[track_caller]
fn pinned(predictor: impl Predictor, golden: [i16; 6]) {
    on_every_isa(|| {
        let mut residuals = golden.map(i16::cast_unsigned);
        assert_eq!(predictor.residuals(&VALUES), residuals);
        predictor.restore(&mut residuals);
        assert_eq!(residuals, VALUES);
    });
}

#[test]
fn residuals_of_each_predictor() {
    pinned(Differences::new(&[1, 3]).unwrap(), [10, 2, 3, -14, 1, 3]);
    pinned(Neighbours::new(Blend::Mean, 1, 3).unwrap(), [10, 2, 3, -4, 3, 6]);
    pinned(Neighbours::new(Blend::Median, 1, 3).unwrap(), [10, 2, 3, -4, 2, 5]);
    // The last value, and half of the step that led to it.
    pinned(Linear::new(1, &[2], &[-2048]).unwrap(), [10, 2, 2, -6, 5, 4]);
}
