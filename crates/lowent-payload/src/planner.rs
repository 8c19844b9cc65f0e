//! Chooses how a form is coded: facts, then bids, then one choice, and only then any writing.
//!
//! A method *bids* from the facts about the data alone. It says how many bits and how much time it
//! would take, sees no other bid, and writes nothing. One rule turns the two into a score, and the
//! level says how many of the best bids are written in full.

mod choice;
mod cost;
mod effort;
mod explanation;

pub(crate) use choice::{Bid, Bids, Writer};
pub(crate) use cost::Cost;
pub(crate) use effort::Effort;
pub use effort::Level;
pub use explanation::explain;
