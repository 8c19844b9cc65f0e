//! Decompression in one call.

use crate::array::Descriptor;
use crate::container::{Block, FrameReader, Header, SetOrder};
use crate::content::{self, Content};
use crate::options::check_output;
use crate::workers::Workers;
use crate::{ByteOrder, Chunk, ElementType, Error, ErrorKind, Int, IntType, Kind, Options, Result};
use lowent_bits::Msb0;
use lowent_bits::bitvec::vec::BitVec;
use lowent_bits::internal::bitvec_from_bytes;
use lowent_kernels::{Lane, SliceMut, each_width};

/// A decoded bilevel image.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{Options, bitvec::prelude::*};
///
/// let packed = Options::new().compress_image(bits![1, 0, 0, 0, 1, 1], 3)?;
/// let image = Options::new().decompress_image(&packed)?;
/// let rows: Vec<_> = image.pixels.chunks(image.width).collect();
/// assert_eq!(rows, [bits![1, 0, 0], bits![0, 1, 1]]);
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Image {
    /// The pixels, row after row, without padding.
    pub pixels: BitVec<u8, Msb0>,
    /// Pixels in a row.
    pub width: usize,
}

/// The length of the frame that `bytes` start with, whatever follows it. Its checksums are checked.
///
/// The `decompress_` calls refuse other data after a frame, so cut it off with this:
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{Options, frame_len};
///
/// let file = [Options::new().compress_set(&[3, 5])?, vec![0; 4]].concat();
/// let (frame, rest) = file.split_at(frame_len(&file)?);
/// assert_eq!(Options::new().decompress_set(frame)?, [3, 5]);
/// assert_eq!(rest, [0; 4]);
/// # Ok::<(), lowent::Error>(())
/// ```
///
/// # Errors
/// If the bytes do not start with a whole, sound frame.
#[doc(alias("find_frame_compressed_size", "decompress_prefix"))]
pub fn frame_len(bytes: &[u8]) -> Result<usize> {
    let mut reader = FrameReader::new(bytes);
    while reader.next_block()?.is_some_and(|block| !block.last) {}
    Ok(bytes.len() - reader.input.len())
}

/// A checked block, and what the index after it says of its list.
struct Listed<'a> {
    block: Block<&'a [u8]>,
    claims_set: Option<bool>,
}

/// Every `decompress_` call takes one frame, or several joined, and gives their content as one.
/// Each fails if the data is not whole and sound, holds another kind, or would pass the
/// [output limit](Self::output_limit).
///
/// The `_into` calls replace the content of a buffer and keep its memory, which saves most of the
/// time on sparse data. After an error the buffer is empty.
#[allow(clippy::missing_errors_doc, reason = "they are the same for all, and stated above")]
impl Options {
    /// Decompresses bytes.
    pub fn decompress_bytes(&self, packed: &[u8]) -> Result<Vec<u8>> {
        filled(|bytes| self.decompress_bytes_into(packed, bytes))
    }

    /// Decompresses bytes into `bytes`.
    pub fn decompress_bytes_into(&self, packed: &[u8], bytes: &mut Vec<u8>) -> Result<()> {
        emptied_on_error(bytes, |bytes| {
            let blocks = self.survey_bytes(packed)?;
            make_room(bytes, total_count(&blocks));
            self.decode_bytes(&blocks, bytes)
        })
    }

    /// Decompresses bytes to the start of `room`, and returns their number. The length of `room` takes the
    /// place of the output limit, so it may be longer than needed.
    ///
    /// # Errors
    /// As [`decompress_bytes`](Self::decompress_bytes), with [`ErrorKind::OutputLimit`](crate::ErrorKind::OutputLimit) if `room` is too short.
    pub fn decompress_bytes_to(&self, packed: &[u8], room: &mut [u8]) -> Result<usize> {
        let limited = self.clone().output_limit(room.len() as u64);
        let blocks = limited.survey_bytes(packed)?;
        let bytes = &mut room[..total_count(&blocks)];
        self.decode_bytes(&blocks, bytes).map(|()| bytes.len())
    }

    fn survey_bytes<'a>(&self, packed: &'a [u8]) -> Result<Vec<Listed<'a>>> {
        self.survey(packed, 8, |kind| expect(kind == Kind::Bytes, kind, "bytes"))
    }

    fn decode_bytes(&self, blocks: &[Listed], bytes: &mut [u8]) -> Result<()> {
        self.decode_into(blocks, bytes, |count| count, content::decode_bytes)?;
        content::restore_chains(blocks.iter().map(|listed| &listed.block), bytes);
        Ok(())
    }

    /// Decompresses a bit sequence.
    pub fn decompress_bits(&self, packed: &[u8]) -> Result<BitVec<u8, Msb0>> {
        filled(|bits| self.decompress_bits_into(packed, bits))
    }

    /// Decompresses a bit sequence into `bits`.
    pub fn decompress_bits_into(&self, packed: &[u8], bits: &mut BitVec<u8, Msb0>) -> Result<()> {
        let buffer = std::mem::take(bits).into_vec();
        let blocks = self.survey(packed, 1, |kind| expect(kind == Kind::Bits, kind, "bits"))?;
        *bits = self.fill_bits(&blocks, buffer)?;
        Ok(())
    }

    /// Decompresses an image. Joined frames must have one width, and are stacked.
    pub fn decompress_image(&self, packed: &[u8]) -> Result<Image> {
        let mut first = None;
        let blocks = self.survey(packed, 1, |kind| match kind {
            Kind::Image { width } => expect(
                *first.get_or_insert(width) == width,
                kind,
                "an image of the first one's width",
            ),
            _ => Err(kind.is_not("an image")),
        })?;
        Ok(Image { pixels: self.fill_bits(&blocks, Vec::new())?, width: first.unwrap_or(0) })
    }

    /// Decompresses integers, to their own type or any that holds all of its values; or a set or list,
    /// to any type that holds its numbers. Another type is [`ErrorKind::TooNarrow`].
    ///
    /// It also reads a file of bare integers whose [view](Self::view), or `--as`, named exactly this type.
    pub fn decompress_ints<T: Int>(&self, packed: &[u8]) -> Result<Vec<T>> {
        filled(|values| self.decompress_ints_into(packed, values))
    }

    /// Decompresses integers into `values`.
    pub fn decompress_ints_into<T: Int>(&self, packed: &[u8], values: &mut Vec<T>) -> Result<()> {
        emptied_on_error(values, |values| self.fill_ints(packed, T::TYPE, values))
    }

    fn fill_ints(&self, packed: &[u8], int: IntType, room: &mut dyn IntRoom) -> Result<()> {
        if starts_with_a_file(packed) {
            return self.fill_from_files(packed, int, room);
        }
        let blocks = self.survey(packed, 8 * int.size(), |kind| check_ints(kind, int))?;
        let values = room.make(total_count(&blocks));
        if blocks.iter().all(|listed| listed.block.kind == Kind::Ints(int)) {
            return each_width!(SliceMut, values, values => {
                self.decode_into(&blocks, values, |count| count, |block, values| {
                    content::decode_ints(block, Lane::slice_mut(values))
                })
            });
        }
        let (mut order, mut values, mut start) = (SetOrder::default(), values, 0);
        for Listed { block, claims_set } in &blocks {
            let content = Content::decode(block, Vec::new())?;
            content.check_order(block, *claims_set, &mut order)?;
            let part = each_width!(SliceMut, &mut values, values => {
                Lane::slice_mut(&mut values[start..][..block.count])
            });
            if let Chunk::Numbers(numbers) = content.all() {
                numbers.write_as(int, part)?;
            }
            start += block.count;
        }
        Ok(())
    }

    /// Decompresses a set, or a list that strictly increases.
    pub fn decompress_set(&self, packed: &[u8]) -> Result<Vec<u64>> {
        filled(|members| self.decompress_set_into(packed, members))
    }

    /// Decompresses a set into `members`.
    pub fn decompress_set_into(&self, packed: &[u8], members: &mut Vec<u64>) -> Result<()> {
        emptied_on_error(members, |members| {
            let blocks = self.survey(packed, 64, |kind| {
                expect(matches!(kind, Kind::Set | Kind::List), kind, "a set")
            })?;
            self.fill(&blocks, members, |count| count, content::decode_set)?;
            let (mut frame, mut whole) = (SetOrder::default(), SetOrder::default());
            let mut rest = members.as_slice();
            for Listed { block, claims_set } in &blocks {
                let own = rest.split_off(..block.count);
                frame.add(own);
                frame.check(block.kind, *claims_set)?;
                whole.add(own);
                if block.last {
                    frame = SetOrder::default();
                }
            }
            if whole.holds() { Ok(()) } else { Err(content::not_a_set()) }
        })
    }

    /// Reads frames of bytes that were all said to be integers of this type.
    fn fill_from_files(&self, packed: &[u8], int: IntType, room: &mut dyn IntRoom) -> Result<()> {
        let (mut reader, mut blocks, mut big_endian, mut len) =
            (FrameReader::new(packed), Vec::new(), Vec::new(), 0u64);
        while let Some(block) = reader.next_block()? {
            let order = order_of_file(block.kind, reader.descriptor(), int)?;
            len += block.count as u64;
            if block.last {
                let file_len = block.place.start + block.count as u64;
                if !file_len.is_multiple_of(int.size() as u64) {
                    return Err(block.kind.is_not("a whole number of integers"));
                }
                big_endian.extend((order == ByteOrder::Big).then_some(len - file_len..len));
            }
            blocks.push(Listed { block, claims_set: None });
        }
        check_output(8 * u128::from(len), 8, self.output_limit)?;
        let bytes = each_width!(SliceMut, room.make(len as usize / int.size()), words => bytemuck::cast_slice_mut::<_, u8>(words));
        self.decode_bytes(&blocks, bytes)?;
        // First every file is made little-endian, and then all of them native.
        let swap = |bytes: &mut [u8]| bytes.chunks_exact_mut(int.size()).for_each(<[u8]>::reverse);
        big_endian
            .into_iter()
            .for_each(|file| swap(&mut bytes[file.start as usize..file.end as usize]));
        if cfg!(target_endian = "big") {
            swap(bytes);
        }
        Ok(())
    }

    /// The blocks of `packed`, once their framing, their kind and their total size have passed.
    fn survey<'a>(
        &self,
        packed: &'a [u8],
        element_bits: usize,
        mut check_kind: impl FnMut(Kind) -> Result<()>,
    ) -> Result<Vec<Listed<'a>>> {
        let (mut reader, mut blocks, mut bits) = (FrameReader::new(packed), Vec::new(), 0);
        while let Some(block) = reader.next_block()? {
            check_kind(block.kind)?;
            bits += block.count as u128 * element_bits as u128;
            blocks.push(Listed { block, claims_set: reader.claims_set });
        }
        check_output(bits, element_bits, self.output_limit)?;
        Ok(blocks)
    }

    /// Decodes each block into its own part of `out`, which is `len(count)` long.
    fn fill<T: Copy + Default + Send>(
        &self,
        blocks: &[Listed],
        out: &mut Vec<T>,
        len: fn(usize) -> usize,
        decode: impl Fn(&Block<&[u8]>, &mut [T]) -> Result<()> + Sync,
    ) -> Result<()> {
        make_room(out, blocks.iter().map(|listed| len(listed.block.count)).sum());
        self.decode_into(blocks, out, len, decode)
    }

    fn decode_into<T: Send>(
        &self,
        blocks: &[Listed],
        mut rest: &mut [T],
        len: fn(usize) -> usize,
        decode: impl Fn(&Block<&[u8]>, &mut [T]) -> Result<()> + Sync,
    ) -> Result<()> {
        let bytes = size_of_val(rest);
        let mut jobs = blocks.iter().map(|Listed { block, .. }| {
            (block, rest.split_off_mut(..len(block.count)).unwrap_or_default())
        });
        let workers = Workers::decoding(self.threads);
        if workers.batch() == 1 {
            return jobs.try_for_each(|(block, part)| decode(block, part));
        }
        workers
            .map(jobs.collect(), bytes, |(block, part)| decode(block, part))
            .into_iter()
            .collect()
    }

    fn fill_bits(&self, blocks: &[Listed], mut bytes: Vec<u8>) -> Result<BitVec<u8, Msb0>> {
        self.fill(blocks, &mut bytes, |count| count.div_ceil(8), content::decode_bits)?;
        let mut bits = BitVec::<u8, Msb0>::from_vec(bytes);
        let (mut from, mut to) = (0, 0);
        for Listed { block, .. } in blocks {
            // A frame that ends inside a byte leaves a gap before the next one.
            if from != to {
                bits.copy_within(from..from + block.count, to);
            }
            (from, to) = (from + block.count.next_multiple_of(8), to + block.count);
        }
        let mut bits = bitvec_from_bytes(bits.into_vec(), to);
        bits.set_uninitialized(false);
        Ok(bits)
    }
}

fn total_count(blocks: &[Listed]) -> usize {
    blocks.iter().map(|listed| listed.block.count).sum()
}

/// A vector of any type of integer, so that one copy of the code fills them all.
trait IntRoom {
    fn make(&mut self, len: usize) -> SliceMut<'_>;
}

impl<T: Int> IntRoom for Vec<T> {
    fn make(&mut self, len: usize) -> SliceMut<'_> {
        make_room(self, len);
        T::unsigned_mut(self)
    }
}

fn make_room<T: Copy + Default>(out: &mut Vec<T>, len: usize) {
    if out.capacity() < len {
        // Fresh zeros cost nothing until they are written to.
        *out = vec![T::default(); len];
    }
    out.resize(len, T::default());
}

fn starts_with_a_file(mut packed: &[u8]) -> bool {
    Header::read_first(&mut packed).is_ok_and(|header| header.kind == Kind::Bytes)
}

/// The byte order of a frame's file, if that was said to hold nothing but integers of the type `wanted`.
fn order_of_file(
    kind: Kind,
    descriptor: Option<&Descriptor>,
    wanted: IntType,
) -> Result<ByteOrder> {
    match descriptor {
        Some(Descriptor { info, file: Some(file), .. }) if file.offset == 0 => match info.element {
            ElementType::Int(held) if held == wanted => Ok(file.order),
            held => Err(Error::new(
                ErrorKind::WrongKind,
                format!("the frame holds a file of {held}, not of {wanted}"),
            )),
        },
        _ if kind == Kind::Bytes => Err(kind.is_not("integers")),
        _ => Err(kind.is_not("a file of integers, as the first frame does")),
    }
}

fn expect(right: bool, kind: Kind, wanted: &str) -> Result<()> {
    if right { Ok(()) } else { Err(kind.is_not(wanted)) }
}

/// Whether frames of `kind` can be read as `wanted`.
pub(crate) fn check_ints(kind: Kind, wanted: IntType) -> Result<()> {
    let holds = |held: IntType| {
        [held.range().start(), held.range().end()].iter().all(|end| wanted.range().contains(end))
    };
    match kind {
        Kind::Ints(held) if held == wanted || holds(held) => Ok(()),
        Kind::Ints(held) => Err(Error::new(
            ErrorKind::TooNarrow,
            format!("the frame holds {held}, which does not fit {wanted}"),
        )),
        _ => expect(matches!(kind, Kind::Set | Kind::List), kind, "integers"),
    }
}

fn filled<T: Default>(fill: impl FnOnce(&mut T) -> Result<()>) -> Result<T> {
    let mut out = T::default();
    fill(&mut out).map(|()| out)
}

fn emptied_on_error<T>(
    out: &mut Vec<T>,
    fill: impl FnOnce(&mut Vec<T>) -> Result<()>,
) -> Result<()> {
    fill(out).inspect_err(|_| out.clear())
}
