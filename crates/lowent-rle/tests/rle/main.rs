//! Each scheme against its plain definition, against bytes that never change, and on bad input.

mod bit_runs;
mod byte_runs;
mod edges;
mod golden;
mod kernels;
