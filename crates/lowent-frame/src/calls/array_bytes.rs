//! Arrays as plain bytes with a type that is known only at run time, as bindings hold them.

use super::array::OneFrame;
use crate::array::NOT_A_BOOL;
use crate::container::FrameReader;
use crate::options::check_output;
use crate::{
    ArrayInfo, Element, ElementType, Error, ErrorKind, Int, IntType, Kind, Options, Result,
};
use lowent_bits::Msb0;
use lowent_bits::bitvec::vec::BitVec;
use lowent_kernels::{Lane, least_and_greatest, narrowest};

/// Compressed data whose checksums have passed, seen as an array. It tells what to allocate, and then
/// decodes into that.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::Options;
///
/// let packed = Options::new().compress_array(&[7u16; 6], &[2, 3])?;
/// let frame = Options::new().open_array(&packed)?;
/// assert_eq!(frame.info().shape, [2, 3]);
/// let mut bytes = vec![0; frame.byte_len()];
/// frame.decompress_to(&mut bytes)?;
/// assert_eq!(bytes[..2], 7u16.to_ne_bytes());
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Debug)]
pub struct ArrayFrame<'a> {
    info: ArrayInfo,
    source: Source<'a>,
    threads: usize,
}

#[derive(Debug)]
enum Source<'a> {
    Frame(OneFrame<'a>),
    /// Data without a shape is decoded at once, since only its values tell a list's type.
    Bytes(Vec<u8>),
    Bits(BitVec<u8, Msb0>),
}

impl ArrayFrame<'_> {
    /// Its type, shape and order.
    pub fn info(&self) -> &ArrayInfo {
        &self.info
    }

    /// The bytes of its elements, or `usize::MAX` if memory cannot address so many.
    pub fn byte_len(&self) -> usize {
        self.info.count().map_or(usize::MAX, |count| count * self.info.element.size())
    }

    /// Fills `bytes` with the elements, in this machine's byte order. Bytes that are aligned for
    /// the elements save a copy. The bools of a `.npy` file come as they are, so they may be any bytes.
    ///
    /// # Errors
    /// If there are not [`byte_len`](Self::byte_len) of them, or a block breaks a rule of the format.
    pub fn decompress_to(&self, bytes: &mut [u8]) -> Result<()> {
        if bytes.len() != self.byte_len() {
            let (len, room) = (self.byte_len(), bytes.len());
            let message = format!("the array has {len} bytes, but there is room for {room}");
            return Err(Error::new(ErrorKind::InvalidInput, message));
        }
        match &self.source {
            Source::Frame(frame) => {
                let top_bit = 1 << (8 * self.info.element.size() - 1);
                return narrowest!(top_bit, u64, T => decode_as::<T>(frame, self.threads, bytes));
            }
            Source::Bytes(decoded) => bytes.copy_from_slice(decoded),
            Source::Bits(bits) => {
                bytes
                    .iter_mut()
                    .zip(bits.iter().by_vals())
                    .for_each(|(byte, bit)| *byte = bit.into());
            }
        }
        Ok(())
    }
}

fn decode_as<T: Lane + Element>(frame: &OneFrame, threads: usize, bytes: &mut [u8]) -> Result<()> {
    if let Ok(values) = bytemuck::try_cast_slice_mut::<u8, T>(bytes) {
        return frame.decode(threads, values);
    }
    let mut values = vec![T::ZERO; bytes.len() / size_of::<T>()];
    frame
        .decode(threads, &mut values)
        .map(|()| bytes.copy_from_slice(bytemuck::cast_slice(&values)))
}

impl Options {
    /// As [`compress_array_as`](Self::compress_array_as), for elements that are given as their
    /// bytes, in this machine's byte order. Bytes that are aligned for the elements save a copy.
    ///
    /// ```
    /// # use lowent_frame as lowent;
    /// use lowent::{ArrayInfo, ElementType, Options};
    ///
    /// let (info, bytes) = (ArrayInfo::of_element(ElementType::F32, &[10, 10]), vec![0; 400]);
    /// let packed = Options::new().compress_array_bytes(&bytes, &info)?;
    /// assert_eq!(Options::new().decompress_array_bytes(&packed)?, (bytes, info));
    /// # Ok::<(), lowent::Error>(())
    /// ```
    ///
    /// # Errors
    /// As `compress_array_as`, or if a bool is neither 0 nor 1.
    pub fn compress_array_bytes(&self, bytes: &[u8], info: &ArrayInfo) -> Result<Vec<u8>> {
        let (element, shape, size) = (info.element, &info.shape, info.element.size());
        let message = match info.check().map(|count| count * size as u64) {
            Err(broken_rule) => broken_rule,
            Ok(len) if len != bytes.len() as u64 => {
                format!("the shape {shape:?} has {len} bytes of {element}, not {}", bytes.len())
            }
            Ok(_) if element == ElementType::Bool && least_and_greatest(bytes, 0).1 > 1 => {
                NOT_A_BOOL.into()
            }
            Ok(_) => return self.compress_elements(bytes, info),
        };
        Err(Error::new(ErrorKind::InvalidInput, message))
    }

    /// Decompresses data of any kind to the bytes of an array, as [`open_array`](Self::open_array)
    /// sees it.
    ///
    /// # Errors
    /// If the data is not whole and sound, or would pass the [output limit](Self::output_limit).
    pub fn decompress_array_bytes(&self, packed: &[u8]) -> Result<(Vec<u8>, ArrayInfo)> {
        let frame = match self.open_array(packed)? {
            ArrayFrame { info, source: Source::Bytes(bytes), .. } => return Ok((bytes, info)),
            frame => frame,
        };
        let element_bits = 8 * frame.info.element.size();
        let count = u128::from(frame.info.stored_count().unwrap_or(0));
        check_output(count * element_bits as u128, element_bits, self.output_limit)?;
        let mut bytes = vec![0; frame.byte_len()];
        frame.decompress_to(&mut bytes).map(|()| (bytes, frame.info))
    }

    /// Checks data of any kind, and sees it as an array.
    ///
    /// What [`decompress_array`](Self::decompress_array) reads is that array. An image is bools in two
    /// axes. Anything else has one axis: bits as bools, bytes as `u8`, integers as their type, a set as
    /// `u64`, and a list as `i64` if that holds its numbers and otherwise as `u64`.
    ///
    /// # Errors
    /// If the data is not whole and sound. Data without a shape is decoded here, so it also fails if it
    /// would pass the [output limit](Self::output_limit). For an array it is you who allocates, so look at
    /// [`byte_len`](ArrayFrame::byte_len) first if you do not trust the data.
    pub fn open_array<'a>(&self, packed: &'a [u8]) -> Result<ArrayFrame<'a>> {
        let (info, source) =
            match OneFrame::read(packed).and_then(|frame| Ok((frame.array()?, frame))) {
                Ok((info, frame)) => (info, Source::Frame(frame)),
                Err(error) if error.kind() == ErrorKind::WrongKind => {
                    match FrameReader::new(packed).next_block()?.map(|block| block.kind) {
                        None | Some(Kind::Array(_)) => return Err(error),
                        Some(kind) => self.decode_without_shape(packed, kind)?,
                    }
                }
                Err(error) => return Err(error),
            };
        Ok(ArrayFrame { info, source, threads: self.threads })
    }

    fn decode_without_shape(&self, packed: &[u8], kind: Kind) -> Result<Decoded> {
        match kind {
            Kind::Bits => {
                let bits = self.decompress_bits(packed)?;
                Ok((ArrayInfo::new::<bool>(&[bits.len()]), Source::Bits(bits)))
            }
            Kind::Image { width } => {
                let pixels = self.decompress_image(packed)?.pixels;
                Ok((ArrayInfo::new::<bool>(&[pixels.len() / width, width]), Source::Bits(pixels)))
            }
            Kind::Ints(IntType::U8) => self.decode_ints::<u8>(packed),
            Kind::Ints(IntType::I8) => self.decode_ints::<i8>(packed),
            Kind::Ints(IntType::U16) => self.decode_ints::<u16>(packed),
            Kind::Ints(IntType::I16) => self.decode_ints::<i16>(packed),
            Kind::Ints(IntType::U32) => self.decode_ints::<u32>(packed),
            Kind::Ints(IntType::I32) => self.decode_ints::<i32>(packed),
            Kind::Ints(IntType::I64) => self.decode_ints::<i64>(packed),
            Kind::Ints(IntType::U64) | Kind::Set => self.decode_ints::<u64>(packed),
            Kind::List => match self.decode_ints::<i64>(packed) {
                Err(error) if error.kind() == ErrorKind::TooNarrow => {
                    self.decode_ints::<u64>(packed)
                }
                decoded => decoded,
            },
            Kind::Bytes | Kind::Array(_) => {
                let bytes = self.decompress_bytes(packed)?;
                Ok((ArrayInfo::new::<u8>(&[bytes.len()]), Source::Bytes(bytes)))
            }
        }
    }

    fn decode_ints<T: Int + Element + bytemuck::Pod>(&self, packed: &[u8]) -> Result<Decoded> {
        let values = self.decompress_ints::<T>(packed)?;
        let bytes = bytemuck::cast_slice(&values).to_vec();
        Ok((ArrayInfo::new::<T>(&[values.len()]), Source::Bytes(bytes)))
    }
}

type Decoded = (ArrayInfo, Source<'static>);
