//! What a frame keeps of an array besides its elements.

use super::dtype::Dtype;
use super::{Element, ElementType};
use crate::{ByteOrder, Error, ErrorKind, Result};
use lowent_payload::{Lags, Slices, Version};

/// The most axes of an array. The two parts of complex numbers may make one more.
pub(crate) const MAX_AXES: usize = 32;
/// The most bytes of a slice, which a decoder of a stream keeps.
pub(crate) const MAX_SLICE_BYTES: usize = 8 << 20;
/// The most bytes of an array in the format. A machine with 64-bit addresses can allocate no more.
const MAX_ARRAY_BYTES: u64 = i64::MAX as u64;

/// The number of elements under axes of these `lengths`, or a message if the format cannot hold so many.
pub(crate) fn count_of(
    element: ElementType,
    lengths: impl Iterator<Item = u64> + Clone,
) -> Result<u64, String> {
    // Axes of no length do not excuse the others.
    let bytes = lengths
        .clone()
        .try_fold(element.size() as u64, |bytes, length| bytes.checked_mul(length.max(1)));
    if bytes.is_some_and(|bytes| bytes <= MAX_ARRAY_BYTES) {
        return Ok(lengths.product());
    }
    Err(format!("the product of the shape {:?} overflows", lengths.collect::<Vec<_>>()))
}

/// The type and shape of an array.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{ArrayInfo, Options};
///
/// // NumPy's float16 rides on u16.
/// let info = ArrayInfo::new::<u16>(&[2, 2]).with_descr("<f2");
/// let packed = Options::new().compress_array_as(&[0x3c00u16, 0, 0, 0x3c00], &info)?;
/// assert_eq!(lowent::describe(&packed)?.array, Some(info));
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct ArrayInfo {
    /// The type of its elements.
    pub element: ElementType,
    /// The length of each axis. With no axis the array has one element.
    pub shape: Vec<usize>,
    /// Whether the first axis changes fastest, as in Fortran, and not the last, as in C.
    pub fortran_order: bool,
    /// The name of its type, if it has one: NumPy's, or another that [`with_descr`](Self::with_descr) lists.
    pub descr: Option<String>,
}

impl ArrayInfo {
    /// An array of `T` in C order.
    pub fn new<T: Element>(shape: &[usize]) -> Self {
        Self { element: T::ELEMENT, shape: shape.to_vec(), fortran_order: false, descr: None }
    }

    /// An array in C order, of a type that is known only at run time.
    pub fn of_element(element: ElementType, shape: &[usize]) -> Self {
        Self { element, ..Self::new::<u8>(shape) }
    }

    /// Sets whether the first axis changes fastest.
    #[must_use]
    pub fn with_fortran_order(self, fortran_order: bool) -> Self {
        Self { fortran_order, ..self }
    }

    /// Keeps NumPy's name for the type, such as `>i2` or `<M8[ns]`.
    ///
    /// The elements are still numbers of this machine, whatever byte order the name has. float16
    /// rides on `u16`, times on `i64`, and bool on `bool` or `u8`. A complex number is two floats:
    /// the shape then has one more axis, of length 2, which changes fastest.
    ///
    /// Format version 3 also keeps names that NumPy lacks. `bfloat16` rides on `u16`. On `u8` ride `int4`,
    /// `uint4`, and `float8_` with `e3m4`, `e4m3`, `e4m3b11fnuz`, `e4m3fn`, `e4m3fnuz`, `e5m2`,
    /// `e5m2fnuz` or `e8m0fnu`.
    #[must_use]
    pub fn with_descr(self, descr: &str) -> Self {
        Self { descr: Some(descr.to_owned()), ..self }
    }

    /// The number of its elements, unless the array has more bytes than memory can address.
    pub fn count(&self) -> Option<usize> {
        let count = self.stored_count().ok()?;
        isize::try_from(count * self.element.size() as u64).ok().map(|_| count as usize)
    }

    /// The same within the format's limit, which does not depend on the machine.
    pub(crate) fn stored_count(&self) -> Result<u64, String> {
        count_of(self.element, self.shape.iter().map(|&length| length as u64))
    }

    /// Whether its NumPy type is a complex one, so that each number is two elements.
    #[doc(hidden)]
    pub fn is_complex(&self) -> bool {
        self.dtype().is_some_and(|dtype| dtype.is_complex)
    }

    /// The shape as NumPy has it, which is without the axis of a complex number's two parts.
    #[doc(hidden)]
    pub fn numpy_shape(&self) -> &[usize] {
        match (&self.shape[..], self.fortran_order) {
            ([_, shape @ ..], true) | ([shape @ .., _], false) if self.is_complex() => shape,
            (shape, _) => shape,
        }
    }

    /// The array with elements of `T`. That is their own type, except that NumPy's bools may be
    /// stored and read as either `bool` or `u8`.
    pub(crate) fn read_as<T: Element>(mut self) -> Result<Self> {
        if self.dtype().is_some_and(|dtype| dtype.suits(T::ELEMENT)) {
            self.element = T::ELEMENT;
        }
        self.element.check::<T>().map(|()| self)
    }

    pub(super) fn dtype(&self) -> Option<Dtype> {
        self.descr.as_deref().and_then(Dtype::parse)
    }

    /// The lengths of the axes, the one that changes fastest first.
    fn inner_first(&self) -> impl Iterator<Item = usize> {
        let last = self.shape.len().saturating_sub(1);
        (0..self.shape.len())
            .map(move |axis| self.shape[if self.fortran_order { axis } else { last - axis }])
    }

    pub(crate) fn lags(&self) -> Option<Lags> {
        Lags::of_axes(self.inner_first())
    }

    pub(crate) fn is_float(&self) -> bool {
        matches!(self.element, ElementType::F32 | ElementType::F64)
            || self.dtype().is_some_and(|dtype| dtype.is_float)
    }

    /// Fails if a frame of this `version` cannot keep its type's name.
    pub(crate) fn check_version(&self, version: Version) -> Result<(), String> {
        match (&self.descr, self.dtype()) {
            (Some(name), Some(dtype)) if !dtype.is_numpys && version < Version::V3 => {
                Err(format!("the type {name} needs format version 3, not {}", version as u8))
            }
            _ => Ok(()),
        }
    }

    /// The number of its elements, or the rule that it breaks.
    pub(crate) fn check(&self) -> Result<u64, String> {
        let (dtype, element) = (self.dtype(), self.element);
        if let Some(descr) =
            self.descr.as_ref().filter(|_| !dtype.is_some_and(|dtype| dtype.suits(element)))
        {
            return Err(format!("an array of {element} cannot have NumPy's type {descr:?}"));
        }
        let is_complex = self.is_complex();
        if is_complex && self.inner_first().next() != Some(2) {
            return Err("the fastest axis of a complex array must have the length 2".into());
        }
        if self.shape.len() > MAX_AXES + usize::from(is_complex) {
            return Err(format!("an array has at most {MAX_AXES} axes, not {}", self.shape.len()));
        }
        self.stored_count()
    }
}

/// `length` as a shape holds it, which fails only with 32-bit addresses.
pub(crate) fn axis_length(length: u64) -> Result<usize> {
    usize::try_from(length).map_err(|_| {
        let message = format!("an axis of length {length} is too long for this machine");
        Error::new(ErrorKind::OutputLimit, message)
    })
}

/// How a file holds an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FileLayout {
    /// The bytes before the first element.
    pub(crate) offset: u64,
    pub(crate) order: ByteOrder,
    /// Whether the first axis is as long as the file makes it. The shape then has 1 in its place.
    pub(crate) is_open: bool,
}

/// The array of a frame's header: the frame's own, or one that its bytes claim to be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Descriptor {
    /// It has passed its check.
    pub(crate) info: ArrayInfo,
    pub(crate) file: Option<FileLayout>,
    /// The elements of a slice, if blocks may be chained to the slice before.
    pub(crate) slice_len: Option<usize>,
}

impl Descriptor {
    pub(crate) fn new(info: ArrayInfo, file: Option<FileLayout>) -> Self {
        Self { info, file, slice_len: None }
    }

    /// The elements of each thing that could be a slice, rising: a row, a plane, and so on.
    pub(crate) fn slice_lens(&self) -> impl Iterator<Item = usize> {
        let most = MAX_SLICE_BYTES / self.info.element.size();
        let lens = self.info.inner_first().scan(1usize, |len, length| {
            *len = len.saturating_mul(length);
            Some(*len)
        });
        lens.take_while(move |&len| len <= most)
    }

    /// The number of its elements, unless an axis is open.
    pub(crate) fn fixed_count(&self) -> Option<u64> {
        self.info.stored_count().ok().filter(|_| !self.file.is_some_and(|file| file.is_open))
    }

    pub(crate) fn slices(&self) -> Option<Slices> {
        let size = self.info.element.size();
        Some(Slices {
            len: self.slice_len? * size,
            size,
            big_endian: self
                .file
                .map_or(cfg!(target_endian = "big"), |file| file.order == ByteOrder::Big),
            are_bools: self.info.element == ElementType::Bool,
        })
    }

    /// The array of a frame that has `count` elements, or that many bytes for a file.
    pub(crate) fn resolve(&self, count: u64) -> Result<ArrayInfo> {
        self.to_info(self.check_length(count)?)
    }

    /// Fails unless `count` elements, or that many bytes of a file, make this array. Gives the
    /// length of its open axis, if it has one. The answer is the same on every machine.
    pub(crate) fn check_length(&self, count: u64) -> Result<Option<u64>> {
        let (info, own_count) = (&self.info, self.info.stored_count().unwrap_or(0));
        let Some(file) = self.file else {
            let mismatch = || {
                Error::corrupt(format_args!(
                    "the frame has {count} elements, but the shape {:?}",
                    info.shape
                ))
            };
            return if count == own_count { Ok(None) } else { Err(mismatch()) };
        };
        let (bytes, claimed) =
            (count.checked_sub(file.offset), own_count * info.element.size() as u64);
        let is_whole_rows = |bytes| claimed > 0 && bytes % claimed == 0 && bytes <= MAX_ARRAY_BYTES;
        match bytes {
            Some(bytes) if file.is_open && is_whole_rows(bytes) => {
                return Ok(Some(bytes / claimed));
            }
            Some(bytes) if !file.is_open && bytes == claimed => return Ok(None),
            _ => {}
        }
        let (bytes, element, mut shape) =
            (bytes.unwrap_or(0), info.element, format!("{:?}", info.shape));
        if file.is_open {
            shape.insert(1, '-');
        }
        Err(Error::new(
            ErrorKind::InvalidInput,
            format!("{bytes} bytes are no array of {element} with the shape {shape}"),
        ))
    }

    /// The array, with the `length` that [`check_length`](Self::check_length) gave.
    /// Fails with `OutputLimit` if this machine's shapes cannot hold that length.
    pub(crate) fn to_info(&self, length: Option<u64>) -> Result<ArrayInfo> {
        let mut info = self.info.clone();
        if let Some(length) = length {
            info.shape[0] = axis_length(length)?;
        }
        Ok(info)
    }
}
