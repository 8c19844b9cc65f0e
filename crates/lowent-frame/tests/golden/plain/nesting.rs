//! Which methods of Integers may lie inside which.

use super::{Result, require};

/// The methods that hold Integers, from the outermost in, but for the predictors and the copies.
const ORDER: [&[u8]; 11] = [
    &[11],
    &[10],
    &[33],
    &[25, 26, 34],
    &[12],
    &[7, 23],
    &[21, 22, 32],
    &[13],
    &[31],
    &[14, 15],
    &[16, 24],
];

/// Checks that `method` may lie inside the methods `around`, of which the last is the nearest.
pub(super) fn check(method: u8, around: &[u8]) -> Result<()> {
    // `None` comes before every place.
    let in_order =
        place(method).is_none() || place(method) > around.last().copied().and_then(place);
    require(in_order, "integers nest in the wrong order")?;
    around.iter().try_for_each(|&outer| match (method, outer) {
        (17..=20, 17..=20) => Err("a predictor inside another"),
        (25 | 26 | 34, 17..=20) => Err("channels inside a predictor"),
        (33, 17..=20) => Err("transposed integers inside a predictor"),
        (27 | 28, 27 | 28) => Err("copies inside copies"),
        (31..=33, _) if place(method) == place(outer) => {
            Err("a method inside one of its own place")
        }
        _ => Ok(()),
    })
}

fn place(method: u8) -> Option<usize> {
    ORDER.iter().position(|methods| methods.contains(&method))
}
