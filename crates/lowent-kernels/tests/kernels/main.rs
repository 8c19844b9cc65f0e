//! The kernels against a lane at a time.

mod kernels;
