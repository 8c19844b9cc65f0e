//! The coder against a plain one written from the format, and at its edges.

use lowent_arith::{
    AdaptiveProbability, Decoder, Encoder, ErrorKind, MAX_STEP_LOSS, Probability, Result,
};
use lowent_testkit::Source;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Item {
    Bit(bool, Probability),
    Field(u64, u32),
}

fn encode(items: &[Item]) -> Encoder {
    let mut encoder = Encoder::new();
    for &item in items {
        match item {
            Item::Bit(bit, probability) => encoder.write_bit(bit, probability),
            Item::Field(value, width) => encoder.write_bits(value, width),
        }
    }
    encoder
}

/// Reads items of the same kinds as `like`.
fn decode(bytes: &[u8], like: &[Item]) -> Result<(Vec<Item>, usize)> {
    let mut decoder = Decoder::new(bytes);
    let read = |&item: &Item| match item {
        Item::Bit(_, probability) => Item::Bit(decoder.read_bit(probability), probability),
        Item::Field(_, width) => Item::Field(decoder.read_bits(width), width),
    };
    Ok((like.iter().map(read).collect(), decoder.finish()?))
}

/// Keeps the whole of the interval's low end, as one long number.
struct PlainEncoder {
    low: Vec<u8>,
    span: u128,
}

impl PlainEncoder {
    fn add(&mut self, mut amount: u128) {
        for byte in self.low.iter_mut().rev() {
            amount += u128::from(*byte);
            *byte = amount as u8;
            amount >>= 8;
        }
    }

    fn narrow(&mut self, offset: u128, span: u128) {
        self.add(offset);
        self.span = span;
        if span < 1 << 32 {
            self.low.extend([0; 4]);
            self.span = ((span + 1) << 32) - 1;
        }
    }

    fn write(&mut self, item: Item) {
        match item {
            Item::Bit(bit, probability) => {
                let lower = (self.span * ((1 << 64) - u128::from(probability.to_fixed()))) >> 64;
                match bit {
                    true => self.narrow(lower + 1, self.span - lower - 1),
                    false => self.narrow(0, lower),
                }
            }
            Item::Field(_, 0) => {}
            Item::Field(value, width) => {
                let k = width.min(16);
                let (points, piece) = (self.span >> k, u128::from(value >> (width - k)) % (1 << k));
                let span =
                    if piece + 1 == 1 << k { self.span - piece * points } else { points - 1 };
                self.narrow(piece * points, span);
                self.write(Item::Field(value, width - k));
            }
        }
    }

    fn encode(items: &[Item]) -> Vec<u8> {
        let mut plain = Self { low: vec![0; 8], span: u64::MAX.into() };
        items.iter().for_each(|&item| plain.write(item));
        let low = u128::from(u64::from_be_bytes(*plain.low.last_chunk().unwrap()));
        let offset = |unit: u128| low.next_multiple_of(unit) - low;
        let unit = |n: usize| 1u128 << (64 - 8 * n);
        let n = (0..).find(|&n| offset(unit(n)) + unit(n) - 1 <= plain.span).unwrap();
        plain.add(offset(unit(n)));
        plain.low[..plain.low.len() - 8 + n].to_vec()
    }
}

/// Probabilities of every size from both ends, whatever the bits; `ones` of 8 bits are ones.
fn random_items(source: &mut Source, ones: u64) -> Vec<Item> {
    let item = |source: &mut Source| match source.below(6) {
        0 => {
            let width = source.below(65) as u32;
            let value = if source.below(8) < ones { u64::MAX } else { source.word() };
            Item::Field(value.unbounded_shr(64 - width), width)
        }
        side => {
            let fixed = source.any_magnitude(64) ^ (side % 2).wrapping_neg();
            Item::Bit(source.below(8) < ones, Probability::from_fixed(fixed))
        }
    };
    (0..source.below(40)).map(|_| item(source)).collect()
}

#[track_caller]
fn check(items: &[Item]) {
    let encoder = encode(items);
    let code_bits = encoder.code_bits();
    let bytes = encoder.finish();
    assert_eq!(bytes, PlainEncoder::encode(items));
    assert!((code_bits..code_bits + 9.0).contains(&(8.0 * bytes.len() as f64)));
    for after in [&[][..], &[0xff; 9]] {
        assert_eq!(decode(&[&bytes, after].concat(), items), Ok((items.to_vec(), bytes.len())));
    }
    for cut in 0..bytes.len() {
        assert!(decode(&bytes[..cut], items).is_err());
    }
}

#[test]
fn random_messages_match_the_plain_coder() {
    let mut source = Source::new(1);
    (0..2700).for_each(|round| check(&random_items(&mut source, round % 9)));
}

#[test]
fn every_short_message_comes_back() {
    for p in [0.5, 0.001].map(|p| Probability::new(p).unwrap()) {
        for marked in 1u32..1 << 13 {
            let bit = |index| Item::Bit(marked >> index & 1 == 1, p);
            check(&(0..marked.ilog2()).map(bit).collect::<Vec<_>>());
        }
    }
}

#[test]
fn a_carry_runs_through_many_bytes() {
    // Decoding 0x80 0 0 … gives a message whose interval keeps that point inside it.
    let p = Probability::new(0.3).unwrap();
    let mut decoder = Decoder::new(&[0x80]);
    let mut items: Vec<_> = (0..400).map(|_| Item::Bit(decoder.read_bit(p), p)).collect();
    items.extend([Item::Bit(true, p); 20]);
    assert_eq!(encode(&items).finish()[..20], [&[0x80][..], &[0; 19]].concat());
    check(&items);
}

#[test]
fn only_an_encoders_stream_is_accepted() {
    let mut source = Source::new(2);
    let mut accepted = 0;
    for _ in 0..3000 {
        let len = source.below(200) as usize;
        let (like, bytes) = (random_items(&mut source, 4), source.bytes(len));
        if let Ok((items, used)) = decode(&bytes, &like) {
            assert_eq!(encode(&items).finish(), bytes[..used]);
            accepted += 1;
        }
    }
    assert!(accepted > 10);
    let error = decode(&[], &[Item::Field(0, 8)]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Truncated);
}

#[test]
fn one_in_a_billion_costs_its_information() {
    let (p, zeros) = (1e-9, 2_000_000);
    let probability = Probability::new(p).unwrap();
    let mut encoder = Encoder::new();
    for index in 0..=zeros {
        encoder.write_bit(index == zeros / 2, probability);
    }
    let information = -p.log2() - zeros as f64 * (-p).ln_1p() / 2f64.ln();
    assert!(encoder.code_bits() <= information + (zeros + 1) as f64 * MAX_STEP_LOSS);
    let bytes = encoder.finish();
    let mut decoder = Decoder::new(&bytes);
    assert_eq!(decoder.read_zeros(zeros, probability), zeros / 2);
    assert_eq!(decoder.read_zeros(zeros / 2, probability), zeros / 2);
    assert_eq!(decoder.finish(), Ok(4));
}

fn adaptive_bits(bits: impl Iterator<Item = bool>, mut model: AdaptiveProbability) -> f64 {
    let mut encoder = Encoder::new();
    bits.for_each(|bit| encoder.write_adaptive(bit, &mut model));
    encoder.code_bits()
}

#[test]
fn learning_costs_half_a_logarithm() {
    let bits = Source::new(3).bitmap(0.02, 1 << 16);
    let (n, p) = (bits.len() as f64, bits.count_ones() as f64 / bits.len() as f64);
    let best = -n * (p * p.log2() + (1.0 - p) * (1.0 - p).log2());
    assert!(adaptive_bits(bits.iter().by_vals(), AdaptiveProbability::new()) <= best + 9.0);
}

#[test]
fn a_window_follows_a_change() {
    let step = || (0..20_000).map(|index| index >= 10_000);
    assert!(adaptive_bits(step(), AdaptiveProbability::new()) > 19_000.0);
    assert!(adaptive_bits(step(), AdaptiveProbability::with_window(64).unwrap()) < 600.0);
}

#[test]
fn parameters_out_of_range_are_refused() {
    for p in [0.0, 1.0, -0.1, f64::NAN, f64::INFINITY] {
        assert_eq!(Probability::new(p).unwrap_err().kind(), ErrorKind::InvalidParameter);
    }
    assert!(Probability::from_ratio(0, 5).is_err() && Probability::from_ratio(5, 5).is_err());
    assert!(AdaptiveProbability::with_window(1).is_err());
    assert_eq!(Probability::from_ratio(2, 4), Ok(Probability::HALF));
    assert_eq!(Probability::new(1e-300).map(Probability::to_fixed), Ok(1));
    assert_eq!(Probability::from_fixed(u64::MAX).to_fixed(), u64::MAX);
}

#[test]
fn earlier_bytes_and_stray_high_bits_stay_out() {
    let mut encoder = Encoder::appending(vec![0xff]);
    encoder.write_bits(255, 3);
    assert!((encoder.code_bits() - 3.0).abs() < 1e-9);
    assert_eq!(encoder.finish(), [&[0xff][..], &encode(&[Item::Field(7, 3)]).finish()].concat());
}
