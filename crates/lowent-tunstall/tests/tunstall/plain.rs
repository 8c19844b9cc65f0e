//! The format, word for word and without regard for speed.

use lowent_bits::BitWriter;
use lowent_kernels::Cursor;
use lowent_tunstall::{Lsb0, Tunstall};

#[derive(Default)]
pub(crate) struct Plain {
    width: u32,
    full: bool,
    symbols: Vec<(u8, u64)>,
    limit: usize,
    threshold: u64,
    ties: u64,
    pub(crate) words: Vec<Vec<u8>>,
    pub(crate) tails: Vec<Vec<u8>>,
}

impl Plain {
    pub(crate) fn of(code: &Tunstall) -> Self {
        let mut stored = Vec::new();
        code.write_dictionary(&mut stored);
        let (symbols, rest) = stored[2..].split_at(usize::from(stored[1]) + 1);
        let mut cursor = Cursor::new(rest);
        let mut varint = || cursor.varint().unwrap();
        let mut plain = Self {
            width: u32::from(stored[0] & 0x7f),
            full: stored[0] >= 0x80,
            symbols: symbols.iter().map(|&symbol| (symbol, varint())).collect(),
            limit: varint() as usize,
            threshold: varint(),
            ties: varint(),
            ..Self::default()
        };
        plain.expand(&[], 0);
        assert_eq!(plain.ties, 0);
        plain
    }

    fn expand(&mut self, prefix: &[u8], prefix_cost: u64) {
        for (symbol, cost) in self.symbols.clone() {
            let (string, cost) = ([prefix, &[symbol]].concat(), prefix_cost + cost);
            let tied = cost == self.threshold && self.ties > 0;
            if string.len() < self.limit && (cost < self.threshold || tied) {
                self.ties -= u64::from(tied);
                self.tails.push(string.clone());
                self.expand(&string, cost);
            } else {
                self.words.push(string);
            }
        }
    }

    pub(crate) fn encode(&self, input: &[u8]) -> Vec<u8> {
        let mut writer = BitWriter::<Lsb0>::new();
        let mut put = |field: usize| writer.write_bits(field as u64, self.width);
        for mut rest in input.chunks(if self.full { usize::MAX } else { 32_768 }) {
            while !rest.is_empty() {
                let after = self.words.partition_point(|word| word.as_slice() <= rest);
                if after > 0 && rest.starts_with(&self.words[after - 1]) {
                    put(after - 1);
                    rest = &rest[self.words[after - 1].len()..];
                    continue;
                }
                if self.full {
                    put(after);
                } else {
                    put((1 << self.width) - 1);
                    put(self.tails.iter().position(|tail| tail == rest).unwrap());
                }
                break;
            }
        }
        writer.finish()
    }
}
