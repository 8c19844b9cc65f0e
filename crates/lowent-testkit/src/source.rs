//! Random data that is the same on every machine.

use lowent_bits::Msb0;
use lowent_bits::bitvec::vec::BitVec;

/// A seeded source. Throughout, p is the probability of the symbol that ends a run.
#[derive(Clone, Debug)]
pub struct Source(fastrand::Rng);

impl Source {
    /// The source with this seed.
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    /// 64 uniform bits.
    pub fn word(&mut self) -> u64 {
        self.0.u64(..)
    }

    /// A uniform number in `0..bound`.
    pub fn below(&mut self, bound: u64) -> u64 {
        self.0.u64(..bound)
    }

    /// A uniform number in (0, 1].
    pub fn unit(&mut self) -> f64 {
        ((self.word() >> 11) + 1) as f64 / (1u64 << 53) as f64
    }

    /// A number whose bit length is uniform in `0..=max_bits`.
    pub fn any_magnitude(&mut self, max_bits: u32) -> u64 {
        let width = self.below(u64::from(max_bits) + 1) as u32;
        (self.word() | 1 << 63).unbounded_shr(64 - width)
    }

    /// The length of one run: k with probability p (1 − p)ᵏ.
    pub fn run(&mut self, p: f64) -> u64 {
        (libm::log(self.unit()) / libm::log1p(-p)) as u64
    }

    /// The lengths of `count` runs.
    pub fn geometric(&mut self, p: f64, count: usize) -> Vec<u64> {
        (0..count).map(|_| self.run(p)).collect()
    }

    /// `len` independent bits, each set with probability `density`.
    pub fn bitmap(&mut self, density: f64, len: usize) -> BitVec<u8, Msb0> {
        let rare = density <= 0.5;
        let p = if rare { density } else { 1.0 - density };
        let mut bytes = vec![if rare { 0 } else { 0xff }; len.div_ceil(8)];
        let mut next = if p > 0.0 { self.run(p) } else { u64::MAX };
        while next < len as u64 {
            bytes[next as usize / 8] ^= 0x80 >> (next % 8);
            next = (next + 1).saturating_add(self.run(p));
        }
        let mut bits = BitVec::from_vec(bytes);
        bits.truncate(len);
        bits.set_uninitialized(false);
        bits
    }

    /// `len` uniform bytes.
    pub fn bytes(&mut self, len: usize) -> Vec<u8> {
        (0..len).map(|_| self.word() as u8).collect()
    }

    /// `len` independent symbols; symbol i has probability `probabilities[i]`.
    pub fn symbols(&mut self, probabilities: &[f64], len: usize) -> Vec<u8> {
        let mut draw = || {
            let mut left = self.unit();
            let symbol = probabilities.iter().position(|&p| {
                left -= p;
                left <= 0.0
            });
            symbol.unwrap_or(probabilities.len() - 1) as u8
        };
        (0..len).map(|_| draw()).collect()
    }

    /// `len` samples of `bits` bits, in stretches that differ in level and roughness: flat, nearly
    /// flat, wandering, noise, and pressed against either end of the range.
    pub fn signal(&mut self, bits: u32, len: usize) -> Vec<u32> {
        let max = (1 << bits) - 1;
        let (mut samples, mut level) = (Vec::with_capacity(len), 0);
        while samples.len() < len {
            level = [0, max, self.below(1 << bits) as i64, level][self.below(4) as usize];
            let reach = self.any_magnitude(bits);
            let (stretch, calm) = (self.any_magnitude(10) as usize, self.any_magnitude(5));
            let is_flat = self.below(4) == 0;
            for _ in 0..(1 + if is_flat { 4 * stretch } else { stretch }).min(len - samples.len()) {
                if !is_flat && self.below(calm / 2 + 1) == 0 {
                    level = (level + self.below(2 * reach + 1) as i64 - reach as i64).clamp(0, max);
                }
                samples.push(level as u32);
            }
        }
        samples
    }

    /// `len` letters of a to z. Each repeats the last with probability `repeat`, and is otherwise
    /// one of the other 25.
    pub fn letters(&mut self, repeat: f64, len: usize) -> Vec<u8> {
        let mut letter = self.below(26);
        let mut draw = || {
            if self.unit() > repeat {
                letter = (letter + 1 + self.below(25)) % 26;
            }
            b'a' + letter as u8
        };
        (0..len).map(|_| draw()).collect()
    }
}
