//! The frame through its public calls.

mod archives;
mod array_bytes;
mod arrays;
mod chains;
mod choices;
mod damage;
mod edges;
mod few;
mod kinds;
mod laws;
mod pbm;
mod queries;
mod samples;
mod sizes;
mod streams;
mod structures;
