//! A method of a form, and how a form's table of them is used to write and to read.

use super::chooser::Chooser;
use super::context::{Context, Nesting};
use super::payload::{Name, Payload, UNKNOWN_METHOD};
use crate::codec::Codec;
use crate::version::Version;
use lowent_bits::Result;
use std::ops::RangeInclusive;

/// One way to code a form. `Offer` and `Read` are the form's types of function.
pub(super) struct Method<Offer, Read> {
    /// The bytes that it starts with.
    pub(super) bytes: RangeInclusive<u8>,
    /// What `inspect` calls it, given that byte.
    pub(super) name: fn(u8) -> Name,
    /// The first format version that has it.
    pub(super) since: Version,
    pub(super) may_nest: fn(Nesting) -> bool,
    /// The settings of the codec under which it is offered.
    pub(super) codecs: &'static [Codec],
    /// Weighs the data, and tells the chooser what it would cost and how to write it.
    pub(super) offer: Offer,
    pub(super) read: Read,
}

pub(super) const ANYWHERE: fn(Nesting) -> bool = |_| true;

impl<Offer, Read> Method<Offer, Read> {
    fn is_legal(&self, context: Context) -> bool {
        self.since <= context.version && (self.may_nest)(context.nesting)
    }

    pub(super) fn is_offered(&self, context: Context) -> bool {
        self.is_legal(context) && self.codecs.contains(&context.codec)
    }
}

/// Lets `ask` call the `offer` of each method in turn, and appends the cheapest to `out`.
pub(super) fn write_cheapest<'a, Offer, Read>(
    table: &[Method<Offer, Read>],
    context: Context,
    out: &'a mut Vec<u8>,
    mut ask: impl FnMut(&Offer, &mut Chooser<'a>),
) {
    let mut chooser = Chooser::new(context.profile, out);
    for method in table.iter().filter(|method| method.is_offered(context)) {
        ask(&method.offer, &mut chooser);
        if chooser.is_closed() {
            break;
        }
    }
    chooser.finish();
}

/// Takes a method byte from `payload`, and returns its reader and the byte.
pub(super) fn find_reader<'t, Offer, Read>(
    table: &'t [Method<Offer, Read>],
    payload: &mut Payload,
    context: Context,
) -> Result<(&'t Read, u8)> {
    let byte = payload.byte()?;
    let method = table.iter().find(|method| method.bytes.contains(&byte));
    let method = method.filter(|method| method.is_legal(context)).ok_or(UNKNOWN_METHOD)?;
    payload.note((method.name)(byte));
    Ok((&method.read, byte))
}
