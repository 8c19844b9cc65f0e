//! Inputs that are known to break coders of this kind.

use lowent_golomb::{AdaptiveGolomb, Golomb};
use lowent_testkit::{edge_values, on_every_isa};

#[test]
fn edge_values_come_back_from_the_split_layout_and_the_adaptive_code() {
    for (name, values) in edge_values().into_iter().chain([("nothing", vec![])]) {
        let code = Golomb::fit(&values);
        on_every_isa(|| {
            let (mut split, mut adaptive) = (Vec::new(), Vec::new());
            code.encode_split(&values, &mut split);
            AdaptiveGolomb::encode(&values, &mut adaptive);
            let [mut first, mut second] = [(); 2].map(|()| vec![7; values.len()]);
            assert_eq!(code.decode_split(&split, &mut first), Ok(split.len()), "{name}");
            assert_eq!(
                AdaptiveGolomb::decode(&adaptive, &mut second),
                Ok(adaptive.len()),
                "{name}"
            );
            assert!(first == values && second == values, "{name}");
            (split, adaptive)
        });
    }
}

#[test]
fn an_outlier_with_any_bit_set_escapes_from_short_lanes() {
    let code = Golomb::new(5).unwrap();
    for bit in 9..64 {
        let mut wide = [3u64; 64];
        wide[bit] = 1 << bit;
        let narrow = wide.map(|value| u32::try_from(value).unwrap_or(u32::MAX));
        on_every_isa(|| {
            let (mut first, mut second) = (Vec::new(), Vec::new());
            code.encode_split(&wide, &mut first);
            code.encode_split(&narrow, &mut second);
            let mut decoded = ([0; 64], [0; 64]);
            code.decode_split(&first, &mut decoded.0).unwrap();
            code.decode_split(&second, &mut decoded.1).unwrap();
            assert_eq!(decoded, (wide, narrow));
        });
    }
}
