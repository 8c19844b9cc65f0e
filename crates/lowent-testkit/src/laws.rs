//! Laws of independent values, and the entropy of a sample.

use crate::Source;

/// A law on finitely many values.
#[derive(Clone, Debug)]
pub struct Law {
    /// What it is, with its parameter.
    pub name: String,
    /// Each value, with the sum of the weights up to and including its own.
    cumulative: Vec<(u64, f64)>,
}

impl Law {
    /// The law that gives each value in proportion to its weight.
    pub fn new(name: impl Into<String>, weights: impl IntoIterator<Item = (u64, f64)>) -> Self {
        let add = |sum: &mut f64, (value, weight)| {
            *sum += weight;
            Some((value, *sum))
        };
        Self { name: name.into(), cumulative: weights.into_iter().scan(0.0, add).collect() }
    }

    /// Poisson's law.
    pub fn poisson(mean: f64) -> Self {
        let weight = |k: f64| libm::exp(k * libm::log(mean) - mean - libm::lgamma(k + 1.0));
        let values = 0..2 * mean as u64 + 30;
        Self::new(format!("Poisson {mean}"), values.map(|k| (k, weight(k as f64))))
    }

    /// A Gaussian about 1,000, rounded to integers.
    pub fn gaussian(deviation: f64) -> Self {
        let weights = (0..2000).map(|value| (value, bell(value, 1000, deviation)));
        Self::new(format!("Gaussian {deviation}"), weights)
    }

    /// The values below `count`, all alike.
    pub fn uniform(count: u64) -> Self {
        Self::new(format!("uniform {count}"), (0..count).map(|value| (value, 1.0)))
    }

    /// Zipf's law on 1 to 4,000.
    pub fn zipf(exponent: f64) -> Self {
        let weights = (1..=4000).map(|value| (value, libm::pow(value as f64, -exponent)));
        Self::new(format!("Zipf {exponent}"), weights)
    }

    /// Two Gaussians, about 100 and 50,000.
    fn two_clusters() -> Self {
        let near = (0..200).map(|value| (value, 0.7 * bell(value, 100, 4.0)));
        let far = (49_800..50_200).map(|value| (value, 0.3 * bell(value, 50_000, 20.0)));
        Self::new("two clusters", near.chain(far))
    }

    /// `count` categories of Zipf's weights, in no order and `spacing` apart.
    pub fn categories(count: u64, spacing: u64) -> Self {
        let (mut source, mut values) = (Source::new(count), Vec::from_iter(0..count));
        for index in 1..values.len() {
            values.swap(index, source.below(index as u64 + 1) as usize);
        }
        let scattered = values.into_iter().map(|value| value * spacing + source.below(spacing));
        let weights = scattered.zip(1..).map(|(value, rank)| (value, 1.0 / f64::from(rank)));
        Self::new(format!("{count} categories"), weights)
    }

    /// The families above, each across the range of its parameter. All their values fit 16 bits.
    pub fn all() -> Vec<Self> {
        let mut laws = Vec::from([0.02, 0.1, 0.3, 0.7, 1.5, 4.0, 20.0, 200.0].map(Self::poisson));
        laws.extend([0.3, 0.5, 1.0, 3.0, 10.0, 30.0].map(Self::gaussian));
        laws.extend([3, 5, 6, 10, 100, 1000].map(Self::uniform));
        laws.extend([1.3, 1.5, 2.0].map(Self::zipf));
        laws.push(Self::two_clusters());
        let categories = [(6, 9000), (40, 1), (200, 300), (1000, 1)];
        laws.extend(categories.map(|(count, spacing)| Self::categories(count, spacing)));
        laws
    }

    /// This law, but for the `share` of draws that are `no_data`.
    pub fn with_no_data(&self, no_data: u64, share: f64) -> Self {
        let mut cumulative = self.cumulative.clone();
        cumulative.push((no_data, self.total() / (1.0 - share)));
        Self { name: format!("{} with no-data", self.name), cumulative }
    }

    fn total(&self) -> f64 {
        self.cumulative[self.cumulative.len() - 1].1
    }

    /// `len` independent values.
    pub fn draw(&self, source: &mut Source, len: usize) -> Vec<u64> {
        let draw = |_| {
            let point = source.unit() * self.total();
            self.cumulative[self.cumulative.partition_point(|&(_, sum)| sum < point)].0
        };
        (0..len).map(draw).collect()
    }
}

/// The probability that a Gaussian rounds to `value`.
fn bell(value: u64, mean: u64, deviation: f64) -> f64 {
    let below = |edge: f64| libm::erf((edge - mean as f64) / (deviation * 2f64.sqrt())) / 2.0;
    below(value as f64 + 0.5) - below(value as f64 - 0.5)
}

/// The bytes that `values` take at the entropy of their own histogram.
pub fn entropy_bytes<T: Copy + Ord>(values: &[T]) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_unstable();
    let counts = sorted.chunk_by(T::eq).map(|equal| equal.len() as f64);
    counts.map(|count| count * libm::log2(values.len() as f64 / count)).sum::<f64>() / 8.0
}
