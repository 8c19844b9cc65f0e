//! The coders against plain ones, against the paper, and against bytes that never change.

mod bits;
mod edges;
mod golden;
mod image;
mod paper;
