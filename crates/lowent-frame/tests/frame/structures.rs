//! Structures that only format version 3 has a method for.

use crate::samples::{assert_below, size_at};
use lowent_frame::{ArrayInfo, ErrorKind, Options, describe};
use lowent_testkit::{Law, Source, entropy_bytes};

const LEN: usize = 100_000;

fn walk(source: &mut Source, least_step: i64, steps: u64) -> Vec<i64> {
    let mut level = 0;
    Vec::from_iter((0..LEN).map(|_| {
        level += least_step + source.below(steps) as i64;
        level
    }))
}

fn size<T: lowent_frame::Element + PartialEq>(values: &[T]) -> f64 {
    size_at(3, values, &[values.len()]) as f64
}

#[test]
fn floats_made_with_a_step_cost_about_their_integers() {
    let steps = [(0.01, 0.0), (0.0017, 3.25), (std::f64::consts::PI / 180.0, 0.0), (0.37, -12.1)];
    for (seed, (step, offset)) in (0..).zip(steps) {
        let numbers = walk(&mut Source::new(seed), -1000, 2001);
        let most = 1.2 * size(&numbers);
        let floats = Vec::from_iter(numbers.iter().map(|&k| k as f64 * step + offset));
        assert_below(most, &floats, &[LEN]);
        assert_below(most, &Vec::from_iter(floats.iter().map(|&float| float as f32)), &[LEN]);
        let in_32_bits = numbers.iter().map(|&k| k as f32 * step as f32 + offset as f32);
        assert_below(most, &Vec::from_iter(in_32_bits), &[LEN]);
    }
}

#[test]
fn a_running_sum_of_steps_pays_only_for_its_drift() {
    for seed in 0..4 {
        let numbers = walk(&mut Source::new(seed), -1000, 2001);
        let sums = numbers.array_windows().scan(0.0, |sum, [before, number]| {
            *sum += (number - before) as f64 * 0.01;
            Some(*sum)
        });
        assert_below(1.5 * size(&numbers), &Vec::from_iter(sums), &[LEN - 1]);
    }
}

#[test]
fn strange_floats_among_steps_keep_their_bits() {
    let numbers = walk(&mut Source::new(1), -1000, 2001);
    let mut floats = Vec::from_iter(numbers.iter().map(|&k| k as f64 * 0.0017 + 3.25));
    let strange = [-0.0, f64::INFINITY, f64::MAX, f64::from_bits(1), f64::from_bits(u64::MAX - 5)];
    floats
        .iter_mut()
        .step_by(501)
        .zip(strange.iter().cycle())
        .for_each(|(slot, &float)| *slot = float);
    let packed = Options::new().compress_array(&floats, &[LEN]).unwrap();
    let back = Options::new().decompress_array::<f64>(&packed).unwrap().values;
    assert!(
        back.iter().map(|float| float.to_bits()).eq(floats.iter().map(|float| float.to_bits()))
    );
    assert!((packed.len() as f64) < 1.25 * size(&numbers));
}

#[test]
fn packed_fields_cost_about_as_much_as_apart() {
    let source = &mut Source::new(1);
    let (times, counters) = (walk(source, 1, 49), Law::poisson(0.2).draw(source, LEN));
    let workers = Vec::from_iter((0..LEN).map(|_| source.below(4)));
    let apart = size(&times) + size(&counters);
    for factor in [1 << 22, 1 << 12, 1000] {
        let ids = Vec::from_iter(
            (0..LEN).map(|at| (times[at] as u64 + (1 << 40)) * factor + counters[at]),
        );
        assert_below(1.05 * apart, &ids, &[LEN]);
        let set = Options::new().compress_set(&ids).unwrap();
        assert!((set.len() as f64) < 1.25 * apart, "{} bytes for the factor {factor}", set.len());
        assert!(Options::new().decompress_set(&set).unwrap() == ids);
    }
    let ids = (0..LEN).map(|at| (times[at] as u64) << 22 | workers[at] << 12 | counters[at]);
    assert_below(1.05 * (apart + size(&workers)), &Vec::from_iter(ids), &[LEN]);
}

#[test]
fn times_that_are_mostly_on_a_grid_pay_only_for_the_others() {
    let source = &mut Source::new(1);
    let millis = walk(source, 1, 49);
    for off_grid in [10, 3, 50] {
        let rests =
            Vec::from_iter((0..LEN).map(|_| {
                if source.below(off_grid) == 0 { source.below(1_000_000) as i64 } else { 0 }
            }));
        let nanos = (0..LEN).map(|at| (millis[at] + 1_700_000_000_000) * 1_000_000 + rests[at]);
        assert_below(1.08 * (size(&millis) + size(&rests)), &Vec::from_iter(nanos), &[LEN]);
    }
}

#[test]
fn repeated_pieces_cost_about_their_names() {
    let source = &mut Source::new(1);
    let (tiles, picks) = (source.bytes(12 * 256), source.symbols(&[1.0 / 12.0; 12], 32 * 32));
    let pixel = |at: usize| {
        let (y, x) = (at / 512, at % 512);
        tiles[256 * usize::from(picks[y / 16 * 32 + x / 16]) + y % 16 * 16 + x % 16]
    };
    // That is what zstd takes.
    assert_below(24_500.0, &Vec::from_iter((0..512 * 512).map(pixel)), &[512, 512]);

    let rows = Vec::from_iter((0..50 * 64).map(|_| source.unit() as f32));
    let drawn = (0..4000).flat_map(|_| &rows[64 * source.below(50) as usize..][..64]);
    assert_below(4.0 * (rows.len() + 4000) as f64, &Vec::from_iter(drawn.copied()), &[4000, 64]);
}

#[test]
fn rows_that_are_nearly_earlier_ones_cost_about_their_differences() {
    let source = &mut Source::new(1);
    let ancestors = [(); 5].map(|()| source.symbols(&[0.7, 0.3], 600));
    let mut rows = Vec::new();
    for _ in 0..2000 {
        let ancestor = &ancestors[source.below(5) as usize];
        rows.extend(ancestor.iter().map(|&bit| bit ^ u8::from(source.below(100) == 0)));
    }
    assert_below(0.2 * entropy_bytes(&rows), &rows, &[2000, 600]);
}

#[test]
fn symbols_that_follow_the_one_before_cost_about_what_that_leaves() {
    let (source, mut state) = (&mut Source::new(1), 0);
    let states = Vec::from_iter((0..LEN).map(|_| {
        state = (7 * state + 3 * source.below(4) as u8) % 23;
        state
    }));
    assert_below(2.1 / 8.0 * LEN as f64, &states, &[LEN]);
}

#[test]
fn many_unlike_columns_cost_about_as_much_as_apart() {
    for (count, rows) in [(65, 8000), (300, 3000)] {
        let source = &mut Source::new(1);
        let mut column = |number: u64| {
            let reach = 2 << (number % 13);
            Vec::from_iter((0..rows as u64).map(|row| match number % 3 {
                0 => source.below(reach) as u32,
                1 => (row * number) as u32,
                _ => source.run(0.1) as u32,
            }))
        };
        let columns = Vec::from_iter((0..count as u64).map(&mut column));
        let table = Vec::from_iter((0..count * rows).map(|at| columns[at % count][at / count]));
        let apart: f64 = columns.iter().map(|column| size(column)).sum();
        assert_below(1.05 * apart, &table, &[rows, count]);
    }
}

#[test]
fn a_few_colours_cost_about_their_numbers() {
    for channels in [2, 3, 4] {
        let source = &mut Source::new(1);
        let (colours, picks) =
            (source.bytes(channels * 16), source.symbols(&[1.0 / 16.0; 16], 4096));
        let pixels =
            picks.iter().flat_map(|&pick| &colours[channels * usize::from(pick)..][..channels]);
        assert_below(size(&picks) + 150.0, &Vec::from_iter(pixels.copied()), &[64, 64, channels]);
    }
}

#[test]
fn the_best_level_finds_a_better_order_of_the_axes() {
    // Each column is busy at a rate of its own.
    let source = &mut Source::new(1);
    let rates = Vec::from_iter((0..300).map(|_| 1 << source.below(10)));
    let counts =
        Vec::from_iter((0..300 * 600).map(|at| u8::from(source.below(rates[at % 300]) == 0)));
    let turned = Vec::from_iter((0..300 * 600).map(|at| counts[at % 600 * 300 + at / 600]));
    assert!(size_at(9, &counts, &[600, 300]) <= size_at(9, &turned, &[300, 600]) + 50);
}

#[test]
fn a_type_that_numpy_lacks_keeps_its_name_and_reads_as_its_bits() {
    let info = ArrayInfo::new::<u16>(&[3]).with_descr("bfloat16");
    let packed = Options::new().compress_array_as(&[0x3f80u16, 0, 0xffc1], &info).unwrap();
    let array = Options::new().decompress_array::<u16>(&packed).unwrap();
    assert_eq!((array.info(), array.values), (info.clone(), vec![0x3f80, 0, 0xffc1]));
    assert_eq!(info.numpy_descr(), "<u2");

    for name in ["float8_e4m3fn", "float8_e5m2", "int4"] {
        let info = ArrayInfo::new::<u8>(&[1]).with_descr(name);
        let packed = Options::new().compress_array_as(&[7u8], &info).unwrap();
        assert_eq!(describe(&packed).unwrap().array.as_ref(), Some(&info));
        let error = Options::new().format_version(2).compress_array_as(&[7u8], &info).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidOptions);
        assert!(error.to_string().contains(&format!("{name} needs format version 3")), "{error}");
    }
    let misnamed = ArrayInfo::new::<u8>(&[1]).with_descr("bfloat16");
    assert!(Options::new().compress_array_as(&[7u8], &misnamed).is_err());
}
