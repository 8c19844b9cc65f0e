//! A computed value, how it is shown, and the verdict on it.

use std::fmt::{self, Display};

/// A computed value. Text must match exactly, and a number to within a tolerance.
#[derive(Debug)]
pub(super) enum Value {
    Text(String),
    Number(f64),
}

impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(text),
            Self::Number(number) => f.write_str(&digits(*number, 10)),
        }
    }
}

/// `number` to so many significant digits, less trailing zeros.
pub(super) fn digits(number: f64, significant: usize) -> String {
    let rounded = format!("{number:.*e}", significant - 1).parse().unwrap_or(number);
    if rounded != 0.0 && rounded.abs() < 1e-4 {
        format!("{rounded:e}")
    } else {
        rounded.to_string()
    }
}

#[derive(Debug, PartialEq)]
pub(super) enum Verdict {
    Agrees,
    /// The print is wrong, for this reason.
    Erratum(String),
    /// The text that we read is wrong, probably through its scan.
    ScanFault(String),
    /// The library or the record is wrong, in this way.
    Fails(String),
}
