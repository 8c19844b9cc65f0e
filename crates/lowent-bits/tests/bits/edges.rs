//! Inputs that are known to break coders of this kind.

use lowent_bits::{from_gaps, from_runs, to_gaps, to_runs};
use lowent_testkit::{edge_bits, on_every_isa};

#[test]
fn edge_bits_come_back_from_their_gaps_and_runs() {
    for (name, bits) in edge_bits() {
        let (gaps, runs) = on_every_isa(|| (to_gaps(&bits, true), to_runs(&bits)));
        assert!(from_gaps(&gaps, true, bits.len()).unwrap() == bits, "{name}");
        assert!(from_runs(&runs, bits.len()).unwrap() == bits, "{name}");
    }
}

#[test]
fn a_run_of_two_to_the_32_does_not_wrap_into_a_short_length() {
    assert!(from_runs(&[1 << 32, 10], 10).is_err());
    assert!(from_gaps(&[1 << 32], true, 10).is_err());
}
