//! A method of a form, and how a form's tables of them are used to write and to read.

use crate::chooser::Chooser;
use crate::context::{Context, Nesting};
use crate::payload::{Name, Payload, UNKNOWN_METHOD};
use crate::settings::Codec;
use crate::version::Version;
use lowent_bits::Result;
use std::ops::RangeInclusive;

/// What the format says of one way to code a form.
#[derive(Debug)]
pub struct Method {
    /// The bytes that it starts with.
    pub bytes: RangeInclusive<u8>,
    /// What `inspect` calls it, given that byte.
    pub(crate) name: fn(u8) -> Name,
    /// The first format version that has it.
    pub since: Version,
    pub(crate) may_nest: fn(Nesting) -> bool,
}

pub(crate) const ANYWHERE: fn(Nesting) -> bool = |_| true;

impl Method {
    pub(crate) fn is_legal(&self, context: Context) -> bool {
        self.since <= context.version && (self.may_nest)(context.nesting)
    }
}

/// A method, the settings of the codec under which it is offered, and the function that weighs the
/// data and tells the chooser how to write it.
pub(crate) type Writer<Offer> = (Method, &'static [Codec], Offer);

/// Lets `ask` call the offer of each method in turn, and appends the cheapest to `out`.
pub(crate) fn write_cheapest<'a, Offer>(
    writers: &[Writer<Offer>],
    context: Context,
    out: &'a mut Vec<u8>,
    mut ask: impl FnMut(&Offer, &mut Chooser<'a>),
) {
    let mut chooser = Chooser::new(context.profile, out);
    for (method, codecs, offer) in writers {
        if method.is_legal(context) && codecs.contains(&context.codec) && !chooser.is_closed() {
            ask(offer, &mut chooser);
        }
    }
    chooser.finish();
}

/// Takes a method byte from `payload`, and returns its reader and the byte.
pub(crate) fn find_reader<'t, Read>(
    readers: &'t [(Method, Read)],
    payload: &mut Payload,
    context: Context,
) -> Result<(&'t Read, u8)> {
    let byte = payload.byte()?;
    let found = readers.iter().find(|(method, _)| method.bytes.contains(&byte));
    let (method, read) =
        found.filter(|(method, _)| method.is_legal(context)).ok_or(UNKNOWN_METHOD)?;
    payload.note((method.name)(byte));
    Ok((read, byte))
}
