//! Integers of any law come near their entropy, whatever their width, seed or row length.

use lowent_frame::{Codec, Int, Options, Profile, inspect};
use lowent_testkit::{Law, Source, entropy_bytes, on_every_isa};

/// The size of the frame of `values`, once it has been seen to decode.
#[track_caller]
fn size_with<T: Int + PartialEq>(options: Options, values: impl IntoIterator<Item = T>) -> f64 {
    let values = Vec::from_iter(values);
    let packed = options.compress_ints(&values).unwrap();
    assert!(options.decompress_ints::<T>(&packed).unwrap() == values);
    packed.len() as f64
}

#[track_caller]
fn size<T: Int + PartialEq>(values: impl IntoIterator<Item = T>) -> f64 {
    size_with(Options::new(), values)
}

/// A walk from `start` in steps of up to `reach` either way.
fn walk(source: &mut Source, start: i64, reach: u64, len: usize) -> Vec<i64> {
    let step = |at: &i64| Some(at + source.below(2 * reach + 1) as i64 - reach as i64);
    std::iter::successors(Some(start), step).take(len).collect()
}

#[test]
fn every_law_comes_near_its_entropy_with_and_without_no_data() {
    for (seed, law) in (0..).zip(Law::all()) {
        for law in [law.with_no_data(u64::MAX, 0.2), law.with_no_data(55_555, 0.02), law] {
            let values = law.draw(&mut Source::new(seed), 1 << 18);
            let ratio = size(values.iter().map(|&value| value as u32)) / entropy_bytes(&values);
            assert!(ratio <= 1.04, "{ratio} for {}", law.name);
        }
    }
}

#[test]
fn the_bytes_are_the_same_on_every_instruction_set() {
    for law in Law::all() {
        let values = law.with_no_data(1 << 40, 0.1).draw(&mut Source::new(1), 20_000);
        let packed = on_every_isa(|| Options::new().compress_ints(&values).unwrap());
        assert!(on_every_isa(|| Options::new().decompress_ints::<u64>(&packed).unwrap()) == values);
    }
}

#[test]
fn the_size_does_not_depend_on_the_row_length() {
    for row_len in [1000, 1023, 1024, 1025, 2048, 4096] {
        let source = &mut Source::new(1);
        let row = |_| [vec![0; 16], walk(source, 20_000, 3, row_len - 16)].concat();
        let values = Vec::from_iter((0..(1 << 19) / row_len).flat_map(row));
        let bits = 8.0 * size(values.iter().map(|&value| value as u16)) / values.len() as f64;
        // Seven equal steps take 2.81 bits.
        assert!(bits < 2.92, "{bits} in rows of {row_len}");
    }
}

#[test]
fn the_size_of_sparse_values_does_not_depend_on_the_seed() {
    for seed in 0..12 {
        let mut source = Source::new(seed);
        let draw = |_| if source.below(100) == 0 { 1 + source.run(0.3) as u16 } else { 0 };
        let values = Vec::from_iter((0..1 << 20).map(draw));
        let ratio = size(values.iter().copied()) / entropy_bytes(&values);
        assert!(ratio < 1.03, "{ratio} for seed {seed}");
    }
}

#[track_caller]
fn assert_alike(sizes: &[f64]) {
    assert!(sizes.iter().all(|size| (size / sizes[0] - 1.0).abs() < 0.001), "{sizes:?}");
}

#[test]
fn the_size_does_not_depend_on_the_width() {
    let values = Law::uniform(3).draw(&mut Source::new(1), 1_000_000);
    let values = || values.iter().map(|&value| value as u8);
    let sizes = [
        size(values()),
        size(values().map(u16::from)),
        size(values().map(i32::from)),
        size(values().map(u64::from)),
    ];
    assert_alike(&sizes);
    assert!(sizes[0] < 1.015 * entropy_bytes(&Vec::from_iter(values())));
}

#[test]
fn a_common_factor_is_found_where_differences_wrap() {
    let levels = walk(&mut Source::new(1), 128, 3, 200_000);
    let levels = || levels.iter().map(|&level| level as u8);
    assert_alike(&[
        size(levels()),
        size(levels().map(|level| 257 * u16::from(level))),
        size(levels().map(|level| 257 * u32::from(level))),
        size(levels().map(|level| 100 * i16::from(level as i8))),
    ]);
}

fn nanosecond_times() -> Vec<i64> {
    let waits = Source::new(1).geometric(0.01, 200_000);
    let add =
        |time: &mut i64, wait: u64| Some(std::mem::replace(time, *time + 1_000_000 * wait as i64));
    waits.into_iter().scan(1_700_000_000_000_000_000, add).collect()
}

#[test]
fn a_misfit_costs_a_few_bytes_wherever_it_is() {
    let times = nanosecond_times();
    let without = size(times.clone());
    for (at, misfit) in
        [(0, times[0] + 1), (77_777, times[77_777] + 1), (199_999, 0), (5, i64::MIN)]
    {
        let mut times = times.clone();
        times[at] = misfit;
        let more = size(times) - without;
        assert!(more < 40.0, "{more} more for {misfit} at {at}");
    }
}

#[test]
fn a_value_that_the_sample_misses_costs_a_few_bytes() {
    for law in
        [Law::poisson(1.5), Law::gaussian(3.0), Law::categories(6, 9000), Law::categories(40, 1)]
    {
        let mut values = law.draw(&mut Source::new(1), 200_000);
        let without = size(values.clone());
        for stray in [230, 60_000, u64::MAX / 3] {
            values[77_777] = stray;
            let ratio = size(values.clone()) / without;
            assert!(ratio < 1.005, "{ratio} for {stray} in {}", law.name);
        }
    }
}

#[test]
fn no_data_costs_its_mask() {
    let source = &mut Source::new(1);
    let values = Vec::from_iter(walk(source, 5000, 3, 200_000).iter().map(|&value| value as i32));
    let (walk_size, mask) = (size(values.clone()), source.bitmap(0.05, values.len()));
    let mask_size = Options::new().compress_bits(&mask).unwrap().len() as f64;
    for mark in [i32::MIN, i32::MAX, -9999, 0] {
        let marked = values
            .iter()
            .zip(mask.iter().by_vals())
            .map(|(&value, is_marked)| if is_marked { mark } else { value });
        let ratio = size(marked) / (walk_size + mask_size);
        assert!(ratio < 1.01, "{ratio} for {mark}");
    }
}

#[test]
fn a_common_factor_survives_no_data_and_misfits_together() {
    let (mut times, mask) = (nanosecond_times(), Source::new(2).bitmap(0.05, 200_000));
    let apart = size(times.clone()) + Options::new().compress_bits(&mask).unwrap().len() as f64;
    mask.iter_ones().for_each(|at| times[at] = i64::MIN);
    times.iter_mut().step_by(20_000).for_each(|time| *time |= 1);
    assert!(size(times) < apart);
}

#[test]
fn a_palette_keeps_the_order_of_many_levels() {
    for (reach, levels) in [(2, 200), (40, 5000), (400, 60_000)] {
        let source = &mut Source::new(1);
        let steps = walk(source, 0, reach, 1 << 18);
        let indices =
            || steps.iter().map(|at| (at.rem_euclid(2 * levels) - levels).unsigned_abs() as u32);
        let as_floats = indices().map(|index| (index as f32 * 0.37 + 3.0).to_bits());
        let palette_size = levels as f64;
        assert!(size(as_floats) < 1.01 * size(indices()) + palette_size, "for {levels} levels");
    }
}

#[test]
fn the_default_stays_near_the_best_profile() {
    for seed in 0..60 {
        let source = &mut Source::new(seed);
        let (laws, len) = (Law::all(), 20_000 + source.below(60_000) as usize);
        let law = &laws[source.below(laws.len() as u64) as usize];
        let (mut values, period) = (law.draw(source, len), 1 << (5 + source.below(8)));
        let shape = seed % 6;
        let mut level = 0u64;
        for (at, value) in values.iter_mut().enumerate() {
            level = level.wrapping_add(*value);
            *value = match shape {
                0 => *value,
                1 => level,
                2 => 1000 * *value + 7,
                // Rows that start with padding, that start again, or that end in a mark.
                3 if at % period < period / 8 => 0,
                4 => *value + (at % period) as u64,
                5 if at % period == period - 1 => u64::MAX,
                _ => level + 20_000,
            };
        }
        let best = Options::new().profile(Profile::Best).compress_ints(&values).unwrap();
        let ratio = size(values) / best.len() as f64;
        // Only the best profile can average the noise of several periods away, which a difference doubles.
        let blocks = inspect(best.as_slice()).unwrap().remove(0).blocks;
        let is_linear = blocks.iter().any(|block| block.transforms.contains(&"linear"));
        assert!(
            ratio <= if is_linear { 2.0 } else { 1.25 },
            "{ratio} for seed {seed}: shape {shape} of {}, period {period}",
            law.name
        );
    }
}

#[test]
fn huffman_can_be_forced_on_every_kind() {
    let (options, source) = (Options::new().codec(Codec::Huffman), &mut Source::new(1));
    let gaps = source.geometric(0.2, 5000);
    for packed in [
        options.compress_ints(&gaps),
        options.compress_set(&crate::samples::members(&gaps)),
        options.compress_bits(&source.bitmap(0.05, 40_000)),
        options.compress_bytes(&source.letters(0.3, 5000)),
    ] {
        assert_eq!(inspect(packed.unwrap().as_slice()).unwrap()[0].blocks[0].codecs, ["huffman"]);
    }
}

#[test]
fn a_pattern_that_repeats_costs_little_more_than_once() {
    let pattern = |period: u32, step: u32| (0..1 << 20).map(move |at| at % period * step);
    let sizes = [
        size(pattern(2, 1).map(|value| value as u8)),
        size(pattern(2, 1).map(|value| value as u16)),
        size(pattern(126, 973)),
        size(pattern(100, 1000)),
    ];
    assert!(sizes.iter().all(|&size| size < 1000.0), "{sizes:?}");
}

#[test]
fn a_few_values_far_apart_come_near_their_entropy() {
    fn ratio<T: Int + PartialEq>(levels: [T; 4]) -> f64 {
        let indices = Law::uniform(4).draw(&mut Source::new(1), 200_000);
        size(indices.iter().map(|&index| levels[index as usize])) / entropy_bytes(&indices)
    }
    let ratios = [ratio([0u16, 32_767, 32_768, 65_535]), ratio([0u64, 3, (1 << 63) - 1, 1 << 63])];
    assert!(ratios.iter().all(|&ratio| ratio < 1.01), "{ratios:?}");
}

#[test]
fn a_density_that_drifts_is_followed() {
    let (source, options) = (&mut Source::new(1), Options::new());
    let parts = Vec::from_iter((1..=32).map(|step| source.bitmap(f64::from(step) / 64.0, 1 << 15)));
    let apart: usize = parts.iter().map(|part| options.compress_bits(part).unwrap().len()).sum();
    let whole = parts.into_iter().reduce(|mut whole, part| {
        whole.extend(part);
        whole
    });
    let ratio = options.compress_bits(&whole.unwrap()).unwrap().len() as f64 / apart as f64;
    assert!(ratio < 1.03, "{ratio}");
}
