#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod algebra;
mod builder;
mod chunk;
mod chunked;
mod convert;
mod directory;
mod elias_fano;
mod flat;
mod form;
mod header;
mod iter;
mod kernels;
mod member;
mod operations;
mod packer;
mod preference;
mod room;
mod set;
mod writer;

pub use builder::Builder;
pub use iter::Iter;
pub use lowent_kernels::{Error, ErrorKind, Result};
pub use member::Member;
pub use preference::Preference;
pub use set::{Set, Set64, SetOf, SetView, SetView64};
