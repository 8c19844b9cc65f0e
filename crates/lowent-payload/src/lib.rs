#![doc = include_str!("../README.md")]

// The forms.
mod bits;
mod bytes;
mod ints;
mod list;
mod positions;
mod sequence;
mod set;

// What they share.
mod byte_order;
mod coded;
mod context;
mod estimate;
mod lags;
mod masks;
mod method;
pub mod models;
mod payload;
mod planner;
mod prelude;
mod sample;
mod scratch;
mod settings;
mod slices;
mod version;

pub use bits::{encode_bits, read_bits};
pub use byte_order::{reorder, to_bytes};
pub use bytes::{Layout, NumberLayout, Segment, encode_bytes, read_bytes};
pub use coded::Coded;
pub use context::{Context, Rows};
pub use ints::{audit, encode_ints, read_ints};
pub use lags::Lags;
pub use list::{ListBlock, Signs, encode_list, read_list};
pub use method::Method;
pub use payload::{Payload, Steps};
pub use planner::{Level, explain};
pub use positions::first_member;
pub use set::{encode_set, first_disorder, read_set};
pub use settings::Codec;
pub use slices::Slices;
pub use version::Version;

/// A form that has a table of methods.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the format's form of its name")]
pub enum Form {
    Bytes,
    Bits,
    Positions,
    Integers,
    Sequence,
}

/// Every method that can be read, so that tests need keep no list of their own.
pub fn methods() -> impl Iterator<Item = (Form, &'static Method)> {
    let of = |form| move |method| (form, method);
    bytes::methods()
        .map(of(Form::Bytes))
        .chain(bits::methods().map(of(Form::Bits)))
        .chain(positions::methods().map(of(Form::Positions)))
        .chain(ints::methods().map(of(Form::Integers)))
        .chain(sequence::methods().map(of(Form::Sequence)))
}
