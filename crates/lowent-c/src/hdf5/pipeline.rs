//! What a dataset's chunks are when they reach the filter: by its type, its chunk shape and the filters before.

use super::FILTER_ID;
use super::host::{Class, Host, Id};
use super::values::{Layout, Number, Values};
use lowent::Options;
use std::ffi::c_int;

const SHUFFLE: c_int = 2;
const FLETCHER32: c_int = 3;
const CHECKSUM_LEN: u32 = 4;

/// HDF5 calls this again on values that it has stored, so all but the user's are made afresh.
pub(super) fn set_values(host: &Host, creation_list: Id, element_type: Id) -> Result<(), String> {
    let (flags, given) =
        host.filter_values(creation_list).ok_or("cannot read the filter's values")?;
    let Values { level, mut format_version, .. } = Values::parse(&given);
    crate::options(level.into(), format_version.into()).map(drop)?;
    // A later release then adds to the dataset what this one can read.
    if format_version == 0 {
        format_version = (*Options::FORMAT_VERSIONS.end()).into();
    }
    let values =
        Values { level, format_version, layout: layout(host, creation_list, element_type) };
    let stored = host.set_filter_values(creation_list, flags, &values.to_vec());
    stored.ok_or_else(|| "cannot store the filter's values".into())
}

fn layout(host: &Host, creation_list: Id, element_type: Id) -> Option<Layout> {
    let (mut shape, size) = (host.chunk_shape(creation_list)?, host.size(element_type)?);
    let earlier =
        Vec::from_iter(host.filters(creation_list)?.into_iter().take_while(|&id| id != FILTER_ID));
    let added = earlier.iter().try_fold(0, |added, &id| match id {
        SHUFFLE => Some(added),
        FLETCHER32 => Some(added + CHECKSUM_LEN),
        _ => None,
    });
    if earlier.contains(&SHUFFLE) {
        shape.insert(0, size as u64);
        return Layout::new(Number::BYTE, &shape, added);
    }
    // An element of several numbers, or else of several bytes, makes one more axis.
    let number =
        number_of(host, element_type).filter(|number| size.is_multiple_of(number.element().size()));
    let number = number.unwrap_or(Number::BYTE);
    shape.extend(Some((size / number.element().size()) as u64).filter(|&parts| parts > 1));
    Layout::new(number, &shape, added)
}

/// The one type of number that elements of this type consist of.
fn number_of(host: &Host, id: Id) -> Option<Number> {
    let number = |kind| Number::new(kind, host.size(id)?, host.is_big_endian(id));
    match host.class(id) {
        Class::Integer => number(if host.is_signed(id) { 'i' } else { 'u' }),
        Class::Float => number('f'),
        Class::Derived => host.with_base(id, |base| number_of(host, base)),
        Class::Compound => {
            let mut members = (0..host.member_count(id)?)
                .map(|index| host.with_member(id, index, |member| number_of(host, member)));
            let first = members.next()??;
            members.all(|member| member == Some(first)).then_some(first)
        }
        Class::Other => None,
    }
}
