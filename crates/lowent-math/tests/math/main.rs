//! The formulas against references of higher precision, and against sums term by term.

mod distributions;
mod edges;
#[cfg(feature = "exact")]
mod exact;
#[cfg(feature = "stats")]
mod from_data;
#[cfg(feature = "serde")]
mod golden;
mod golomb;
