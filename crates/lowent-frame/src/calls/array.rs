//! Compressing and decompressing arrays in one call.

use crate::array::{ArrayInfo, Descriptor, Element, ElementType, FileLayout, overwrite_from_bytes};
use crate::block_coder::BlockCoder;
use crate::container::{Block, FrameReader, FrameWriter, MAX_HEADER_LEN};
use crate::cut::{MIN_ARRAY_BLOCK, Progress, array_block_len, with_slices};
use crate::options::check_output;
use crate::tails::Tails;
use crate::workers::Workers;
use crate::{ByteOrder, Error, ErrorKind, Kind, Options, Result, content};
use lowent_kernels::{Slice, SliceMut, each_width};
use lowent_payload::{Layout, NumberLayout};

/// A decoded array.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::Options;
///
/// let packed = Options::new().compress_array(&[1u8, 2, 3, 4, 5, 6], &[2, 3])?;
/// let array = Options::new().decompress_array::<u8>(&packed)?;
/// let (row, column) = (1, 0);
/// assert!(!array.fortran_order);
/// assert_eq!(array.values[row * array.shape[1] + column], 4);
/// # Ok::<(), lowent::Error>(())
/// ```
#[doc(alias("ndarray", "tensor"))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Array<T> {
    /// Its elements: in C order, unless `fortran_order` is set.
    pub values: Vec<T>,
    /// The length of each axis.
    pub shape: Vec<usize>,
    /// Whether the first axis changes fastest.
    pub fortran_order: bool,
    /// NumPy's name for its type, if it has one. [`ArrayInfo::with_descr`] says what that means.
    pub descr: Option<String>,
}

impl<T: Element> Array<T> {
    /// Its type, shape and order, for [`Options::compress_array_as`]. Use that to compress it again,
    /// since [`Options::compress_array`] would take its values to be in C order.
    pub fn info(&self) -> ArrayInfo {
        let (shape, descr) = (self.shape.clone(), self.descr.clone());
        ArrayInfo { element: T::ELEMENT, shape, fortran_order: self.fortran_order, descr }
    }
}

/// What a frame holds.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{Options, describe};
///
/// // Learn an array's size, and decode it into memory of your own.
/// let packed = Options::new().compress_array(&[0.5f32; 600], &[20, 30])?;
/// let array = describe(&packed)?.array.unwrap();
/// assert_eq!(array.shape, [20, 30]);
/// let mut values = vec![0f32; array.count().unwrap()];
/// Options::new().decompress_array_to(&packed, &mut values)?;
/// assert_eq!(values, [0.5; 600]);
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Description {
    /// What it decodes to.
    pub kind: Kind,
    /// The number of its elements. For a frame of bytes these are bytes, even if they hold an array
    /// such as a `.npy` file; [`ArrayInfo::count`] then counts the elements of that.
    pub count: u64,
    /// The array that [`Options::decompress_array`] gives, if it is one or holds one.
    pub array: Option<ArrayInfo>,
}

/// Describes one frame. Its checksums are checked, but nothing is decoded.
/// To see how each block was coded, or to read several frames, use [`inspect`](crate::inspect).
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{IntType, Kind, Options, describe};
///
/// let description = describe(&Options::new().compress_ints(&[0u16; 5000])?)?;
/// assert_eq!((description.kind, description.count), (Kind::Ints(IntType::U16), 5000));
/// # Ok::<(), lowent::Error>(())
/// ```
///
/// # Errors
/// If the data is not whole and sound, or is several frames.
pub fn describe(packed: &[u8]) -> Result<Description> {
    let frame = OneFrame::read(packed)?;
    Ok(Description { kind: frame.blocks[0].kind, count: frame.count(), array: frame.array().ok() })
}

/// The most bytes that compressing `count` elements as an array can give, under any options.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{ElementType, Options, max_array_frame_len};
///
/// let packed = Options::new().compress_array(&[0.1f32, -7e9, 3.0], &[3])?;
/// assert!(packed.len() <= max_array_frame_len(ElementType::F32, 3));
/// # Ok::<(), lowent::Error>(())
/// ```
#[doc(alias = "compress_bound")]
pub fn max_array_frame_len(element: ElementType, count: usize) -> usize {
    /// A block's framing, its method byte and its entry in the index; and the end of the index.
    const BLOCK_OVERHEAD: usize = 24;
    // Cutting at whole rows can halve a block, and evening the blocks out can halve it again.
    let blocks = count / (MIN_ARRAY_BLOCK / 4) + 2;
    count.saturating_mul(element.size()).saturating_add(MAX_HEADER_LEN + BLOCK_OVERHEAD * blocks)
}

/// A frame whose checksums have passed.
#[derive(Debug)]
pub(super) struct OneFrame<'a> {
    blocks: Vec<Block<&'a [u8]>>,
    descriptor: Option<Descriptor>,
}

impl<'a> OneFrame<'a> {
    pub(super) fn read(packed: &'a [u8]) -> Result<Self> {
        let (mut reader, mut blocks) = (FrameReader::new(packed), Vec::<Block<_>>::new());
        while let Some(block) = reader.next_block()? {
            if blocks.last().is_some_and(|before| before.last) {
                return Err(Error::new(
                    ErrorKind::WrongKind,
                    "the data is several frames, and not one",
                ));
            }
            blocks.push(block);
        }
        Ok(Self { blocks, descriptor: reader.descriptor().cloned() })
    }

    fn count(&self) -> u64 {
        self.blocks.iter().map(|block| block.count as u64).sum()
    }

    pub(super) fn array(&self) -> Result<ArrayInfo> {
        let descriptor =
            self.descriptor.as_ref().ok_or_else(|| self.blocks[0].kind.is_not("an array"))?;
        let open_axis = descriptor.check_length(self.count()).map_err(|error| {
            Error::new(
                ErrorKind::WrongKind,
                format!("the frame's file is not the array that it claims: {error}"),
            )
        })?;
        descriptor.to_info(open_axis)
    }

    /// `out` has the length of the array, and elements of its size.
    pub(super) fn decode<T: Element>(&self, threads: usize, out: &mut [T]) -> Result<()> {
        let workers = Workers::decoding(threads);
        match self.descriptor.as_ref().and_then(|descriptor| descriptor.file) {
            Some(file) => self.decode_file(file, workers, out),
            None if !self.blocks.iter().any(Block::is_chained) => self.decode_apart(workers, out),
            None => T::overwrite(out, |bits| {
                each_width!(SliceMut, bits, bits => self.decode_apart(workers, bits).map(|()| {
                    content::restore_chains(self.blocks.iter(), bytemuck::cast_slice_mut(bits));
                }))
            }),
        }
    }

    fn decode_apart<T: Element>(&self, workers: Workers, mut out: &mut [T]) -> Result<()> {
        let bytes = size_of_val(out);
        let jobs = self
            .blocks
            .iter()
            .map(|block| (block, out.split_off_mut(..block.count).unwrap_or_default()));
        let decode = |(block, part): (&Block<_>, &mut [T])| {
            T::overwrite(part, |bits| content::decode_ints(block, bits))
        };
        workers.map(jobs.collect(), bytes, decode).into_iter().collect()
    }

    fn decode_file<T: Element>(
        &self,
        file: FileLayout,
        workers: Workers,
        mut out: &mut [T],
    ) -> Result<()> {
        // A block of a file may end inside an element, or hold the header.
        let (mut pending, mut to_skip, mut tails) = (Vec::new(), file.offset, Tails::default());
        for batch in self.blocks.chunks(workers.batch()) {
            let decode = |block: &Block<_>| {
                let mut bytes = vec![0; block.count];
                content::decode_bytes(block, &mut bytes).map(|()| bytes)
            };
            let batch_len = batch.iter().map(|block| block.count).sum();
            for (block, bytes) in
                batch.iter().zip(workers.map(batch.iter().collect(), batch_len, decode))
            {
                let mut bytes = bytes?;
                tails.restore(block, &mut bytes)?;
                let skipped = to_skip.min(bytes.len() as u64);
                to_skip -= skipped;
                pending.extend_from_slice(&bytes[skipped as usize..]);
                let part = out.split_off_mut(..pending.len() / size_of::<T>()).unwrap_or_default();
                overwrite_from_bytes(
                    part,
                    &pending[..size_of_val(part)],
                    file.order == ByteOrder::Big,
                )?;
                pending.drain(..size_of_val(part));
            }
        }
        Ok(())
    }
}

impl Options {
    /// Compresses an array whose `values` are in C order: the last axis changes fastest.
    ///
    /// ```
    /// # use lowent_frame as lowent;
    /// use lowent::Options;
    ///
    /// let heights: Vec<f32> = (0..6000).map(|at| (at % 100 + at / 100) as f32 / 4.0).collect();
    /// let packed = Options::new().compress_array(&heights, &[60, 100])?;
    /// assert!(packed.len() < 100);
    /// let array = Options::new().decompress_array::<f32>(&packed)?;
    /// assert_eq!((array.values, array.shape), (heights, vec![60, 100]));
    /// # Ok::<(), lowent::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the shape has more than 32 axes or another number of elements, or the codec cannot serve
    /// the type.
    pub fn compress_array<T: Element>(&self, values: &[T], shape: &[usize]) -> Result<Vec<u8>> {
        self.compress_array_as(values, &ArrayInfo::new::<T>(shape))
    }

    /// The same for an array with an order or a NumPy type of its own. `values` are in that order.
    ///
    /// ```
    /// # use lowent_frame as lowent;
    /// use lowent::{ArrayInfo, Options};
    ///
    /// // Two rows and three columns, column by column.
    /// let info = ArrayInfo::new::<u8>(&[2, 3]).with_fortran_order(true);
    /// let packed = Options::new().compress_array_as(&[1u8, 4, 2, 5, 3, 6], &info)?;
    /// let array = Options::new().decompress_array::<u8>(&packed)?;
    /// assert_eq!((array.info(), array.values), (info, vec![1, 4, 2, 5, 3, 6]));
    /// # Ok::<(), lowent::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`compress_array`](Self::compress_array), or if `info` does not suit `T`.
    pub fn compress_array_as<T: Element>(&self, values: &[T], info: &ArrayInfo) -> Result<Vec<u8>> {
        let message = match info.check() {
            _ if info.element != T::ELEMENT => {
                format!("the values are {}, not {}", T::ELEMENT, info.element)
            }
            Ok(count) if count == values.len() as u64 => {
                return self.compress_elements(
                    each_width!(Slice, T::bits(values), bits => bytemuck::cast_slice(bits)),
                    info,
                );
            }
            Ok(count) => {
                format!("the shape {:?} has {count} elements, not {}", info.shape, values.len())
            }
            Err(broken_rule) => broken_rule,
        };
        Err(Error::new(ErrorKind::InvalidInput, message))
    }

    /// `bytes` are the whole array, in this machine's byte order.
    pub(super) fn compress_elements(&self, bytes: &[u8], info: &ArrayInfo) -> Result<Vec<u8>> {
        let (kind, size) = (Kind::Array(info.element), info.element.size());
        let context = self.context(kind)?;
        info.check_version(context.version())
            .map_err(|cause| Error::new(ErrorKind::InvalidOptions, cause))?;
        let array = Descriptor::new(info.clone(), None);
        let array = if self.may_chain() { with_slices(array, bytes) } else { array };
        let numbers = NumberLayout {
            is_float: info.is_float(),
            lags: info.lags(),
            ..NumberLayout::native(size)
        };
        let (mut blocks, mut rest) = (Vec::new(), bytes);
        while !rest.is_empty() {
            let progress = Progress::of(&array, ((bytes.len() - rest.len()) / size) as u64);
            let len = array_block_len(rest, numbers, progress) * size;
            blocks
                .push((rest.split_off(..len).unwrap_or_default(), Layout::Numbers(numbers)).into());
        }
        let mut frame = FrameWriter::new(context.version(), kind);
        frame.describe(Some(&array));
        let mut coder =
            BlockCoder::new(lowent_payload::encode_ints, context, self.encoding_workers());
        frame.push(coder.code(blocks, array.slices(), false), true);
        Ok(frame.into_bytes())
    }

    /// Decompresses an array, with every bit of every element. It also reads a frame of bytes that
    /// holds one `.npy` file, or that was made with a [`file_shape`](Self::file_shape).
    ///
    /// The values come in the order in which they were stored. For an array from NumPy that may be
    /// Fortran's, so look at [`Array::fortran_order`].
    ///
    /// # Errors
    /// If the data is not one whole and sound frame, holds no array or one of another type, or would
    /// pass the [output limit](Self::output_limit).
    pub fn decompress_array<T: Element>(&self, packed: &[u8]) -> Result<Array<T>> {
        let (frame, info, count) = open::<T>(packed)?;
        check_output(
            8 * u128::from(count) * size_of::<T>() as u128,
            8 * size_of::<T>(),
            self.output_limit,
        )?;
        let mut values = vec![T::default(); count as usize];
        frame.decode(self.threads, &mut values)?;
        Ok(Array {
            values,
            shape: info.shape,
            fortran_order: info.fortran_order,
            descr: info.descr,
        })
    }

    /// Decompresses an array into `values`, and returns its shape and order. The output limit does not apply.
    ///
    /// # Errors
    /// As [`decompress_array`](Self::decompress_array), or if `values` has another length. Nothing
    /// is written unless the checksums, the type and the length are right.
    pub fn decompress_array_to<T: Element>(
        &self,
        packed: &[u8],
        values: &mut [T],
    ) -> Result<ArrayInfo> {
        let (frame, info, count) = open::<T>(packed)?;
        if count != values.len() as u64 {
            let message = format!(
                "the array has {count} elements, but the slice has room for {}",
                values.len()
            );
            return Err(Error::new(ErrorKind::InvalidInput, message));
        }
        frame.decode(self.threads, values).map(|()| info)
    }
}

/// The frame of an array of `T`, that array, and the number of its elements.
fn open<T: Element>(packed: &[u8]) -> Result<(OneFrame<'_>, ArrayInfo, u64)> {
    let frame = OneFrame::read(packed)?;
    let info = frame.array()?.read_as::<T>()?;
    let count = info.stored_count().unwrap_or(0);
    Ok((frame, info, count))
}
