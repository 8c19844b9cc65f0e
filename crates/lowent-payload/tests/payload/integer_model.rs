//! The integer model against a plain decoder written from the format.

use lowent_arith::{Decoder, Probability};
use lowent_kernels::zigzag;
use lowent_payload::models::{Shape, decode_ints, encode_ints};
use lowent_testkit::Source;
use std::collections::HashMap;

const SHAPES: [Shape; 3] = [Shape::Plain, Shape::Pairs, Shape::Signed];

/// A context's name, lane and indices.
type Key = (&'static str, usize, [u64; 3]);

struct PlainDecoder<'a> {
    stream: Decoder<'a>,
    contexts: HashMap<Key, (i64, i64)>,
}

impl PlainDecoder<'_> {
    fn context(&mut self, key: Key) -> &mut (i64, i64) {
        self.contexts.entry(key).or_insert((1 << 23, if key.0 == "leading" { 8 } else { 0 }))
    }

    fn learn(&mut self, key: Key, bit: bool) {
        let (z, n) = self.context(key);
        let target = if bit { 256 } else { (1 << 24) - 1 };
        *z += ((target - *z) * ((1 << 17) / (2 * *n + 3))).div_euclid(1 << 16);
        *n = (*n + 1).min(255);
    }

    fn bit(&mut self, key: Key) -> u64 {
        let parent = (key.0 == "length").then_some(("base", key.1, [0, 0, key.2[2]]));
        if let Some(parent) = parent {
            let inherited = (self.context(parent).0, 1);
            self.contexts.entry(key).or_insert(inherited);
        }
        let (z, n) = *self.context(key);
        let bit = self.stream.read_bit(Probability::from_fixed(((1 << 24) - z as u64) << 40));
        self.learn(key, bit);
        if let Some(parent) = parent.filter(|_| n < 5) {
            self.learn(parent, bit);
        }
        bit.into()
    }

    fn tree(&mut self, name: &'static str, lane: usize, [a, b]: [u64; 2], depth: u64) -> u64 {
        (0..depth).fold(1, |node, _| 2 * node + self.bit((name, lane, [a, b, node]))) - (1 << depth)
    }

    fn magnitude(&mut self, lane: usize, mean: u64, previous: u64) -> u64 {
        let trend = if previous == 0 { 0 } else { 1 + u64::from(256 * previous > mean) };
        let mut length = self.tree("length", lane, [mean / 256, trend], 4);
        for escape in 1..=4 {
            if length == 15 * escape {
                length += self.tree("escape", lane, [escape, 0], 4);
            }
        }
        if length < 2 {
            return length;
        }
        let depth = (length - 1).min(2);
        let top = 1 << depth | self.tree("leading", lane, [length, 0], depth);
        let rest = length - 1 - depth;
        top << rest | self.stream.read_bits(rest as u32)
    }

    fn decode(bytes: &[u8], shape: Shape, count: usize) -> Vec<u64> {
        let mut plain = PlainDecoder { stream: Decoder::new(bytes), contexts: HashMap::new() };
        let (mut lanes, mut previous, mut values) = ([(0, 0, 0); 2], 0, vec![0, 0]);
        for position in 0..count {
            let lane = if shape == Shape::Pairs { position % 2 } else { 0 };
            let (last, repeated, mean) = &mut lanes[lane];
            if *last >= 16 {
                *repeated = plain.bit(("repeat", lane, [*repeated, 0, 0]));
            }
            if *last < 16 || *repeated == 0 {
                *last = plain.magnitude(lane, *mean, previous);
            }
            previous = u64::from(64 - last.leading_zeros());
            let capped = 256 * previous.min(15);
            *mean = if position < 2 { capped } else { (3 * *mean + capped) / 4 };
            let [a, b] = values.last_chunk().unwrap().map(|v: u64| v.min(1) + v % 2);
            values.push(match shape {
                Shape::Signed if *last > 0 => {
                    *last - plain.bit(("sign", 0, [a, b, previous.min(4)])) + *last
                }
                _ => *last,
            });
        }
        assert_eq!(plain.stream.finish(), Ok(bytes.len()));
        values.split_off(2)
    }
}

/// The payload, once both decoders have read it.
#[track_caller]
fn checked(values: &[u64], shape: Shape) -> Vec<u8> {
    let mut bytes = vec![7];
    encode_ints(values, shape, &mut bytes);
    assert_eq!(bytes.remove(0), 7);
    let mut decoded = vec![1; values.len()];
    decode_ints(&bytes, shape, &mut decoded).unwrap();
    assert_eq!(decoded, values);
    assert_eq!(PlainDecoder::decode(&bytes, shape, values.len()), values);
    bytes
}

fn random_values(source: &mut Source, count: u64) -> Vec<u64> {
    let (max_bits, mut last) = (source.below(65) as u32, 0);
    let mut draw = |_| {
        if source.below(4) > 0 {
            last = source.any_magnitude(max_bits);
        }
        last
    };
    (0..count).map(&mut draw).collect()
}

#[test]
fn values_of_every_size_come_back() {
    let mut source = Source::new(1);
    let edges = (0..64).flat_map(|k| [(1 << k) - 1, 1 << k, u64::MAX << k]);
    let extremes = [0, i64::MIN, 5, i64::MAX, i64::MIN].map(zigzag);
    for shape in SHAPES {
        checked(&edges.clone().chain(extremes).collect::<Vec<_>>(), shape);
        for count in (0..70).chain([3000]) {
            checked(&random_values(&mut source, count), shape);
        }
    }
}

#[test]
fn constant_input_and_an_outlier_take_a_few_bytes() {
    let mut outlier = [0; 1001];
    outlier[500] = 1 << 40;
    for shape in SHAPES {
        assert!(checked(&[], shape).is_empty());
        assert_eq!(checked(&[0], shape).len(), 1);
        assert!(checked(&[0; 1000], shape).len() <= 8);
        assert!(checked(&[1 << 20; 4096], shape).len() <= 16);
        assert!(checked(&outlier, shape).len() <= 30);
    }
}

#[test]
fn geometric_values_come_close_to_their_entropy() {
    let values = Source::new(2).geometric(1.0 / 37.0, 30_000);
    let bits = 8.0 * checked(&values, Shape::Plain).len() as f64 / values.len() as f64;
    assert!(bits < 1.01 * 6.6325, "{bits}");
}

#[test]
fn damage_is_an_error_or_other_values() {
    let mut source = Source::new(3);
    for shape in SHAPES.repeat(20) {
        let values = random_values(&mut source, 30);
        let bytes = checked(&values, shape);
        let mut out = values.clone();
        for index in 0..bytes.len() {
            assert!(decode_ints(&bytes[..index], shape, &mut out).is_err());
            let mut damaged = bytes.clone();
            damaged[index] ^= 1 << source.below(8);
            assert!(decode_ints(&damaged, shape, &mut out).is_err() || out != values);
        }
        assert!(decode_ints(&[&bytes[..], &[0]].concat(), shape, &mut out).is_err());
        assert!(decode_ints(&source.bytes(300), shape, &mut out).is_err());
    }
}

#[test]
fn a_value_past_64_bits_is_corrupt() {
    let mut wide = Vec::new();
    encode_ints(&[u64::MAX], Shape::Plain, &mut wide);
    for (bytes, shape) in [(&[0xff; 16][..], Shape::Plain), (&wide, Shape::Signed)] {
        let error = decode_ints(bytes, shape, &mut [0]).unwrap_err();
        assert_eq!(
            error.to_string(),
            "corrupt data: an integer has more than 64 bits (at offset 0)"
        );
    }
}
