//! What frames may cost.

use crate::samples::{MIB, clustered, members, shapes};
use lowent_frame::bitvec::prelude::*;
use lowent_frame::{Codec, Kind, Options, Profile, View, inspect};
use lowent_math::{Probability, binary_entropy};
use lowent_testkit::Source;

fn entropy_bytes(bits: &BitSlice<u8, Msb0>) -> f64 {
    let density = Probability::new(bits.count_ones() as f64 / bits.len() as f64).unwrap();
    binary_entropy(density) * bits.len() as f64 / 8.0
}

#[test]
fn random_bitmaps_come_close_to_their_entropy() {
    let sparse = [(0.0001, 8), (0.001, 8), (0.02, 1), (0.1, 1), (0.9, 1), (0.9999, 8)]
        .map(|(p, mib)| (p, mib, 1.01));
    for (density, mib, most) in
        sparse.into_iter().chain([0.14, 0.25, 0.38, 0.45, 0.5, 0.7].map(|p| (p, 1, 1.045)))
    {
        let bits = Source::new(1).bitmap(density, 8 * mib * MIB);
        let packed = Options::new().compress_bytes(bits.as_raw_slice()).unwrap();
        let ratio = packed.len() as f64 / entropy_bytes(&bits);
        assert!(ratio <= most, "{ratio} at {density}");
        assert!(Options::new().decompress_bytes(&packed).unwrap() == bits.as_raw_slice());
    }
}

#[test]
fn the_best_profile_closes_the_distance() {
    for (density, bytes) in [(0.001, 4 * MIB), (0.05, MIB / 4), (0.38, MIB / 8)] {
        let bits = Source::new(2).bitmap(density, 8 * bytes);
        let packed = Options::new().profile(Profile::Best).compress_bits(&bits).unwrap();
        assert!(packed.len() as f64 <= 1.002 * entropy_bytes(&bits), "at {density}");
    }
}

#[test]
fn the_best_profile_is_never_larger() {
    for (name, values) in [5, 300, 9000].into_iter().flat_map(shapes) {
        let [fast, best] = [Profile::Fast, Profile::Best]
            .map(|profile| Options::new().profile(profile).compress_ints(&values).unwrap());
        assert!(best.len() <= fast.len(), "{name}");
    }
}

#[test]
fn framing_is_small_and_noise_hardly_grows() {
    for len in [0, 1, 63, 64, 127, 128, 8000, 3 * MIB + 1] {
        let noise = Source::new(3).bytes(len);
        let most = if len <= 8000 { len + 16 } else { len + len / 1000 + 32 };
        assert!(Options::new().compress_bytes(&noise).unwrap().len() <= most, "{len} bytes");
        assert!(Options::new().compress_ints(&noise).unwrap().len() <= most, "{len} integers");
        assert!(Options::new().compress_bits(noise.view_bits::<Msb0>()).unwrap().len() <= most);
    }
}

#[test]
fn empty_and_constant_input_takes_a_few_bytes() {
    for (value, len) in [(0, 0), (0, 1), (0, 1000), (1, 1000)] {
        assert!(Options::new().compress_bits(&bitvec![value; len]).unwrap().len() <= 13);
        assert!(Options::new().compress_ints(&vec![value as u64; len]).unwrap().len() <= 16);
    }
}

#[test]
fn an_outlier_costs_bytes_and_large_values_do_not_wrap_the_cost() {
    let mut values = vec![0u64; 1001];
    values[700] = 1 << 40;
    assert!(Options::new().compress_ints(&values).unwrap().len() < 64);
    let large = Source::new(4).geometric(1.0 / f64::from(1 << 20), 4096);
    assert!(Options::new().compress_ints(&large).unwrap().len() * 8 / 4096 == 21);
}

#[test]
fn runs_and_mostly_one_value_are_found() {
    let bits = clustered(5, 500.0, 100.0, 1_000_000);
    let runs = lowent_bits::to_runs(&bits).len();
    assert!(Options::new().compress_bits(&bits).unwrap().len() * 8 < runs * 10);

    let mut source = Source::new(6);
    let values: Vec<u16> = (0..500_000)
        .map(|_| if source.below(100) == 0 { 1 + source.run(0.5) as u16 } else { 0 })
        .collect();
    let entropy = (binary_entropy(Probability::new(0.01).unwrap()) + 0.02) * 500_000.0 / 8.0;
    assert!(Options::new().compress_ints(&values).unwrap().len() as f64 <= 1.1 * entropy);
}

#[test]
fn a_sets_universe_costs_only_its_logarithm() {
    let set = members(&Source::new(7).geometric(1e-15, 1000));
    assert!(Options::new().compress_set(&set).unwrap().len() * 8 < 52 * 1000);
}

#[test]
fn few_wide_members_grow_only_by_the_framing_under_any_codec() {
    /// The header, a block's framing, and the first bytes of its payload.
    const FRAMING: usize = 24;
    let mut source = Source::new(7);
    for count in (1..60).cycle().take(600) {
        let mut set = Vec::from_iter((0..count).map(|_| source.word() >> source.below(12)));
        set.sort_unstable();
        for &codec in Kind::Set.codecs() {
            let packed = Options::new().codec(codec).compress_set(&set).unwrap();
            assert!(packed.len() <= 8 * count + FRAMING, "{codec}: {} for {count}", packed.len());
            assert_eq!(Options::new().decompress_set(&packed).unwrap(), set);
        }
    }
}

#[test]
fn a_forced_tree_stays_where_golomb_codes_are_larger_still() {
    let set = [1 << 63, (1 << 63) + (1 << 61), (1 << 63) + (1 << 62) + 1];
    let size = |codec| Options::new().codec(codec).compress_set(&set).unwrap().len();
    assert!(size(Codec::Huffman) < size(Codec::Golomb));
}

#[test]
fn each_block_is_coded_by_its_own_nature() {
    let mut source = Source::new(8);
    let small = source.symbols(&[0.7, 0.2, 0.1], MIB);
    let bytes = [
        small.clone(),
        source.bytes(MIB),
        vec![0; MIB],
        small,
        source.bitmap(0.02, 8 * MIB).into_vec(),
    ]
    .concat();
    let packed = Options::new().view(View::Auto).compress_bytes(&bytes).unwrap();
    assert!(Options::new().decompress_bytes(&packed).unwrap() == bytes);
    let blocks = inspect(packed.as_slice()).unwrap().remove(0).blocks;
    let codecs: Vec<_> = blocks.iter().map(|block| block.codecs.join("+")).collect();
    assert_eq!(codecs, ["huffman", "stored", "constant", "huffman", "golomb"]);
}

/// Checks that `size` is within a fifth of the order-0 entropy of `symbols`.
#[track_caller]
fn assert_near_entropy(size: usize, symbols: &[u64]) {
    let mut sorted = symbols.to_vec();
    sorted.sort_unstable();
    let counts: Vec<u64> = sorted.chunk_by(|a, b| a == b).map(|equal| equal.len() as u64).collect();
    let entropy = lowent_math::entropy_of_counts(&counts) * symbols.len() as f64 / 8.0;
    assert!(size as f64 <= 1.2 * entropy, "{size} bytes for an entropy of {entropy}");
}

#[test]
fn clocks_grids_and_a_few_wide_values_cost_their_entropy() {
    let (mut source, options) = (Source::new(9), Options::new());
    let mut drawn = |probabilities: &[f64], values: &[u64]| {
        Vec::from_iter(
            source.symbols(probabilities, 60_000).iter().map(|&symbol| values[usize::from(symbol)]),
        )
    };
    let ticks = drawn(&[0.98, 0.02], &[59, 119]);
    let jitter = drawn(&[0.1, 0.8, 0.1], &[14_998, 14_999, 15_000]);
    let codes = drawn(&[0.8, 0.1, 0.05, 0.04, 0.01], &[200, 404, 301, 500, 65_000]);
    let two = drawn(&[0.99, 0.01], &[1000, 40_000]);
    let pages = Vec::from_iter(
        Source::new(10).geometric(0.1, 60_000).iter().map(|pages| 4096 * pages + 4095),
    );
    for values in [ticks, jitter, codes, two, pages] {
        assert_near_entropy(options.compress_set(&members(&values)).unwrap().len(), &values);
        assert_near_entropy(options.compress_ints(&values).unwrap().len(), &values);
    }
}

#[test]
fn lone_bytes_on_a_background_are_not_coded_as_runs() {
    let mut source = Source::new(11);
    let values: Vec<u64> = (0..400_000)
        .map(|_| if source.below(100) == 0 { source.below(256) } else { 255 })
        .collect();
    let bytes: Vec<u8> = values.iter().map(|&value| value as u8).collect();
    assert_near_entropy(Options::new().compress_bytes(&bytes).unwrap().len(), &values);
}

#[test]
fn repeated_bytes_with_many_runs_of_bits_are_not_joined_past_what_gaps_can_hold() {
    let bytes = [[0x55; 100], [0; 100], [0; 100]].concat().repeat(4 * MIB / 300);
    let options = Options::new().view(View::Bits);
    assert!(options.compress_bytes(&bytes).unwrap().len() < bytes.len() / 2);
    assert!(options.compress_bits(bytes.view_bits::<Msb0>()).unwrap().len() < bytes.len() / 2);
}

#[test]
fn runs_of_bytes_and_runs_of_bits_each_get_their_view() {
    let mut source = Source::new(12);
    let (mut classes, mut bits) = (Vec::new(), BitVec::<u8, Msb0>::new());
    for run in 0..4000 {
        classes.resize(classes.len() + source.run(0.01) as usize, 0x11 * source.below(8) as u8);
        bits.resize(bits.len() + source.run(0.002) as usize, run % 2 == 1);
    }
    for (bytes, view) in [(classes, View::Bytes), (bits.into_vec(), View::Bits)] {
        let size = |view| Options::new().view(view).compress_bytes(&bytes).unwrap().len();
        assert!(size(View::Auto) <= size(view), "{view}");
    }
}
