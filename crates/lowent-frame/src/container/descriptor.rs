//! The array of a header, as bytes.

use super::Input;
use crate::array::{Descriptor, FileLayout, MAX_AXES, MAX_SLICE_BYTES, axis_length, count_of};
use crate::{ArrayInfo, ByteOrder, ElementType, Error, Result};
use lowent_kernels::put_varint;
use lowent_payload::Version;

const FORTRAN_ORDER: u8 = 1;
/// Only a file has these two.
const BIG_ENDIAN: u8 = 2;
const OPEN: u8 = 4;
/// Version 3 has this.
const SLICES: u8 = 8;

pub(super) fn write(Descriptor { info, file, slice_len }: &Descriptor, out: &mut Vec<u8>) {
    let (is_big, is_open) =
        file.map_or((false, false), |file| (file.order == ByteOrder::Big, file.is_open));
    let flags = [
        (info.fortran_order, FORTRAN_ORDER),
        (is_big, BIG_ENDIAN),
        (is_open, OPEN),
        (slice_len.is_some(), SLICES),
    ];
    out.push(ElementType::all().take_while(|&element| element != info.element).count() as u8);
    out.push(flags.iter().map(|&(is_set, flag)| if is_set { flag } else { 0 }).sum());
    out.push(info.shape.len() as u8);
    info.shape.iter().for_each(|&length| put_varint(out, length as u64));
    let descr = info.descr.as_deref().unwrap_or_default();
    out.push(descr.len() as u8);
    out.extend_from_slice(descr.as_bytes());
    file.iter().for_each(|file| put_varint(out, file.offset));
    slice_len.iter().for_each(|&len| put_varint(out, len as u64));
}

pub(super) fn read(input: &mut impl Input, version: Version, is_file: bool) -> Result<Descriptor> {
    let element = ElementType::all()
        .nth(input.byte()?.into())
        .ok_or_else(|| Error::corrupt("an array's element type is unknown"))?;
    let (flags, axes) = (input.byte()?, usize::from(input.byte()?));
    let of_files = if is_file { BIG_ENDIAN | OPEN } else { 0 };
    let of_version = if version >= Version::V3 { SLICES } else { 0 };
    if flags & !(FORTRAN_ORDER | of_files | of_version) != 0 {
        return Err(Error::corrupt("an array's flags are unknown"));
    }
    if axes > MAX_AXES + 1 {
        return Err(Error::corrupt("an array has too many axes"));
    }
    let lengths = (0..axes).map(|_| input.varint()).collect::<Result<Vec<_>>>()?;
    // First, so that a shape past the format's limit is corrupt with 32-bit addresses too.
    count_of(element, lengths.iter().copied()).map_err(Error::corrupt)?;
    let shape = lengths.into_iter().map(axis_length).collect::<Result<Vec<_>>>()?;
    let descr =
        (0..input.byte()?).map(|_| input.byte().map(char::from)).collect::<Result<String>>()?;
    let is_open = flags & OPEN != 0;
    if is_open && (flags & FORTRAN_ORDER != 0 || shape.first() != Some(&1)) {
        return Err(Error::corrupt(
            "an array's open axis is not its first and slowest, with the length 1",
        ));
    }
    let descr = Some(descr).filter(|descr| !descr.is_empty());
    let info = ArrayInfo { element, shape, fortran_order: flags & FORTRAN_ORDER != 0, descr };
    info.check().and_then(|_| info.check_version(version)).map_err(Error::corrupt)?;
    let order = if flags & BIG_ENDIAN != 0 { ByteOrder::Big } else { ByteOrder::Little };
    let file =
        if is_file { Some(FileLayout { offset: input.varint()?, order, is_open }) } else { None };
    let slice_len = (flags & SLICES != 0).then(|| input.varint()).transpose()?;
    if slice_len.is_some_and(|len| len == 0 || len > (MAX_SLICE_BYTES / element.size()) as u64) {
        return Err(Error::corrupt("an array's slice is empty, or longer than 8 MiB"));
    }
    Ok(Descriptor { info, file, slice_len: slice_len.map(|len| len as usize) })
}
