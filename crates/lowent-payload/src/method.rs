//! A method of a form, and how its reader is found.

use crate::context::{Context, Nesting};
use crate::payload::{Name, Payload, UNKNOWN_METHOD};

use crate::version::Version;
use lowent_bits::Result;
use std::ops::RangeInclusive;

/// What the format says of one way to code a form.
#[derive(Clone, Debug)]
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
