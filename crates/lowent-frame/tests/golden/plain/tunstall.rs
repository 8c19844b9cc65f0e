//! Tunstall blocks.

use super::input::Input;
use super::{Form, Result, require};

pub(super) fn bytes(input: &mut Input, count: usize) -> Result<Vec<u8>> {
    Dictionary::read(input, count)?.stream(input, count)
}

pub(super) fn bits(input: &mut Input, count: usize) -> Result<Vec<bool>> {
    let dictionary = Dictionary::read(input, count)?;
    require(dictionary.symbols == [0, 1], "the symbols of bits are not 0 and 1")?;
    Ok(dictionary.stream(input, count)?.into_iter().map(|symbol| symbol == 1).collect())
}

struct Dictionary {
    n: u32,
    full: bool,
    symbols: Vec<u8>,
    words: Vec<Vec<u8>>,
    tails: Vec<Vec<u8>>,
}

impl Dictionary {
    /// Reads the dictionary of a block of `count` symbols.
    fn read(input: &mut Input, count: usize) -> Result<Self> {
        let width = input.byte()?;
        let (n, full) = (u32::from(width & 0x7f), width >= 0x80);
        input.met.insert((Form::TunstallRule, full.into()));
        require((1..=16).contains(&n), "a codeword's width is out of range")?;
        require(1 << n <= count.max(512), "a dictionary is too large for its block")?;
        let m = usize::from(input.byte()?) + 1;
        require(m >= 2, "one symbol")?;
        let symbols = input.take(m)?.to_vec();
        require(symbols.is_sorted_by(|a, b| a < b), "the symbols do not increase")?;
        let costs: Vec<u64> = (0..m).map(|_| input.varint()).collect::<Result<_>>()?;
        require(costs.iter().all(|cost| (1..1 << 32).contains(cost)), "a cost is out of range")?;
        let limit = input.at_most(65_535, "the limit is too high")?;
        require(limit > 0, "the limit is 0")?;
        let threshold = input.varint()?;
        let mut ties = input.varint()?;

        let (mut words, mut tails) = (Vec::new(), Vec::new());
        let most_words = (1 << n) - usize::from(!full);
        // The page's recursion, with a stack of the strings still to visit, and their costs.
        let mut pending = vec![(Vec::new(), 0)];
        while let Some((string, cost)) = pending.pop() {
            if !string.is_empty() {
                if string.len() >= limit || cost > threshold || (cost == threshold && ties == 0) {
                    words.push(string);
                    continue;
                }
                ties -= u64::from(cost == threshold);
                tails.push(string.clone());
            }
            require(m + (m - 1) * tails.len() <= most_words, "too many words")?;
            for (&symbol, symbol_cost) in symbols.iter().zip(&costs).rev() {
                pending.push(([&string[..], &[symbol]].concat(), cost + symbol_cost));
            }
        }
        require(ties == 0, "ties are left over")?;
        Ok(Self { n, full, symbols, words, tails })
    }

    fn stream(&self, input: &mut Input, count: usize) -> Result<Vec<u8>> {
        let mut produced: Vec<u8> = Vec::new();
        input.padded(|bits| {
            while produced.len() < count {
                let c = bits.field(self.n)? as usize;
                produced.extend(if !self.full && c == (1 << self.n) - 1 {
                    self.tails.get(bits.field(self.n)? as usize).ok_or("no such tail")?
                } else {
                    self.words.get(c).ok_or("no such word")?
                });
            }
            Ok(())
        })?;
        let may_drop = |symbol: u8| self.full && symbol == self.symbols[0];
        require(produced.drain(count..).all(may_drop), "a string passes the last symbol")?;
        Ok(produced)
    }
}
