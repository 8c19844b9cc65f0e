//! The payloads of the frame: their size, its estimate, and the round trip.

use lowent_testkit::{Source, on_every_isa};
use lowent_tunstall::internal::*;

const MIB: usize = 1 << 20;

fn entropy(probabilities: &[f64]) -> f64 {
    probabilities.iter().map(|p| -p * p.log2()).sum()
}

/// The payload of `bytes` and its estimated length.
pub(crate) fn byte_payload(bytes: &[u8]) -> (Vec<u8>, usize) {
    let plan = plan_bytes(&histogram(bytes).map(|count| count as u32)).unwrap();
    let (mut payload, mut decoded) = (Vec::new(), vec![0xee; bytes.len()]);
    encode_bytes(&plan, bytes, &mut payload);
    decode_bytes(&payload, &mut decoded).unwrap();
    assert!(decoded == bytes);
    (payload, plan.estimated_len())
}

/// The payload of a random bitmap and its estimated length.
pub(crate) fn bit_payload(density: f64, len: usize) -> (Vec<u8>, usize) {
    let bits = Source::new(1).bitmap(density, len);
    let plan = plan_bits(bits.count_ones() as u64, len as u64).unwrap();
    let (mut payload, mut decoded) = (Vec::new(), vec![0xee; len.div_ceil(8)]);
    encode_bits(&plan, bits.as_raw_slice(), len, &mut payload);
    decode_bits(&payload, len, &mut decoded).unwrap();
    assert!(decoded == bits.as_raw_slice());
    (payload, plan.estimated_len())
}

#[track_caller]
fn check_size((payload, estimate): (Vec<u8>, usize), entropy_bits: f64, most: f64) {
    let ratio = payload.len() as f64 * 8.0 / entropy_bits;
    assert!(ratio <= most, "{ratio} H");
    assert!(payload.len().abs_diff(estimate) < estimate / 200, "{} {estimate}", payload.len());
}

#[test]
fn bytes_come_near_their_entropy() {
    for (source, most) in [([0.7, 0.2, 0.1], 1.033), ([0.9, 0.07, 0.03], 1.075)] {
        let bytes = Source::new(1).symbols(&source, MIB);
        check_size(byte_payload(&bytes), entropy(&source) * MIB as f64, most);
    }
}

#[test]
fn dense_bitmaps_come_near_their_entropy() {
    for density in [0.1, 0.2, 0.3, 0.5, 0.85] {
        let entropy_bits = entropy(&[density, 1.0 - density]) * (4 * MIB) as f64;
        check_size(bit_payload(density, 4 * MIB), entropy_bits, 1.04);
    }
}

#[test]
fn small_sparse_and_incompressible_blocks() {
    on_every_isa(|| {
        let bits = (40..200).map(|len| bit_payload(0.3, len));
        let sparse = [0.001, 0.02, 0.995].map(|density| bit_payload(density, 200_003));
        let bytes = [2, 300, 511, 512, 40_000].map(|len| byte_payload(&Source::new(2).bytes(len)));
        bits.chain(sparse).chain(bytes).collect::<Vec<_>>()
    });
}

#[test]
fn one_symbol_has_no_plan() {
    assert!(plan_bytes(&[0; 256]).is_none());
    assert!(plan_bytes(&std::array::from_fn(|byte| u32::from(byte == 7) * 1000)).is_none());
    assert!([(0, 0), (0, 9), (9, 9)].iter().all(|&(ones, len)| plan_bits(ones, len).is_none()));
}

#[test]
fn the_largest_counts_have_a_plan() {
    assert!(plan_bytes(&[u32::MAX; 256]).unwrap().estimated_len() > u32::MAX as usize / 2);
    assert!(plan_bits(1, u64::MAX).unwrap().estimated_len() > u32::MAX as usize / 2);
}

#[test]
fn the_histogram_follows_an_alphabet_that_grows() {
    let mut source = Source::new(3);
    let bytes: Vec<u8> = (0..150_001).map(|at| source.below(1 + at / 12_000) as u8 * 19).collect();
    for len in [0, 1, 8192, 50_003, bytes.len()] {
        let mut counts = [0; 256];
        bytes[..len].iter().for_each(|&byte| counts[usize::from(byte)] += 1);
        assert_eq!(on_every_isa(|| histogram(&bytes[..len])), counts);
    }
}
