//! The library's ways to read a file, with results in the plain decoder's terms.

use crate::plain::Content;
use lowent_frame::{
    Archive, ByteOrder, Chunk, ElementType, IntType, Kind, Options, Result, inspect,
};
use std::io::Cursor;

/// Reads any file as a stream.
pub(crate) fn stream(file: &[u8]) -> Result<Content> {
    let mut elements = Vec::new();
    let mut decoder = Options::new().decoder(file);
    while let Some(chunk) = decoder.next_chunk()? {
        match chunk {
            Chunk::Bytes(bytes) => elements.extend(numbers(bytes.iter().copied())),
            Chunk::Bits(bits) => elements.extend(numbers(bits.iter().by_vals())),
            Chunk::Numbers(numbers) => elements.extend(numbers),
            Chunk::Elements(chunk) => {
                elements.extend(of_bytes(chunk.element(), &chunk.to_bytes(ByteOrder::Little)));
            }
            _ => panic!("a chunk that the format does not have"),
        }
    }
    let frames = inspect(file).expect("inspect accepts what the decoder does");
    let kinds = frames.iter().map(|frame| name(frame.kind)).collect();
    Ok(Content { kinds, elements })
}

/// Reads a file of one frame through its index, or with the one call that suits its kind.
pub(crate) fn one_frame(file: &[u8]) -> Result<Vec<i128>> {
    let mut archive = Archive::open(Cursor::new(file))?;
    let options = Options::new();
    Ok(match archive.kind() {
        Kind::Bytes => numbers(options.decompress_bytes(file)?),
        Kind::Bits => numbers(options.decompress_bits(file)?),
        Kind::Set => numbers(options.decompress_set(file)?),
        Kind::Image { .. } => numbers(options.decompress_image(file)?.pixels),
        Kind::Ints(int) if int.is_signed() => numbers(options.decompress_ints::<i64>(file)?),
        Kind::Ints(_) => numbers(options.decompress_ints::<u64>(file)?),
        Kind::Array(element) => array(file, element)?,
        // No primitive type of the library holds every list.
        _ => archive.values(..)?.collect::<Result<_>>()?,
    })
}

/// The elements of an array, with floats as their bits.
fn array(file: &[u8], element: ElementType) -> Result<Vec<i128>> {
    macro_rules! read {
        ($type:ty, $number:expr) => {
            numbers(Options::new().decompress_array::<$type>(file)?.values.into_iter().map($number))
        };
    }
    Ok(match element {
        ElementType::Int(IntType::U8) => read!(u8, i128::from),
        ElementType::Int(IntType::I8) => read!(i8, i128::from),
        ElementType::Int(IntType::U16) => read!(u16, i128::from),
        ElementType::Int(IntType::I16) => read!(i16, i128::from),
        ElementType::Int(IntType::U32) => read!(u32, i128::from),
        ElementType::Int(IntType::I32) => read!(i32, i128::from),
        ElementType::Int(IntType::U64) => read!(u64, i128::from),
        ElementType::Int(IntType::I64) => read!(i64, i128::from),
        ElementType::F32 => read!(f32, f32::to_bits),
        ElementType::F64 => read!(f64, f64::to_bits),
        _ => read!(bool, i128::from),
    })
}

/// Little-endian elements, with floats as their bits.
fn of_bytes(element: ElementType, bytes: &[u8]) -> Vec<i128> {
    let size = match element {
        ElementType::Int(IntType::U16 | IntType::I16) => 2,
        ElementType::Int(IntType::U32 | IntType::I32) | ElementType::F32 => 4,
        ElementType::Int(IntType::U64 | IntType::I64) | ElementType::F64 => 8,
        _ => 1,
    };
    let is_signed = matches!(element, ElementType::Int(int) if int.is_signed());
    let number = |bytes: &[u8]| {
        let sign = -i128::from(is_signed && bytes[size - 1] >= 0x80);
        bytes.iter().rfold(sign, |number, &byte| number << 8 | i128::from(byte))
    };
    bytes.chunks(size).map(number).collect()
}

pub(crate) fn numbers(elements: impl IntoIterator<Item: Into<i128>>) -> Vec<i128> {
    elements.into_iter().map(Into::into).collect()
}

fn name(kind: Kind) -> String {
    match kind {
        Kind::Image { width, .. } => format!("image{width}"),
        Kind::Ints(int) => format!("{int:?}").to_lowercase(),
        Kind::Array(ElementType::Int(int)) => format!("array-{int:?}").to_lowercase(),
        Kind::Array(element) => format!("array-{element:?}").to_lowercase(),
        _ => format!("{kind:?}").to_lowercase(),
    }
}
