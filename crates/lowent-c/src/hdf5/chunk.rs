//! A chunk's bytes to a frame, and back.

use super::values::{Layout, Values};
use lowent::{ArrayInfo, ErrorKind, Options};
use std::borrow::Cow;

pub(crate) fn encode(values: &Values, chunk: &[u8]) -> Result<Vec<u8>, String> {
    let options = crate::options(values.level.into(), values.format_version.into())?;
    // What could not be read back must not be written.
    check_len(values, chunk.len())?;
    let Some(Layout { number, shape, added: Some(0) }) = &values.layout else {
        return options.compress_bytes(chunk).map_err(text);
    };
    let shape = Vec::from_iter(shape.iter().map(|&length| length as usize));
    let mut info = ArrayInfo::of_element(number.element(), &shape);
    info.descr = number.descr();
    let mut bytes = Cow::Borrowed(chunk);
    if is_foreign(&info) {
        swap_bytes(bytes.to_mut(), info.element.size());
    }
    options.compress_array_bytes(&bytes, &info).map_err(text)
}

/// Decodes into the bytes that `allocate` gives for a length.
pub(crate) fn decode<'a>(
    values: &Values,
    packed: &[u8],
    allocate: impl FnOnce(usize) -> Result<&'a mut [u8], String>,
) -> Result<(), String> {
    let options = Options::new().output_limit(*values.chunk_lens().end());
    // Bytes may happen to be a `.npy` file, and would then open as an array that is only a part of them.
    match options.decompress_bytes(packed) {
        Err(error) if error.kind() == ErrorKind::WrongKind => {}
        bytes => {
            let bytes = bytes.map_err(text)?;
            check_len(values, bytes.len())?;
            return allocate(bytes.len()).map(|chunk| chunk.copy_from_slice(&bytes));
        }
    }
    let frame = options.open_array(packed).map_err(text)?;
    let info = frame.info();
    if info.fortran_order && info.shape.iter().filter(|&&length| length > 1).count() > 1 {
        return Err("the chunk's frame is in Fortran order, and HDF5 needs C order".into());
    }
    check_len(values, frame.byte_len())?;
    let chunk = allocate(frame.byte_len())?;
    frame.decompress_to(chunk).map_err(text)?;
    if is_foreign(info) {
        swap_bytes(chunk, info.element.size());
    }
    Ok(())
}

fn check_len(values: &Values, len: usize) -> Result<(), String> {
    let lens = values.chunk_lens();
    match (lens.start(), lens.end()) {
        _ if lens.contains(&(len as u64)) => Ok(()),
        (least, most) if least == most => Err(format!("the chunk has {len} bytes, not {most}")),
        (least, most) => Err(format!("the chunk has {len} bytes, not {least} to {most}")),
    }
}

/// Whether the file's byte order, which the frame names, is not this machine's.
fn is_foreign(info: &ArrayInfo) -> bool {
    info.descr.as_ref().is_some_and(|descr| descr.starts_with('>')) != cfg!(target_endian = "big")
}

fn swap_bytes(bytes: &mut [u8], size: usize) {
    match size {
        2 => bytes.as_chunks_mut::<2>().0.iter_mut().for_each(|number| number.reverse()),
        4 => bytes.as_chunks_mut::<4>().0.iter_mut().for_each(|number| number.reverse()),
        8 => bytes.as_chunks_mut::<8>().0.iter_mut().for_each(|number| number.reverse()),
        _ => {}
    }
}

fn text(error: lowent::Error) -> String {
    error.to_string()
}

#[cfg(all(test, feature = "api"))]
mod tests {
    use super::*;
    use crate::from_rust::decode_chunk as decoded;

    #[test]
    fn a_chunk_is_a_frame_of_its_numbers_in_either_byte_order() {
        for (order, number) in [(0, 0x0201), (1, 0x0102)] {
            let (values, chunk) = ([0, 0, 2, order, 0, 2, 3], [1, 2].repeat(6));
            let packed = encode(&Values::parse(&values), &chunk).unwrap();
            let array = lowent::decompress_array::<u16>(&packed).unwrap();
            assert_eq!((array.values, array.shape), (vec![number; 6], vec![2, 3]));
            assert_eq!(decoded(&values, &packed), Ok(chunk));
        }
    }

    #[test]
    fn bytes_that_are_a_file_come_back_whole() {
        for descr in ["<u2", ">u2", "|u1"] {
            let size = if descr == "|u1" { 1 } else { 2 };
            let header = format!(
                "{{'descr': '{descr}', 'fortran_order': False, 'shape': ({},), }}",
                4000 / size
            );
            let chunk = [
                b"\x93NUMPY\x01\x00\x76\x00",
                format!("{header:<117}\n").as_bytes(),
                &[1, 2].repeat(2000),
            ]
            .concat();
            let packed = encode(&Values::parse(&[]), &chunk).unwrap();
            assert!(lowent::describe(&packed).unwrap().array.is_some());
            assert!(decoded(&[], &packed) == Ok(chunk), "{descr}");
        }
    }

    #[test]
    fn another_length_is_refused_both_ways() {
        let values = [0, 0, 0, 0, 0, 10];
        for len in [9, 11] {
            let refusal = Err(format!("the chunk has {len} bytes, not 10"));
            assert_eq!(encode(&Values::parse(&values), &vec![0; len]), refusal);
            assert_eq!(
                decoded(&values, &lowent::compress_array(&vec![0u8; len], &[len]).unwrap()),
                refusal
            );
            assert!(decoded(&values, &lowent::compress_bytes(&vec![0; len])).is_err());
        }
    }
}
