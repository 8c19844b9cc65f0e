//! Inputs that are known to break coders of this kind.

use lowent_fits_rice::FitsRice;
use lowent_testkit::{edge_values, on_every_isa};

fn round_trip(pixels: &[i32]) -> usize {
    let coder = FitsRice::default();
    let stream = on_every_isa(|| {
        let (mut stream, mut decoded) = (Vec::new(), vec![7; pixels.len()]);
        coder.encode(pixels, &mut stream).unwrap();
        assert!(coder.decode(&stream, &mut decoded) == Ok(stream.len()) && decoded == pixels);
        stream
    });
    assert!(stream.len() <= coder.max_encoded_len::<i32>(pixels.len()));
    stream.len()
}

#[test]
fn edge_values_come_back_within_the_bound() {
    for (name, values) in edge_values() {
        let size = round_trip(&Vec::from_iter(values.into_iter().map(u32::cast_signed)));
        match name {
            // The first pixel, and five bits a block.
            "one zero" | "zeros" | "ones" => assert!(size <= 24, "{name}: {size}"),
            "outlier" => assert!(size < 200, "{size}"),
            _ => {}
        }
    }
}

#[test]
fn large_equal_differences_do_not_wrap_the_cost() {
    // A step of 2^19 is coded as 2^20.
    let ramp: Vec<i32> = (0..4096).map(|index| index << 19).collect();
    assert_eq!(round_trip(&ramp) * 8 / 4096, 22);
}
