//! The stream decoder, the one-call decoders, `Archive` and `inspect` agree on any file.

use crate::case::Bits;
use lowent_frame::{
    Archive, ByteOrder, Chunk, Element, ElementType, ErrorKind, FrameInfo, IntType, Kind, Options,
    Result, describe, frame_len, inspect,
};
use lowent_testkit::{Trickle, on_every_isa, retried};
use std::convert::identity;
use std::io::{Cursor, Read};

/// Larger contents are decoded this far and no further.
const MAX_ELEMENTS: usize = 1 << 19;
const OPTIONS: Options = Options::new().output_limit(8 * MAX_ELEMENTS as u64);

/// What a file holds, by the kind of chunk.
#[derive(Default, PartialEq)]
pub(crate) struct Content {
    pub(crate) bytes: Vec<u8>,
    pub(crate) bits: Bits,
    pub(crate) numbers: Vec<i128>,
}

impl Content {
    fn len(&self) -> usize {
        self.bytes.len() + self.bits.len() + self.numbers.len()
    }

    fn push(&mut self, chunk: Chunk) {
        match chunk {
            Chunk::Bytes(bytes) => self.bytes.extend(bytes),
            Chunk::Bits(bits) => self.bits.extend_from_bitslice(bits),
            Chunk::Numbers(numbers) => self.numbers.extend(numbers),
            Chunk::Elements(elements) => self
                .numbers
                .extend(numbers_in(&elements.to_bytes(ByteOrder::Big), elements.element())),
            other => panic!("{other:?} is new"),
        }
    }

    fn at(&self, index: usize) -> Option<i128> {
        let byte = self.bytes.get(index).map(|&byte| byte.into());
        byte.or(self.bits.get(index).map(|bit| (*bit).into())).or(self.numbers.get(index).copied())
    }

    pub(crate) fn of_bytes(bytes: Vec<u8>) -> Self {
        Self { bytes, ..Self::default() }
    }

    pub(crate) fn of_bits(bits: Bits) -> Self {
        Self { bits, ..Self::default() }
    }

    pub(crate) fn of_numbers<T: Into<i128>>(numbers: Vec<T>) -> Self {
        Self { numbers: numbers.into_iter().map(Into::into).collect(), ..Self::default() }
    }
}

/// Big-endian elements as `Archive::values` gives them: a float is its bits.
fn numbers_in(bytes: &[u8], element: ElementType) -> impl Iterator<Item = i128> {
    use IntType::{I8, I16, I32, I64};
    let is_signed = matches!(element, ElementType::Int(I8 | I16 | I32 | I64));
    bytes.chunks(element.size()).map(move |bytes| {
        let sign = -i128::from(is_signed && bytes[0] >= 0x80);
        bytes.iter().fold(sign, |high, &byte| high << 8 | i128::from(byte))
    })
}

fn array_in_one_call(file: &[u8], element: ElementType) -> Result<Content> {
    fn read<T: Element, N: Into<i128>>(file: &[u8], number: fn(T) -> N) -> Result<Content> {
        let content =
            |values: Vec<T>| Content::of_numbers(values.into_iter().map(number).collect());
        let whole = content(OPTIONS.decompress_array::<T>(file)?.values);
        // A frame of a file has no elements for an archive, but only bytes.
        let mut archive = OPTIONS.archive(Cursor::new(file))?;
        if matches!(archive.kind(), Kind::Array(_)) {
            let values = archive.read_array(..).expect("the archive reads the array too");
            assert!(content(values) == whole, "the archive's array disagrees");
        }
        Ok(whole)
    }
    match element {
        ElementType::F32 => read(file, f32::to_bits),
        ElementType::F64 => read(file, f64::to_bits),
        ElementType::Bool => read::<bool, _>(file, identity),
        ElementType::Int(IntType::U8) => read::<u8, _>(file, identity),
        ElementType::Int(IntType::I8) => read::<i8, _>(file, identity),
        ElementType::Int(IntType::U16) => read::<u16, _>(file, identity),
        ElementType::Int(IntType::I16) => read::<i16, _>(file, identity),
        ElementType::Int(IntType::U32) => read::<u32, _>(file, identity),
        ElementType::Int(IntType::I32) => read::<i32, _>(file, identity),
        ElementType::Int(IntType::U64) => read::<u64, _>(file, identity),
        _ => read::<i64, _>(file, identity),
    }
}

pub(crate) fn streamed(file: &[u8]) -> Result<Content, ErrorKind> {
    let (mut decoder, mut content) = (OPTIONS.decoder(file), Content::default());
    while let Some(chunk) = decoder.next_chunk().map_err(|error| error.kind())? {
        content.push(chunk);
        if content.len() > MAX_ELEMENTS {
            return Err(ErrorKind::OutputLimit);
        }
    }
    Ok(content)
}

fn in_one_call(file: &[u8], kind: Kind) -> Result<Content> {
    macro_rules! ints {
        ($int:ty) => {
            OPTIONS.decompress_ints::<$int>(file).map(Content::of_numbers)
        };
    }
    match kind {
        Kind::Bytes => OPTIONS.decompress_bytes(file).map(Content::of_bytes),
        Kind::Bits => OPTIONS.decompress_bits(file).map(Content::of_bits),
        Kind::Image { .. } => {
            OPTIONS.decompress_image(file).map(|image| Content::of_bits(image.pixels))
        }
        Kind::Array(element) => array_in_one_call(file, element),
        Kind::Set => OPTIONS.decompress_set(file).map(Content::of_numbers),
        Kind::Ints(IntType::U8) => ints!(u8),
        Kind::Ints(IntType::I8) => ints!(i8),
        Kind::Ints(IntType::U16) => ints!(u16),
        Kind::Ints(IntType::I16) => ints!(i16),
        Kind::Ints(IntType::U32) => ints!(u32),
        Kind::Ints(IntType::I32) => ints!(i32),
        Kind::Ints(IntType::I64) => ints!(i64),
        _ => ints!(u64).or_else(|error| match error.kind() {
            ErrorKind::TooNarrow => ints!(i64),
            _ => Err(error),
        }),
    }
}

/// Queries an archive, and checks the answers if the stream decoder gave the content.
fn query(mut archive: Archive<Cursor<&[u8]>>, expected: Option<&Content>) {
    let len = archive.len().min(MAX_ELEMENTS as u64);
    let mut pieces = Content::default();
    let read = [0..len / 3, len / 3..len].into_iter().try_for_each(|range| {
        archive.for_each_chunk(range, |chunk| -> Result<()> {
            pieces.push(chunk);
            Ok(())
        })
    });
    let middle = archive.values(..).and_then(|mut values| values.nth(len as usize / 2).transpose());
    let from =
        pieces.numbers.get(len as usize / 2).map_or(0, |&number| (number as u64).wrapping_add(1));
    let next = archive.next_member(from);

    let Some(expected) = expected else { return };
    assert!(read.is_ok() && pieces == *expected, "the archive disagrees");
    assert_eq!(middle.unwrap(), expected.at(len as usize / 2));
    assert!(next.is_ok() || archive.kind() != Kind::Set);
    if let Ok(next) = next {
        let least = expected.numbers.iter().copied().find(|&number| number >= from.into());
        assert_eq!(next.map(i128::from), least);
    }
}

/// The calls that read only the container agree with `inspect`, whose `frames` these are.
fn check_outline(file: &[u8], frames: Option<&[FrameInfo]>) {
    let (first_len, description) = (frame_len(file), describe(file));
    let Some(frames) = frames else { return };
    assert_eq!(first_len.unwrap() as u64, frames[0].size);
    let described = description.ok().map(|frame| (frame.kind, frame.count));
    assert_eq!(described, (frames.len() == 1).then(|| (frames[0].kind, frames[0].count)));
}

/// Bytes come the same through `Read`, from a source that keeps stalling.
fn check_trickled(file: &[u8], expected: Option<&Content>) {
    let mut decoder = OPTIONS.decoder(Trickle::new(file)).take(MAX_ELEMENTS as u64 + 1);
    let mut bytes = Vec::new();
    let outcome = retried(|| decoder.read_to_end(&mut bytes));
    assert_eq!(outcome.ok().map(|_| &bytes), expected.map(|content| &content.bytes));
}

/// The content of `file`, once every way to read it has agreed.
pub(crate) fn decode(file: &[u8]) -> Option<Content> {
    let content = on_every_isa(|| streamed(file));
    if content.as_ref().is_err_and(|&kind| kind == ErrorKind::OutputLimit) {
        return None;
    }
    let (content, frames) = (content.ok(), inspect(file));
    let archive = OPTIONS.archive(Cursor::new(file));
    let mut is_one_frame = false;
    if let Some(content) = &content {
        let frames = frames.as_ref().expect("what decodes can be inspected");
        assert_eq!(frames.iter().map(|frame| frame.count).sum::<u64>(), content.len() as u64);
        is_one_frame = frames.len() == 1;
        assert!(archive.is_ok() || !is_one_frame, "the archive does not open");
    }
    check_outline(file, frames.as_deref().ok());
    if frames.as_ref().is_ok_and(|frames| frames.iter().all(|frame| frame.kind == Kind::Bytes)) {
        check_trickled(file, content.as_ref());
    }
    let first_kind = frames.ok().and_then(|frames| Some(frames.first()?.kind));
    let kind = first_kind.or(archive.as_ref().ok().map(Archive::kind)).unwrap_or(Kind::Bytes);
    match in_one_call(file, kind) {
        Ok(at_once) => assert!(content.as_ref() == Some(&at_once), "one call disagrees"),
        // A list can need both signs, and joined frames can differ in kind.
        Err(error) => assert!(
            !is_one_frame || (kind, error.kind()) == (Kind::List, ErrorKind::TooNarrow),
            "{error}"
        ),
    }
    if let Some(array) = archive.as_ref().ok().and_then(Archive::array).filter(|_| is_one_frame) {
        // A file's bools may be any bytes.
        let is_read = array_in_one_call(file, array.element).is_ok();
        assert!(is_read || array.element == ElementType::Bool, "the array does not decode");
    }
    if let Ok(archive) = archive {
        query(archive, content.as_ref().filter(|_| is_one_frame));
    }
    content
}

pub(crate) fn check(file: &[u8]) -> Option<()> {
    decode(file).map(drop)
}
