//! Fresh frames of the data that calls for arrays, predictors, channels, and the methods for floats and labels.

use crate::differential::Sample;
use crate::library::numbers;
use lowent_frame::{Options, Profile};
use lowent_testkit::Source;

/// Frames under both profiles, of fields with about `side` rows and columns.
pub(crate) fn samples(source: &mut Source, side: usize, version: u8) -> Vec<Sample> {
    let [height, width] = [(); 2].map(|()| side + source.below(side as u64 / 2) as usize);
    let n = height * width;
    let grid = || (0..n).map(|i| ((i % width) as f64, (i / width) as f64));
    let (a, b) = (0.05 + source.unit() / 8.0, 0.05 + source.unit() / 8.0);
    let smooth: Vec<f64> = grid().map(|(x, y)| libm::sin(a * x + 1.0) * libm::cos(b * y)).collect();
    let regions = regions(source, width, height);

    let field: Vec<i32> = smooth.iter().map(|z| (z * 1e6) as i32).collect();
    let noisy: Vec<u8> =
        smooth.iter().map(|z| (120.0 + z * 90.0 + source.unit() * 12.0) as u8).collect();
    let shade = |(&region, z): (&u16, &f64)| (f64::from(region) + z * 40.0) as i16;
    let edges: Vec<i16> = regions.iter().zip(&smooth).map(shade).collect();
    let mut channels = Vec::new();
    for z in &smooth {
        let shared = z * 3000.0 + source.unit() * 500.0;
        channels.extend([shared, 0.7 * shared + 900.0, -1.3 * shared].map(|value| value as i16));
    }
    let grey_rgba: Vec<u8> = noisy.iter().flat_map(|&grey| [grey, grey, grey, 255]).collect();
    let mask: Vec<bool> = regions.iter().map(|region| region % 2 == 1).collect();
    let decimals: Vec<f64> =
        smooth.iter().map(|z| (z * 5000.0 + source.unit() * 50.0).round() / 100.0).collect();
    let floats: Vec<f32> = smooth.iter().map(|&z| z as f32).collect();
    let widened: Vec<f64> = floats.iter().copied().map(f64::from).collect();
    // The columns are a clock, a category, a measurement and a constant.
    let mut table = Vec::new();
    for (row, &measured) in (0..).zip(&field) {
        table.extend([1_700_000_000 + 60 * row, 1000 * source.below(3) as i32, measured, -7]);
    }
    let elements: Vec<u8> = field.iter().flat_map(|value| value.to_le_bytes()).collect();
    let npy = [npy_header("<i4", height, width), elements].concat();
    let mut runs = Vec::new();
    while runs.len() < 8 * n {
        let bit = runs.last() != Some(&1);
        runs.extend(vec![u8::from(bit); 9 + source.below(200) as usize]);
    }
    let lowest_first: Vec<u8> =
        runs.chunks(8).map(|bits| bits.iter().rfold(0, |byte, bit| byte << 1 | bit)).collect();

    let mut samples = Vec::new();
    for profile in [Profile::Fast, Profile::Best] {
        let options = || Options::new().format_version(version).profile(profile);
        macro_rules! add {
            ($values:ident, $shape:expr, $number:expr) => {
                let frame = options().compress_array(&$values, &$shape).unwrap();
                samples.push((frame, numbers($values.iter().copied().map($number))));
            };
        }
        add!(field, [height, width], i128::from);
        add!(noisy, [height, width], i128::from);
        add!(edges, [height, width], i128::from);
        add!(channels, [height, width, 3], i128::from);
        add!(grey_rgba, [height, width, 4], i128::from);
        add!(regions, [height, width], i128::from);
        add!(mask, [height, width], i128::from);
        add!(decimals, [height, width], f64::to_bits);
        add!(floats, [height, width], f32::to_bits);
        add!(widened, [height, width], f64::to_bits);
        add!(table, [n, 4], i128::from);
        for bytes in [&npy, &lowest_first] {
            samples.push((options().compress_bytes(bytes).unwrap(), numbers(bytes.clone())));
        }
    }
    samples
}

/// An image in which each pixel has the label of the nearest of a few points.
fn regions(source: &mut Source, width: usize, height: usize) -> Vec<u16> {
    let points: Vec<[usize; 3]> = (0..4 + source.below(30))
        .map(|_| [width, height, 3000].map(|bound| source.below(bound as u64) as usize))
        .collect();
    let label = |i: usize| {
        let distance = |[x, y, _]: &&[usize; 3]| {
            (i % width).abs_diff(*x).pow(2) + (i / width).abs_diff(*y).pow(2)
        };
        points.iter().min_by_key(distance).unwrap()[2] as u16
    };
    (0..width * height).map(label).collect()
}

fn npy_header(name: &str, height: usize, width: usize) -> Vec<u8> {
    let text =
        format!("{{'descr': '{name}', 'fortran_order': False, 'shape': ({height}, {width}), }}");
    [b"\x93NUMPY\x01\x00\x76\x00", format!("{text:117}\n").as_bytes()].concat()
}
