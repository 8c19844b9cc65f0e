//! A few integers get a small search, which must still find their patterns.

use lowent_frame::{Codec, Options, Profile};
use lowent_testkit::{Source, on_every_isa};

/// Takes the index and the value before.
type Next = fn(&mut Source, i32, i32) -> i32;

fn draw(source: &mut Source, len: i32, next: Next) -> Vec<i32> {
    let step = |last: &mut i32, index| {
        *last = next(source, index, *last);
        Some(*last)
    };
    (0..len).scan(0, step).collect()
}

/// The total size of some lists of every length from 30 to 129.
fn total_size(next: Next, options: Options) -> f64 {
    let source = &mut Source::new(1);
    let size = |len| {
        let values = draw(source, len, next);
        let packed = options.compress_ints(&values).unwrap();
        assert_eq!(options.decompress_ints::<i32>(&packed).unwrap(), values);
        packed.len() as f64
    };
    (30..130).map(size).sum()
}

#[test]
fn golomb_coded_values_are_as_small_as_with_that_codec_forced() {
    let sources: [Next; 7] = [
        |source, _, _| (source.below(24) as i32).pow(3) % 211,
        |source, _, _| if source.below(10) == 0 { -9999 } else { source.run(0.1) as i32 },
        |source, _, _| source.run(0.03) as i32,
        |source, _, _| 1000 + source.run(0.1) as i32 - source.run(0.1) as i32,
        |source, _, last| last + source.below(31) as i32 - 15,
        |source, _, last| last + 1000 + source.run(0.2) as i32,
        |source, index, _| 9 * index * index + source.below(3) as i32,
    ];
    for (number, next) in sources.into_iter().enumerate() {
        let searched = total_size(next, Options::new().codec(Codec::Golomb));
        let size = on_every_isa(|| total_size(next, Options::new()));
        assert!(size <= 1.01 * searched, "source {number}: {size} bytes, not {searched}");
    }
}

#[test]
fn values_with_a_pattern_come_near_the_best_profile() {
    let patterned: [Next; 6] = [
        |source, _, _| if source.below(50) == 0 { 3000 } else { source.run(0.1) as i32 },
        |source, _, _| 10 * source.run(0.03) as i32,
        |source, _, _| [0, 17, 100, 403][source.below(4) as usize],
        |source, _, _| (source.below(20) as i32).pow(3),
        |source, _, last| if source.below(4) > 0 { last } else { source.run(0.01) as i32 },
        |source, index, _| source.run(if index / 16 % 2 == 0 { 0.3 } else { 0.01 }) as i32,
    ];
    for (number, next) in patterned.into_iter().enumerate() {
        let [size, best] = [Profile::Fast, Profile::Best]
            .map(|profile| total_size(next, Options::new().profile(profile)));
        assert!(size <= 1.06 * best, "source {number}: {size} bytes, not {best}");
    }
}
