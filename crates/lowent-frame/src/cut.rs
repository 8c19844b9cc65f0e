//! Cuts bytes into blocks.
//!
//! A cut depends only on the [`MAX_BLOCK_BYTES`] that follow it, so the blocks are the same however
//! the input arrives and however many threads code it.

mod arrays;
mod images;
mod lengths;
mod window;

pub(crate) use lengths::{
    MIN_ARRAY_BLOCK, Progress, array_block_len, block_len, looks_like_sparse_bitmap, with_slices,
};
pub(crate) use window::Beyond;

use crate::array::{Descriptor, FileLayout, NPY_MAGIC};
use crate::block_coder::Uncoded;
use crate::container::MAX_BLOCK_BYTES;
use crate::recognise::{GUESSED_LEN, Guess, guess, may_be_wide};
use crate::{
    ArrayInfo, ByteOrder, Codec, ElementType, Error, ErrorKind, FileShape, Kind, Options, Result,
    View,
};
use arrays::{Arrays, Found};
use images::Images;
use lengths::{is_sparse, is_sparse_bitmap};
use lowent_payload::{Layout, NumberLayout, Segment, Slices};
use window::PIECE;

/// Where numbers start in the file, how they lie, and how far their cutting has come.
type Numbers = (u64, NumberLayout, Progress);

/// A guess of the numbers in a file is kept for so many blocks, while they still look wide.
const BLOCKS_A_GUESS: u32 = 8;
/// Up to so many bytes between one array and the header of the next share that one's first block.
const MAX_GAP_LEN: u64 = 4 << 10;
/// Arrays up to this long are also tried together with their neighbours, whose headers and values they may repeat.
const MAX_PIECE_LEN: u64 = 128 << 10;

#[derive(Clone, Debug)]
pub(crate) struct Cutter {
    options: Options,
    images: Images,
    arrays: Arrays,
    /// The array that the options or a `.npy` header say the file is.
    descriptor: Option<Descriptor>,
    /// The last guess, with its offset counted from the file's start, and the blocks that it has served.
    guess: Option<(Guess, u32)>,
    /// Bytes in the blocks cut so far.
    done: u64,
}

impl Cutter {
    pub(crate) fn new(options: &Options) -> Result<Self> {
        let Options { view, shape, .. } = *options;
        // A view that names a type is an array of one axis, so that the frame records the type.
        let names_a_type = view != View::Bytes && view.numbers().is_some();
        let shape = shape.or(FileShape::rows_of(&[]).ok().filter(|_| names_a_type));
        let descriptor = shape.map(|shape| {
            let (element, order) = view
                .numbers()
                .ok_or(format!("a shape needs a view that names a type, not {view}"))?;
            let info = ArrayInfo { element, ..ArrayInfo::new::<u8>(shape.lengths()) };
            let file = FileLayout { offset: 0, order, is_open: shape.is_open };
            info.check().map(|_| Descriptor::new(info, Some(file)))
        });
        let descriptor =
            descriptor.transpose().map_err(|cause| Error::new(ErrorKind::InvalidOptions, cause))?;
        Ok(Self {
            options: options.clone(),
            images: Images::new(view),
            arrays: Arrays::new(view == View::Auto),
            descriptor,
            guess: None,
            done: 0,
        })
    }

    /// Known once the first block has been cut.
    pub(crate) fn descriptor(&self) -> Option<&Descriptor> {
        self.descriptor.as_ref()
    }

    pub(crate) fn slices(&self) -> Option<Slices> {
        self.descriptor()?.slices()
    }

    /// The blocks that `bytes` start with; at the end, all of them. A failure changes nothing.
    pub(crate) fn cut<'a>(
        &mut self,
        mut bytes: &'a [u8],
        beyond: Beyond,
    ) -> Result<Vec<Uncoded<'a>>> {
        let (mut ahead, mut blocks) = (self.clone(), Vec::new());
        while beyond != Beyond::More || bytes.len() > MAX_BLOCK_BYTES {
            let window = &bytes[..bytes.len().min(MAX_BLOCK_BYTES)];
            let beyond = if window.len() < bytes.len() { Beyond::More } else { beyond };
            let block = ahead.next_with_pieces(window, beyond)?;
            if block.bytes.is_empty() {
                break;
            }
            bytes = &bytes[block.bytes.len()..];
            blocks.push(block);
        }
        *self = ahead;
        Ok(blocks)
    }

    /// The next block. Small arrays that follow each other are one block, with a piece for each.
    fn next_with_pieces<'a>(&mut self, window: &'a [u8], beyond: Beyond) -> Result<Uncoded<'a>> {
        let (start, mut pieces) = (self.done, Vec::new());
        loop {
            let rest = &window[(self.done - start) as usize..];
            self.arrays.look(rest, self.done, beyond == Beyond::More);
            let is_small = |found: &Found| {
                found.end - found.start <= MAX_PIECE_LEN && found.end - start <= PIECE as u64
            };
            let is_piece = self.arrays.found().is_some_and(is_small) && !rest.is_empty();
            if is_piece || pieces.is_empty() {
                let (len, layout) = self.next(rest, beyond)?;
                pieces.push((&rest[..len], layout));
                self.done += len as u64;
            }
            if !is_piece || pieces.last().is_some_and(|(piece, _)| piece.is_empty()) {
                break;
            }
        }
        let bytes = &window[..(self.done - start) as usize];
        Ok(match pieces.len() {
            1 => pieces.remove(0).into(),
            _ => Uncoded { bytes, layout: Layout::Unknown, pieces },
        })
    }

    fn next(&mut self, window: &[u8], beyond: Beyond) -> Result<(usize, Layout)> {
        if self.done == 0
            && window.starts_with(NPY_MAGIC)
            && let Some(found) = self.arrays.found()
        {
            self.descriptor = Some(found.array.clone());
            self.images = Images::NONE;
        }
        if self.done == 0 && self.options.may_chain() {
            self.descriptor = self.descriptor.take().map(|array| {
                let offset = array.file.map_or(0, |file| file.offset as usize);
                with_slices(array, &window[offset..])
            });
            if self.slices().is_none() {
                self.descriptor = self.first_with_slices(window).or(self.descriptor.take());
            }
        }
        let segments = self.images.next_block(window, self.done, beyond)?;
        if !segments.is_empty() || !self.images.have_ended() {
            return Ok((segments.iter().map(Segment::size).sum(), Layout::Pbm(segments)));
        }
        if let Some((element, order)) = self.options.view.numbers() {
            return self.next_of_view(window, beyond, element, order);
        }
        let (window, beyond, array) = self.up_to_a_border(window, beyond);
        // What follows an array is guessed anew.
        self.guess.take_if(|_| array.is_some());
        let numbers = match array {
            Some(array)
                if Kind::Array(array.info.element).codecs().contains(&self.options.codec) =>
            {
                described_numbers(&array, self.done)
            }
            Some(_) => None,
            None => self.guessed_numbers(window),
        };
        if let Some(block) =
            numbers.and_then(|numbers| block_of_numbers(window, self.done, beyond, numbers))
        {
            return Ok(block);
        }
        let is_sparse = if self.options.view == View::Bits { is_sparse_bitmap } else { is_sparse };
        let layout = match self.options.view {
            View::Bits => Layout::Bits,
            View::Pbm => Layout::Text,
            _ => Layout::Unknown,
        };
        Ok((block_len(window, is_sparse), layout))
    }

    /// The first array of an archive that has slices, if it starts in the first `window`. A frame has one length of
    /// slice, and its header is written with the first block.
    fn first_with_slices(&self, window: &[u8]) -> Option<Descriptor> {
        let mut arrays = self.arrays.clone();
        loop {
            let Found { array, start, end, .. } = arrays.found()?.clone();
            let array =
                with_slices(array, &window[start as usize..end.min(window.len() as u64) as usize]);
            if array.slice_len.is_some() {
                return Some(array);
            }
            arrays.look(window.get(usize::try_from(end).ok()?..)?, end, true);
        }
    }

    /// The `array` with the frame's slices if it has such too, so that its blocks are cut to be chained.
    fn with_frames_slices(&self, array: &Descriptor) -> Descriptor {
        let own = self
            .descriptor
            .as_ref()
            .filter(|own| own.info.element.size() == array.info.element.size());
        let slice_len = own
            .and_then(|own| own.slice_len)
            .filter(|&len| array.slice_lens().any(|its| its == len));
        Descriptor { slice_len, ..array.clone() }
    }

    /// The window as far as the next block may go, what follows that, and the array that the block is of.
    fn up_to_a_border<'a>(
        &self,
        window: &'a [u8],
        beyond: Beyond,
    ) -> (&'a [u8], Beyond, Option<Descriptor>) {
        let (border, array) = match self.arrays.found() {
            Some(found) if found.start - found.header_len > self.done + MAX_GAP_LEN => {
                (Some(found.start - found.header_len), None)
            }
            Some(found) => (Some(found.end), Some(self.with_frames_slices(&found.array))),
            None => (self.arrays.next_header(), None),
        };
        match border.map(|border| border - self.done).filter(|&len| len < window.len() as u64) {
            Some(len) => (&window[..len as usize], Beyond::End, array),
            None => (window, beyond, array),
        }
    }

    /// The next block of a view that names its numbers, which the input must then be.
    fn next_of_view(
        &self,
        window: &[u8],
        beyond: Beyond,
        element: ElementType,
        order: ByteOrder,
    ) -> Result<(usize, Layout)> {
        let (size, total) = (element.size(), self.done + window.len() as u64);
        if beyond == Beyond::End {
            if !total.is_multiple_of(size as u64) {
                let numbers =
                    if matches!(element, ElementType::Int(_)) { "integers" } else { "floats" };
                let message = format!("{total} bytes are no whole number of {size}-byte {numbers}");
                return Err(Error::new(ErrorKind::InvalidInput, message));
            }
            if let Some(array) = &self.descriptor {
                array.check_length(total)?;
            }
        }
        let is_float = matches!(element, ElementType::F32 | ElementType::F64);
        let numbers = NumberLayout {
            size,
            big_endian: order == ByteOrder::Big,
            is_float,
            ..NumberLayout::BYTES
        };
        let numbers = self
            .descriptor
            .as_ref()
            .and_then(|array| described_numbers(array, self.done))
            .unwrap_or((0, numbers, Progress::default()));
        let parts_of_numbers = (window.len(), Layout::Unknown);
        Ok(block_of_numbers(window, self.done, beyond, numbers).unwrap_or(parts_of_numbers))
    }

    /// The numbers that bytes without a header seem to be. A forced codec takes no guess.
    fn guessed_numbers(&mut self, window: &[u8]) -> Option<Numbers> {
        if self.options.view != View::Auto || self.options.codec != Codec::Auto {
            return None;
        }
        let piece = &window[..window.len().min(GUESSED_LEN)];
        let in_file = |guess: Guess| Guess {
            offset: ((self.done + guess.offset as u64) % guess.size as u64) as usize,
            ..guess
        };
        self.guess = match self.guess {
            _ if !may_be_wide(piece) => None,
            Some((kept, blocks)) if blocks < BLOCKS_A_GUESS => Some((kept, blocks + 1)),
            _ => Some((in_file(guess(piece)), 1)),
        };
        let (Guess { size, offset, big_endian, is_float }, _) =
            self.guess.filter(|(guess, _)| guess.size > 1)?;
        Some((
            offset as u64,
            NumberLayout { size, big_endian, is_float, ..NumberLayout::BYTES },
            Progress::default(),
        ))
    }
}

/// The numbers of a file's `array`, when `done` bytes of the file have been cut.
fn described_numbers(array: &Descriptor, done: u64) -> Option<Numbers> {
    let (file, size, mut info) = (array.file?, array.info.element.size(), array.info.clone());
    if file.is_open {
        // Any length above 1 gives the same lags.
        info.shape[0] = 2;
    }
    let (big_endian, is_float) = (file.order == ByteOrder::Big, info.is_float());
    let progress = Progress::of(array, done.saturating_sub(file.offset) / size as u64);
    Some((
        file.offset,
        NumberLayout { head: 0, size, big_endian, is_float, lags: info.lags() },
        progress,
    ))
}

/// The next block of numbers whose first is at `first` in the file, unless `window` has no whole one.
fn block_of_numbers(
    window: &[u8],
    done: u64,
    beyond: Beyond,
    (first, numbers, progress): Numbers,
) -> Option<(usize, Layout)> {
    // After a pause, a block may start inside a number.
    let size = numbers.size as u64;
    let head =
        first.checked_sub(done).unwrap_or((first % size + size - done % size) % size) as usize;
    let rest = window.get(head..).filter(|rest| rest.len() >= numbers.size)?;
    let len = head + array_block_len(rest, numbers, progress) * numbers.size;
    let takes_the_rest = window.len() - len < numbers.size && beyond != Beyond::More;
    Some((
        if takes_the_rest { window.len() } else { len },
        Layout::Numbers(NumberLayout { head, ..numbers }),
    ))
}
