//! An array in NumPy's terms, and the header of its `.npy` file.

use super::ArrayInfo;
use super::dtype::usual_descr;
use crate::ByteOrder;

pub(crate) const NPY_MAGIC: &[u8] = b"\x93NUMPY";
/// NumPy pads its header so that the elements start at a multiple of this.
const ALIGNMENT: usize = 64;

impl ArrayInfo {
    /// NumPy's name for its type: the one that it keeps, or else that of its little-endian elements.
    /// So a type that NumPy lacks, such as `bfloat16`, is unsigned integers here.
    #[doc(hidden)]
    pub fn numpy_descr(&self) -> String {
        let kept = self.descr.clone().filter(|_| self.dtype().is_some_and(|dtype| dtype.is_numpys));
        kept.unwrap_or_else(|| usual_descr(self.element))
    }

    /// The header of a `.npy` file of this array, and the byte order in which its elements follow.
    ///
    /// ```
    /// # use lowent_frame as lowent;
    /// let (header, _) = lowent::ArrayInfo::new::<u8>(&[2, 2]).npy_header();
    /// let packed = lowent::Options::new().compress_bytes(&[&header[..], &[1, 2, 3, 4]].concat())?;
    /// assert_eq!(lowent::describe(&packed)?.array.unwrap().shape, [2, 2]);
    /// # Ok::<(), lowent::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn npy_header(&self) -> (Vec<u8>, ByteOrder) {
        let (dtype, shape) = (self.dtype(), self.numpy_shape());
        let descr = self.numpy_descr();
        let lengths = shape.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
        let (order, comma) = (
            if self.fortran_order { "True" } else { "False" },
            if shape.len() == 1 { "," } else { "" },
        );
        let text = format!(
            "{{'descr': '{descr}', 'fortran_order': {order}, 'shape': ({lengths}{comma}), }}"
        );
        let start = NPY_MAGIC.len() + 4;
        let len = (start + text.len() + 1).next_multiple_of(ALIGNMENT) - start;
        let padded = format!("{text:width$}\n", width = len - 1);
        let header = [NPY_MAGIC, &[1, 0], &(len as u16).to_le_bytes(), padded.as_bytes()].concat();
        (header, dtype.map_or(ByteOrder::Little, |dtype| dtype.order))
    }
}
