//! The conformance run's command line.

fn main() {}
