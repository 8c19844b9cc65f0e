//! The frame through its public calls.

mod damage;
mod kinds;
mod pbm;
mod queries;
mod samples;
mod sizes;
mod streams;
