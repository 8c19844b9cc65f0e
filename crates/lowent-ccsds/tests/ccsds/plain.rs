//! The plain coder that the fast one is tested against: a bit at a time, every option tried.

use lowent_bits::{BitWriter, Msb0, Unary};
use lowent_ccsds::{Ccsds, Flags, TieRule};

/// The lowest and the highest sample.
pub(crate) fn range(coder: &Ccsds) -> (i64, i64) {
    let span = 1i64 << coder.bits();
    let low = if coder.flags().contains(Flags::SIGNED) { -span / 2 } else { 0 };
    (low, low + span - 1)
}

fn mapped(predicted: i64, sample: i64, (low, high): (i64, i64)) -> u64 {
    let (error, theta) = (sample - predicted, (predicted - low).min(high - predicted));
    let value = if error.abs() > theta {
        theta + error.abs()
    } else if error >= 0 {
        2 * error
    } else {
        -2 * error - 1
    };
    value as u64
}

struct PlainEncoder {
    writer: BitWriter<Msb0>,
    bits: u32,
    id_bits: u32,
    tie_rule: TieRule,
    last_k: u32,
}

impl PlainEncoder {
    fn head(&mut self, id: u64, width: u32, reference: Option<i64>) {
        self.writer.write_bits(id, width);
        if let Some(reference) = reference {
            self.writer.write_bits(reference as u64, self.bits);
        }
    }

    fn fundamental_sequence(&mut self, value: u64) {
        self.writer.write_unary(value, Unary::Zeros).unwrap();
    }

    fn segment(&mut self, blocks: &[&[u64]], mut reference: Option<i64>) {
        let mut rest = blocks;
        while let Some(block) = rest.first() {
            let zeros = rest.iter().take_while(|block| block.iter().all(|&v| v == 0)).count();
            rest = &rest[zeros.max(1)..];
            if zeros == 0 {
                self.block(block, reference.take());
                continue;
            }
            self.head(0, self.id_bits + 1, reference.take());
            self.fundamental_sequence(match zeros as u64 {
                short @ 1..=4 => short - 1,
                _ if rest.is_empty() => 4,
                long => long,
            });
        }
    }

    fn block(&mut self, block: &[u64], reference: Option<i64>) {
        let coded = &block[usize::from(reference.is_some())..];
        let split_cost =
            |k: u32| coded.iter().map(|v| u128::from((v >> k) + 1 + u64::from(k))).sum();
        let all_k = 0..(1 << self.id_bits) - 2;
        let split = all_k.clone().map(split_cost).min().unwrap_or(u128::MAX);
        let favoured = if self.tie_rule == TieRule::Nearest { self.last_k } else { 0 };
        let best_k = all_k.filter(|&k| split_cost(k) == split);
        self.last_k = best_k.min_by_key(|k| k.abs_diff(favoured)).unwrap_or(0);

        let gamma = |pair: &[u64]| {
            let sum = u128::from(pair[0] + pair[1]);
            sum * (sum + 1) / 2 + u128::from(pair[1])
        };
        let paired = 1 + block.chunks(2).map(|pair| gamma(pair) + 1).sum::<u128>();
        let uncompressed = coded.len() as u128 * u128::from(self.bits);

        if uncompressed <= paired.min(split) {
            self.head(u64::MAX, self.id_bits, reference);
            coded.iter().for_each(|&value| self.writer.write_bits(value, self.bits));
        } else if paired <= split {
            self.head(1, self.id_bits + 1, reference);
            block.chunks(2).for_each(|pair| self.fundamental_sequence(gamma(pair) as u64));
        } else {
            let k = self.last_k;
            self.head(u64::from(k) + 1, self.id_bits, reference);
            coded.iter().for_each(|value| self.fundamental_sequence(value >> k));
            coded.iter().for_each(|&value| self.writer.write_bits(value, k));
        }
    }
}

/// The stream of `samples`, and the bit at which each interval starts.
pub(crate) fn plain_encode(coder: &Ccsds, samples: &[i64]) -> (Vec<u8>, Vec<u64>) {
    let Some(&last) = samples.last() else { return (vec![0], Vec::new()) };
    let (bits, block, flags) = (coder.bits(), coder.block_size() as usize, coder.flags());
    let fewest_id_bits = if flags.contains(Flags::RESTRICTED) { 1 } else { 3 };
    let id_bits = bits.next_power_of_two().ilog2().max(fewest_id_bits);
    let mut encoder = PlainEncoder {
        writer: BitWriter::new(),
        bits,
        id_bits,
        tie_rule: coder.tie_rule(),
        last_k: 0,
    };
    let mut samples = samples.to_vec();
    samples.resize(samples.len().next_multiple_of(block), last);

    let mut offsets = Vec::new();
    for interval in samples.chunks(block * coder.interval() as usize) {
        offsets.push(encoder.writer.position());
        let mut reference = flags.contains(Flags::PREPROCESS).then_some(interval[0]);
        let value = |index: usize| match reference {
            Some(_) => mapped(interval[index.saturating_sub(1)], interval[index], range(coder)),
            None => interval[index].rem_euclid(1 << bits) as u64,
        };
        let values: Vec<u64> = (0..interval.len()).map(value).collect();
        for segment in values.chunks(block).collect::<Vec<_>>().chunks(64) {
            encoder.segment(segment, reference.take());
        }
        if flags.contains(Flags::PAD_INTERVALS) {
            encoder.writer.align();
        }
    }
    (encoder.writer.finish(), offsets)
}
