//! Inputs that are known to break coders of this kind.

use crate::Source;
use lowent_bits::Msb0;
use lowent_bits::bitvec::vec::BitVec;

/// Lengths at the top of a field of 7, 8 or 16 bits.
pub const FIELD_TOPS: [usize; 7] = [127, 128, 129, 255, 256, 65_535, 65_536];

/// Named sequences of values below 2³², none of them empty.
pub fn edge_values() -> Vec<(&'static str, Vec<u32>)> {
    let mut source = Source::new(1);
    let small: Vec<u32> = (0..256).map(|_| source.below(4) as u32).collect();
    let random: Vec<u32> = (0..256).map(|_| source.word() as u32).collect();
    let runs = FIELD_TOPS.iter().flat_map(|&run| std::iter::repeat_n(0, run).chain([1]));
    vec![
        ("one zero", vec![0]),
        ("zeros", vec![0; 1000]),
        ("ones", vec![1; 1000]),
        ("outlier", [&[0; 1000][..], &[u32::MAX / 2]].concat()),
        ("modes in turn", [&small[..], &random, &[0; 256], &small].concat()),
        ("random", random),
        ("alternating", [0, u32::MAX].repeat(128)),
        ("alternating by half", [0, 1 << 31].repeat(128)),
        ("runs at the top of a field", runs.collect()),
    ]
}

/// The lowest bits of [`edge_values`].
pub fn edge_bits() -> Vec<(&'static str, BitVec<u8, Msb0>)> {
    let lowest = |values: Vec<u32>| values.iter().map(|value| value & 1 == 1).collect();
    edge_values().into_iter().map(|(name, values)| (name, lowest(values))).collect()
}
