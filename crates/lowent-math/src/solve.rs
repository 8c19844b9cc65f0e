//! Roots of equations.

/// The least `f64` in `low..=high` at which `reached` holds, or `high` if there is none.
///
/// `reached` must turn from false to true once, and the bounds must not be negative. Such floats
/// are ordered as their bits are, so 64 halvings give every digit at any magnitude.
pub(crate) fn first_where(low: f64, high: f64, reached: impl Fn(f64) -> bool) -> f64 {
    let (mut low, mut high) = (low.to_bits(), high.to_bits());
    while low < high {
        let middle = low.midpoint(high);
        if reached(f64::from_bits(middle)) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    f64::from_bits(high)
}
