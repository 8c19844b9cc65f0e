//! The shape of an array that a file holds as bare elements.

use super::MAX_AXES;
use crate::{Error, ErrorKind, Result};
use std::str::FromStr;

/// The shape, in C order, of an array that a file holds as bare elements.
///
/// Its text form is the command line's: `6,241,480`. A first length of `-1` leaves that axis to the
/// size of the file.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{FileShape, Options, View};
///
/// // Rows of 640 bytes, as many as the file holds.
/// let shape: FileShape = "-1,640".parse()?;
/// let packed = Options::new().view(View::Bytes).file_shape(shape).compress_bytes(&[0; 6400])?;
/// assert_eq!(Options::new().decompress_array::<u8>(&packed)?.shape, [10, 640]);
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileShape {
    lengths: [usize; MAX_AXES],
    axes: usize,
    pub(crate) is_open: bool,
}

impl FileShape {
    /// The shape whose axes have these lengths.
    ///
    /// # Errors
    /// If they are more than 32.
    pub fn new(lengths: &[usize]) -> Result<Self> {
        let mut shape = Self { lengths: [0; MAX_AXES], axes: lengths.len(), is_open: false };
        let too_many =
            || invalid(format!("an array has at most {MAX_AXES} axes, not {}", lengths.len()));
        shape.lengths.get_mut(..lengths.len()).ok_or_else(too_many)?.copy_from_slice(lengths);
        Ok(shape)
    }

    /// The shape whose first axis is as long as the file makes it, and whose others have these lengths.
    /// `FileShape::rows_of(&[640])` is the shape `-1,640`.
    ///
    /// # Errors
    /// If they are more than 31, or one is 0.
    pub fn rows_of(inner_lengths: &[usize]) -> Result<Self> {
        if inner_lengths.contains(&0) {
            return Err(invalid("the first axis cannot be -1 when another is 0".into()));
        }
        Ok(Self { is_open: true, ..Self::new(&[&[1], inner_lengths].concat())? })
    }

    /// With 1 for an open axis.
    pub(crate) fn lengths(&self) -> &[usize] {
        &self.lengths[..self.axes]
    }
}

fn invalid(message: String) -> Error {
    Error::new(ErrorKind::InvalidOptions, message)
}

impl FromStr for FileShape {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parts: Vec<&str> = text.split(',').map(str::trim).collect();
        let is_open = parts[0] == "-1";
        let length = |part: &&str| {
            let hint = "write a shape as 6,241,480, of which only the first may be -1";
            part.parse().map_err(|_| invalid(format!("`{part}` is no length of an axis; {hint}")))
        };
        let lengths =
            parts[usize::from(is_open)..].iter().map(length).collect::<Result<Vec<_>>>()?;
        if is_open { Self::rows_of(&lengths) } else { Self::new(&lengths) }
    }
}
