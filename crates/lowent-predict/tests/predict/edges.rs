//! Parameters at and past the ends of their range.

use lowent_predict::{Blend, Decimals, Differences, Linear, Neighbours};

#[test]
fn bad_parameters_are_refused() {
    assert!(Differences::new(&[1, 0]).is_err() && Neighbours::new(Blend::Mean, 0, 5).is_err());
    assert!(Linear::new(1, &[], &[]).is_err() && Linear::new(1, &[], &[1]).is_err());
    assert!(Linear::new(1, &[2, 3], &[1]).is_err() && Linear::new(0, &[2], &[1]).is_err());
    assert!(Linear::fit(&[1u8], 1, &[2], 0).is_err() && Decimals::new(23).is_err());
    assert_eq!(Linear::fit(&[7u8; 3], 1, &[9], 2).unwrap().weights(), [0, 0]);
}
