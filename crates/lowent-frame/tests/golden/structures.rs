//! Fresh frames of the data that calls for the methods of version 3.

use crate::differential::Sample;
use crate::library::numbers;
use lowent_frame::Options;
use lowent_testkit::Source;

/// Frames of arrays with about `side` rows and columns, at the default level and at a slow one.
pub(crate) fn samples(source: &mut Source, side: usize, version: u8) -> Vec<Sample> {
    let [height, width] = [(); 2].map(|()| side + source.below(side as u64 / 2) as usize);
    let n = height * width;
    let phrases = Vec::from_iter((0..6).map(|len| source.bytes(20 + 9 * len)));
    let repeats = Vec::from_iter(
        (0..n).flat_map(|_| &phrases[source.below(6) as usize]).take(4 * n).copied(),
    );

    let ancestors = [(); 4].map(|()| source.symbols(&[0.6, 0.4], 4 * width));
    let mut like_rows = Vec::new();
    for _ in 0..height {
        let ancestor = &ancestors[source.below(4) as usize];
        like_rows.extend(ancestor.iter().map(|&bit| bit ^ u8::from(source.below(25) == 0)));
    }
    let mut state = 0;
    let states = Vec::from_iter((0..n).map(|_| {
        state = (7 * state + 3 + source.below(2) as u8) % 23;
        state
    }));
    // The noise is loud in some columns only.
    let noise = |at: usize| {
        let reach = 1 << (at % width * 5 % 11);
        source.below(2 * reach) as i16 - source.below(2 * reach) as i16
    };
    let uneven = Vec::from_iter((0..n).map(noise));

    let mut time = 1 << 40;
    let ids = Vec::from_iter((0..n).map(|_| {
        time += 1 + source.below(49);
        time << 22 | source.run(0.3)
    }));
    let mut stepped =
        Vec::from_iter(ids.iter().map(|id| (id >> 22 & 0xf_ffff) as f64 * 0.0017 + 3.25));
    stepped[n / 2] = std::f64::consts::PI;
    let narrow = Vec::from_iter(stepped.iter().map(|&value| value as f32));

    let mask_len = n.min(4000);
    let starts = Vec::from_iter((0..70).map(|_| source.below(mask_len as u64) as usize));
    let masks =
        Vec::from_iter((0..mask_len).flat_map(|at| starts.iter().map(move |&start| at > start)));
    let colours = source.bytes(3 * 9);
    let drawing =
        Vec::from_iter((0..n).flat_map(|_| &colours[3 * source.below(9) as usize..][..3]).copied());

    let mut samples = Vec::new();
    for level in [3, 6] {
        let options = Options::new().format_version(version).level(level);
        macro_rules! add {
            ($values:ident, $shape:expr, $number:expr) => {
                let frame = options.compress_array(&$values, &$shape).unwrap();
                samples.push((frame, numbers($values.iter().copied().map($number))));
            };
        }
        add!(repeats, [4 * n], i128::from);
        add!(like_rows, [height, 4 * width], i128::from);
        add!(states, [n], i128::from);
        add!(uneven, [height, width], i128::from);
        add!(ids, [n], i128::from);
        add!(stepped, [n], f64::to_bits);
        add!(narrow, [n], f32::to_bits);
        add!(masks, [mask_len, starts.len()], i128::from);
        add!(drawing, [height, width, 3], i128::from);
    }
    samples
}
