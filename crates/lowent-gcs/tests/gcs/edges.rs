//! Inputs that are known to break coders of this kind.

use lowent_gcs::Gcs;

#[test]
fn a_count_that_the_bytes_cannot_hold_is_refused() {
    let gcs = Gcs::bip158_basic(&[0; 32]);
    let huge = [&[0xff][..], &(1u64 << 60).to_le_bytes(), &[0; 11]].concat();
    let largest = [&[0xfe][..], &u32::MAX.to_le_bytes(), &[0; 15]].concat();
    assert!(gcs.parse(&huge).is_err() && gcs.parse(&largest).is_err());
}

#[test]
fn parameters_at_their_edge_find_every_item() {
    for (p, m) in [(0, 1), (0, 2), (1, 3), (63, 1), (31, u32::MAX), (63, u32::MAX)] {
        let (gcs, mut bytes) = (Gcs::new(p, m, [1; 16]).unwrap(), Vec::new());
        let items = || (0..300u16).map(u16::to_le_bytes);
        gcs.encode(items(), &mut bytes).unwrap();
        assert_eq!(gcs.parse(&bytes).unwrap().matches_all(items()), Ok(true), "{gcs:?}");
    }
}
