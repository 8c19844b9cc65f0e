//! Cuts an array into chunks, as Zarr and HDF5 hand it to a codec.

use lowent::ArrayInfo;

/// Arrays of one type and shape, each aligned for any element.
pub(super) struct Chunks {
    pub(super) info: ArrayInfo,
    words: Vec<Vec<u64>>,
}

impl Chunks {
    /// Every axis is capped at the greatest power of two that keeps a chunk within `most_bytes`. Partial
    /// chunks are left out, and so are those of one repeated byte, which a store does not write.
    pub(super) fn of(array: &ArrayInfo, elements: &[u8], most_bytes: Option<usize>) -> Self {
        let size = array.element.size();
        let capped = |cap: usize| Vec::from_iter(array.shape.iter().map(|&length| length.min(cap)));
        let fits = |shape: &Vec<usize>| {
            most_bytes.is_none_or(|most| shape.iter().product::<usize>() * size <= most)
        };
        let shape = (0..usize::BITS)
            .rev()
            .map(|power| capped(1 << power))
            .find(fits)
            .unwrap_or_else(|| capped(1));
        let counts =
            Vec::from_iter(array.shape.iter().zip(&shape).map(|(whole, part)| whole / part));
        let (row_len, outer) =
            shape.split_last().map_or((1, &[][..]), |(&last, outer)| (last, outer));
        let chunk = |number: usize| {
            let corner = place(number, &counts);
            let mut bytes = Vec::new();
            for row in 0..outer.iter().product() {
                let within = [place(row, outer), vec![0]].concat();
                let axes = 0..shape.len();
                let start = axes.fold(0, |start, axis| {
                    start * array.shape[axis] + corner[axis] * shape[axis] + within[axis]
                });
                bytes.extend_from_slice(&elements[start * size..][..row_len * size]);
            }
            bytes
        };
        let written = (0..counts.iter().product())
            .map(chunk)
            .filter(|bytes| bytes.iter().any(|&byte| byte != bytes[0]));
        let words = written.map(|bytes| bytemuck::pod_collect_to_vec(&bytes)).collect();
        Self { info: ArrayInfo::of_element(array.element, &shape), words }
    }

    /// The bytes of one.
    pub(super) fn chunk_len(&self) -> usize {
        self.info.shape.iter().product::<usize>() * self.info.element.size()
    }

    pub(super) fn byte_len(&self) -> usize {
        self.words.len() * self.chunk_len()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[u8]> {
        self.words.iter().map(|words| &bytemuck::cast_slice(words)[..self.chunk_len()])
    }
}

/// The place along each axis of the element of this `number`, in C order.
fn place(mut number: usize, shape: &[usize]) -> Vec<usize> {
    let mut place = vec![0; shape.len()];
    for (slot, &length) in place.iter_mut().zip(shape).rev() {
        (*slot, number) = (number % length, number / length);
    }
    place
}
