//! Data on which a wrong choice of method costs many times the size, and the levels.

use crate::samples::{assert_below, size_at};
use lowent_frame::{ArrayInfo, ErrorKind, Options, Profile, inspect};
use lowent_testkit::{Source, entropy_bytes};

fn mask(seed: u64, density: f64, len: usize) -> Vec<bool> {
    Source::new(seed).bitmap(density, len).into_iter().collect()
}

#[test]
fn a_mask_that_repeats_along_an_axis_costs_about_one_slice() {
    for (seed, density) in (0..).zip([0.1, 0.1, 0.01, 0.5, 0.95]) {
        let slice = mask(seed, density, 10_000);
        let most = 1.3 * size_at(3, &slice, &[10_000]) as f64 + 100.0;
        assert_below(most, &slice.repeat(100), &[100, 100, 100]);
        let bytes = Vec::from_iter(slice.iter().map(|&bit| 255 * u8::from(bit)));
        assert_below(most, &bytes.repeat(100), &[100, 100, 100]);
    }
}

#[test]
fn a_mask_that_repeats_by_rows_costs_about_one_row_for_every_seed() {
    for seed in 0..12 {
        assert_below(250.0, &mask(seed, 0.3, 1000).repeat(1000), &[1000, 1000]);
        assert_below(110.0, &mask(seed, 0.5, 300).repeat(300), &[300, 300]);
    }
    for side in [1000, 999, 64] {
        let board = Vec::from_iter((0..side * side).map(|at| (at / side + at % side) % 2 == 0));
        assert_below(800.0, &board, &[side, side]);
    }
}

#[test]
fn narrow_clusters_far_apart_come_near_their_entropy_for_every_seed() {
    for (seed, clusters) in (0..12).zip([2, 2, 3, 4].into_iter().cycle()) {
        let (mut source, width) = (Source::new(seed), [40, 300, 9][seed as usize % 3]);
        let mut draw = |_| {
            (1000 + 15_000 * source.below(clusters) + source.below(width) + source.below(width))
                as u16
        };
        let values = Vec::from_iter((0..1 << 19).map(&mut draw));
        assert_below(1.03 * entropy_bytes(&values), &values, &[values.len()]);
    }
}

#[test]
fn wide_noise_of_both_signs_is_not_predicted_for_any_seed() {
    for seed in 0..24 {
        let mut source = Source::new(seed);
        let mut draw = |_| ((0..4).map(|_| source.below(64) as i32).sum::<i32>() - 126) as i8;
        let values = Vec::from_iter((0..100_000).map(&mut draw));
        assert_below(1.03 * entropy_bytes(&values), &values, &[values.len()]);
    }
}

#[test]
fn masks_on_the_last_axis_cost_by_their_edges() {
    for count in [5, 20, 64, 80, 300] {
        let mut source = Source::new(1);
        let discs = Vec::from_iter(
            (0..count).map(|_| [300, 400, 60].map(|bound| source.below(bound) as usize)),
        );
        let is_inside = |at: usize, [y, x, radius]: [usize; 3]| {
            (at / 400).abs_diff(y).pow(2) + (at % 400).abs_diff(x).pow(2) < (40 + radius).pow(2)
        };

        let last = Vec::from_iter(
            (0..120_000).flat_map(|at| discs.iter().map(move |&disc| is_inside(at, disc))),
        );
        // A disc has up to 400 edges, and this is a byte for each.
        assert_below(380.0 * count as f64, &last, &[300, 400, count]);
    }
}

#[test]
fn a_mosaic_is_no_larger_with_its_shape_than_without() {
    for gains in [&[0.5, 1.0, 1.0, 0.7][..], &[0.5, 1.0, 0.8, 0.9, 0.6, 1.0, 0.7, 0.4, 0.55]] {
        let (period, mut source) = (gains.len().isqrt(), Source::new(1));
        let pixel = |at: usize| {
            let (y, x) = (at / 512, at % 512);
            let scene = 2000.0 + 900.0 * libm::sin(x as f64 / 40.0) * libm::cos(y as f64 / 31.0);
            (scene * gains[y % period * period + x % period] + 8.0 * source.unit()) as u16
        };
        let values = Vec::from_iter((0..512 * 512).map(pixel));
        assert_below(1.002 * size_at(3, &values, &[512 * 512]) as f64, &values, &[512, 512]);
    }
}

#[test]
fn the_length_of_a_header_does_not_decide() {
    let mut source = Source::new(1);
    let minutes = (0..150_000).map(|at| 22_600_000 + 3 * at / 2 + source.below(120));
    let times = Vec::from_iter(minutes.flat_map(|minute| (minute * 60_000_000_000).to_le_bytes()));
    let size =
        |len| Options::new().compress_bytes(&[&b"header: "[..len], &times].concat()).unwrap().len();
    let sizes = Vec::from_iter((0..=8).map(size));
    assert!(sizes.iter().all(|&size| size.abs_diff(sizes[0]) < sizes[0] / 50), "{sizes:?}");
}

#[test]
fn the_best_level_finds_packed_bits_behind_a_header() {
    let mut source = Source::new(1);
    let runs =
        (0..3000).flat_map(|run| vec![run % 2 == 0; 1 + source.below([400, 20][run % 2]) as usize]);
    let bits = Vec::from_iter(runs);
    let bytes = Vec::from_iter(
        bits.chunks(8).map(|bits| bits.iter().rfold(0, |byte, &bit| byte << 1 | u8::from(bit))),
    );
    let file = [ArrayInfo::new::<u8>(&[bytes.len()]).npy_header().0, bytes.clone()].concat();
    let best = Options::new().level(9).compress_bytes(&file).unwrap();
    assert!(best.len() < Options::new().compress_bytes(&bytes).unwrap().len() + 140);
}

#[test]
fn the_best_level_cuts_a_block_whose_parts_are_unlike() {
    let mut source = Source::new(1);
    let mut value = |at: u64| match at / 4000 % 3 {
        0 => source.below(4000) as f64 / 1000.0,
        1 => 1e6 * source.below(9) as f64,
        _ => f64::from((source.below(50) as f32).sqrt()),
    };
    let values = Vec::from_iter((0..32_000).map(&mut value));
    let apart: usize = values.chunks(4000).map(|part| size_at(9, part, &[4000])).sum();
    assert!(size_at(9, &values, &[32_000]) <= apart);

    let bytes: &[u8] = bytemuck::cast_slice(&values);
    let file = [&ArrayInfo::new::<f64>(&[32_000]).npy_header().0, bytes].concat();
    let packed = Options::new().level(9).compress_bytes(&file).unwrap();
    assert_eq!(inspect(&packed[..]).unwrap()[0].blocks.len(), 8);
    assert!(Options::new().decompress_bytes(&packed).unwrap() == file);
}

#[test]
fn a_short_last_axis_is_not_taken_for_channels() {
    for width in [16, 63, 64, 65] {
        let mut source = Source::new(1);
        let voxel = |at: usize| (at % width + at / width % 64 + source.below(5) as usize) as u8;
        let values = Vec::from_iter((0..16 * 64 * width).map(voxel));
        let (_, bids) = lowent_payload::explain(|| size_at(3, &values, &[16, 64, width]));
        assert!(!bids.contains("channels"), "{bids}");
    }
}

#[test]
fn the_named_levels_differ_and_none_is_much_larger_than_the_one_below() {
    let mut source = Source::new(1);
    let mut pixel = |at: u32| {
        (f64::from(at % 256 * (at / 256) / 40) + 20.0 * source.unit() * source.unit()) as u16
    };
    let values = Vec::from_iter((0..256 * 256).map(&mut pixel));

    let sizes = Vec::from_iter(Options::LEVELS.map(|level| size_at(level, &values, &[256, 256])));
    assert!(sizes.is_sorted_by(|lower, higher| *higher <= lower + lower / 30), "{sizes:?}");
    assert!(
        [0, 2, 5, 8].map(|at| sizes[at]).is_sorted_by(|lower, higher| higher < lower),
        "{sizes:?}"
    );
}

#[test]
fn the_later_of_profile_and_level_counts_and_a_bad_level_is_named() {
    let values = Source::new(1).geometric(0.3, 5000);
    let packed = |options: Options| options.compress_ints(&values);
    assert_eq!(
        packed(Options::new().level(1).profile(Profile::Best)).unwrap(),
        packed(Options::new().level(9)).unwrap()
    );
    assert_eq!(
        packed(Options::new().profile(Profile::Best).level(3)).unwrap(),
        packed(Options::new()).unwrap()
    );
    for level in [0, 10, 255] {
        let error = packed(Options::new().level(level)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidOptions);
        assert_eq!(error.to_string(), format!("there is no level {level}; the levels are 1 to 9"));
    }
}

#[test]
fn decimals_that_seldom_change_shrink_at_every_level_whatever_lies_among_them() {
    let mut source = Source::new(1);
    let levels = Vec::from_iter((0..1000).map(|_| source.below(10_000) as f64 / 100.0));
    let mut values = Vec::from_iter(
        (0..50_000).map(|at| if source.below(12) == 0 { f64::NAN } else { levels[at / 50] }),
    );
    for rare in [f64::NAN, f64::INFINITY] {
        values[777] = rare;
        for level in [1, 3, 6] {
            let packed = Options::new().level(level).compress_array(&values, &[50_000]).unwrap();
            assert!(packed.len() < 6000, "{} bytes at level {level} with {rare}", packed.len());
        }
    }
}

#[test]
fn noise_of_both_signs_is_spared_most_of_its_exponents() {
    let mut source = Source::new(1);
    let values = Vec::from_iter((0..50_000).map(|_| 1.7 * (source.unit() - source.unit())));
    for level in [3, 6] {
        assert!(size_at(level, &values, &[50_000]) < 50_000 * 57 / 8, "level {level}");
    }
}
