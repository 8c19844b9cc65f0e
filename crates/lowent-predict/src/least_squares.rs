//! Weighted least squares, in the basic IEEE operations and a fixed order, so that every machine
//! finds the same weights.

use alloc::vec;
use alloc::vec::Vec;

/// A term that the others explain but for this share of its square gets no weight. Exactly
/// dependent channels would otherwise make the equations singular.
const NEGLIGIBLE: f64 = 1e-10;

pub(crate) struct NormalEquations {
    /// For each term, its products with itself and every later term, and last with the target.
    rows: Vec<Vec<f64>>,
}

impl NormalEquations {
    pub(crate) fn new(terms: usize) -> Self {
        Self { rows: (0..terms).map(|term| vec![0.0; terms - term + 1]).collect() }
    }

    pub(crate) fn add(&mut self, terms: &[f64], target: f64, weight: f64) {
        for (first, row) in self.rows.iter_mut().enumerate() {
            let scaled = weight * terms[first];
            row.iter_mut().zip(&terms[first..]).for_each(|(sum, term)| *sum += scaled * term);
            row[terms.len() - first] += scaled * target;
        }
    }

    /// The weight of each term, by Gaussian elimination.
    pub(crate) fn solve(mut self) -> Vec<f64> {
        let squares: Vec<f64> = self.rows.iter().map(|row| row[0]).collect();
        for (first, square) in squares.iter().enumerate() {
            let (pivot, later) = self.rows[first..].split_first_mut().expect("each term has a row");
            if pivot[0] <= NEGLIGIBLE * square {
                pivot.fill(0.0);
                pivot[0] = 1.0;
            }
            for (offset, row) in (1..).zip(later) {
                let factor = pivot[offset] / pivot[0];
                row.iter_mut().zip(&pivot[offset..]).for_each(|(sum, own)| *sum -= factor * own);
            }
        }
        let mut weights = vec![0.0; squares.len()];
        for (first, row) in self.rows.iter().enumerate().rev() {
            let explained: f64 =
                row[1..].iter().zip(&weights[first + 1..]).map(|(sum, weight)| sum * weight).sum();
            weights[first] = (row[row.len() - 1] - explained) / row[0];
        }
        weights
    }
}
