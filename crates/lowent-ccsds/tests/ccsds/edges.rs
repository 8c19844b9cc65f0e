//! Inputs that are known to break coders of this kind.

use lowent_ccsds::{Ccsds, Flags};
use lowent_testkit::{edge_values, on_every_isa};

fn round_trip(flags: Flags, samples: &[u32]) -> usize {
    let coder = Ccsds::new(32, 16, 128, flags).unwrap();
    let stream = on_every_isa(|| {
        let (mut stream, mut decoded) = (Vec::new(), vec![7; samples.len()]);
        coder.encode(samples, &mut stream).unwrap();
        assert!(coder.decode(&stream, &mut decoded).is_ok() && decoded == samples);
        stream
    });
    assert!(stream.len() <= coder.max_encoded_len(samples.len()));
    stream.len()
}

#[test]
fn edge_values_come_back_within_the_bound() {
    for (name, samples) in edge_values() {
        round_trip(Flags::NONE, &samples);
        let size = round_trip(Flags::PREPROCESS, &samples);
        match name {
            "one zero" | "zeros" | "ones" => assert!(size <= 8, "{name}: {size}"),
            "outlier" => assert!(size < 200, "{size}"),
            _ => {}
        }
    }
}

#[test]
fn large_equal_values_do_not_wrap_the_cost() {
    assert_eq!(round_trip(Flags::NONE, &[1 << 20; 4096]) * 8 / 4096, 22);
}

#[test]
fn a_count_that_the_stream_cannot_hold_is_refused() {
    let coder = Ccsds::new(8, 8, 1, Flags::NONE).unwrap();
    assert!(coder.interval_offsets(&[0xff; 20], usize::MAX / 16).is_err());
}
