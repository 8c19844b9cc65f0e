//! Finite distributions and Markov chains, in floating point or exactly.

use crate::{Error, Result};
use alloc::vec;
use alloc::vec::Vec;
use core::iter::Sum;
use core::ops::{Add, Div, Mul};

/// A number that can hold a probability.
pub(crate) trait Mass:
    Clone + PartialOrd + Add<Output = Self> + Mul<Output = Self> + Div<Output = Self> + Sum
{
    fn whole(number: u8) -> Self;

    /// Whether a sum of probabilities is 1, as nearly as the type can tell.
    fn is_certain(&self) -> bool;
}

impl Mass for f64 {
    fn whole(number: u8) -> Self {
        number.into()
    }

    fn is_certain(&self) -> bool {
        (self - 1.0).abs() <= 1e-9
    }
}

#[cfg(feature = "exact")]
impl Mass for crate::BigRational {
    fn whole(number: u8) -> Self {
        Self::from_integer(number.into())
    }

    fn is_certain(&self) -> bool {
        *self == Self::whole(1)
    }
}

pub(crate) fn check_probability<T: Mass>(p: &T) -> Result<()> {
    if (T::whole(0)..=T::whole(1)).contains(p) { Ok(()) } else { Err(Error::NotAProbability) }
}

pub(crate) fn check_distribution<T: Mass>(probabilities: &[T]) -> Result<()> {
    probabilities.iter().try_for_each(check_probability)?;
    if probabilities.iter().cloned().sum::<T>().is_certain() {
        Ok(())
    } else {
        Err(Error::NotADistribution("the probabilities do not sum to 1"))
    }
}

/// The share of time that a chain spends in each state.
///
/// States are removed one by one and their traffic rerouted (the method of Grassmann, Taksar and
/// Heyman). Nothing is subtracted, so a chain that rarely moves loses no precision.
pub(crate) fn stationary<T: Mass>(transitions: &[impl AsRef<[T]>]) -> Result<Vec<T>> {
    let mut flow: Vec<Vec<T>> = transitions.iter().map(|row| row.as_ref().to_vec()).collect();
    let states = flow.len();
    if states == 0 || flow.iter().any(|row| row.len() != states) {
        return Err(Error::NotADistribution("the transition matrix is empty or not square"));
    }
    flow.iter().try_for_each(|row| check_distribution(row))?;

    // The states `order[..kept]` are still in the chain.
    let mut order: Vec<usize> = (0..states).collect();
    for kept in (1..states).rev() {
        let outflow = |from: usize| -> T {
            order[..=kept].iter().filter(|&&to| to != from).map(|&to| flow[from][to].clone()).sum()
        };
        let (place, leaving) = (0..=kept)
            .map(|place| (place, outflow(order[place])))
            .find(|(_, leaving)| *leaving > T::whole(0))
            .ok_or(Error::NotADistribution("the chain has more than one closed class of states"))?;
        order.swap(place, kept);
        let removed = order[kept];
        for &from in &order[..kept] {
            let visits = flow[from][removed].clone() / leaving.clone();
            for &to in &order[..kept] {
                let rerouted = visits.clone() * flow[removed][to].clone();
                flow[from][to] = flow[from][to].clone() + rerouted;
            }
            flow[from][removed] = visits;
        }
    }

    let mut weights = vec![T::whole(1); states];
    for (place, &to) in order.iter().enumerate().skip(1) {
        let inflow = |&from: &usize| weights[from].clone() * flow[from][to].clone();
        weights[to] = order[..place].iter().map(inflow).sum();
    }
    let total: T = weights.iter().cloned().sum();
    if !(total.clone() / total.clone()).is_certain() {
        return Err(Error::InvalidParameter("a transition probability is too small to work with"));
    }
    Ok(weights.into_iter().map(|weight| weight / total.clone()).collect())
}
