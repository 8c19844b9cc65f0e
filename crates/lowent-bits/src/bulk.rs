//! The loops behind the bulk calls of [`IntCode`], written once for every code.

use crate::lookahead::REFILLED;
use crate::sink::Sink;
use crate::{BitReader, BitWriter, IntCode, Result, StreamOrder, Word};

/// The most bits that one step of a loop writes or reads.
const STEP_BITS: u32 = REFILLED;
/// The codewords that are made together. One that is too long sends them all the slow way.
const WRITE_BATCH: usize = 64;
/// The codewords whose mean width decides how the next as many are read.
const READ_BATCH: usize = 256;
/// Groups that fail within so many values are too large for the data. The mean width is then taken
/// to be so much more, which soon leads to smaller ones.
const EARLY_FAILURE: usize = 8;
const WIDTH_PENALTY: u64 = 3;

/// [`write_chunked`], compiled for each instruction set for the sake of its shifts and its count of
/// leading zeros. `short` must be `#[inline(always)]`.
#[inline(always)]
pub fn write_dispatched<O: StreamOrder, W: Word>(
    code: &impl IntCode,
    writer: &mut BitWriter<O>,
    values: &[W],
    short: impl Fn(u64) -> (u64, u32),
) -> Result<()> {
    lowent_kernels::dispatch!(_ => write_chunked(code, writer, values, short))
}

/// The same for [`read_windowed`].
#[inline(always)]
pub fn read_dispatched<O: StreamOrder, W: Word>(
    code: &impl IntCode,
    reader: &mut BitReader<'_, O>,
    values: &mut [W],
    short: impl Fn(u64) -> (u64, u32),
) -> Result<()> {
    lowent_kernels::dispatch!(_ => read_windowed(code, reader, values, short))
}

/// The loop of [`IntCode::write_all`]. `short` gives a value's codeword as a field and its width;
/// for a width above 56 the field is ignored and `code` writes the value.
///
/// Neighbouring codewords are joined in twos and fours where they fit. Making and joining them
/// vectorises if `short` has no branch; only writing a field waits for the one before.
#[inline(always)]
pub fn write_chunked<O: StreamOrder, W: Word>(
    code: &impl IntCode,
    writer: &mut BitWriter<O>,
    values: &[W],
    short: impl Fn(u64) -> (u64, u32),
) -> Result<()> {
    for chunk in values.chunks(WRITE_BATCH) {
        if let Some(whole) = chunk.first_chunk::<WRITE_BATCH>()
            && let Some(singles) = Fields::<WRITE_BATCH>::new(
                #[inline(always)]
                |index| short(whole[index].into()),
            )
        {
            match singles.joined::<O, { WRITE_BATCH / 2 }>() {
                None => singles.write(writer),
                Some(twos) => match twos.joined::<O, { WRITE_BATCH / 4 }>() {
                    None => twos.write(writer),
                    Some(fours) => fours.write(writer),
                },
            }
            continue;
        }
        for &value in chunk {
            match short(value.into()) {
                (field, width @ ..=STEP_BITS) => writer.put(field, width),
                _ => code.write(writer, value.into())?,
            }
        }
    }
    Ok(())
}

/// Fields that a [`Sink`] takes in one step each.
struct Fields<const N: usize> {
    bits: [u64; N],
    widths: [u32; N],
}

impl<const N: usize> Fields<N> {
    /// The fields and widths that `field` gives, unless one is too wide.
    #[inline(always)]
    fn new(field: impl Fn(usize) -> (u64, u32)) -> Option<Self> {
        let (mut bits, mut widths, mut widest) = ([0; N], [0; N], 0);
        for index in 0..N {
            (bits[index], widths[index]) = field(index);
            widest = widest.max(widths[index]);
        }
        (widest <= STEP_BITS).then_some(Self { bits, widths })
    }

    #[inline(always)]
    fn joined<O: StreamOrder, const HALF: usize>(&self) -> Option<Fields<HALF>> {
        Fields::new(
            #[inline(always)]
            |index| {
                let (head, tail) = (2 * index, 2 * index + 1);
                let (head_width, tail_width) = (self.widths[head], self.widths[tail]);
                (
                    O::join(self.bits[head], head_width, self.bits[tail], tail_width),
                    head_width + tail_width,
                )
            },
        )
    }

    #[inline(always)]
    fn write<O: StreamOrder>(&self, writer: &mut BitWriter<O>) {
        writer.with_sink(
            N * STEP_BITS as usize,
            #[inline(always)]
            |sink: &mut Sink<O>| {
                for index in 0..N {
                    sink.put(self.bits[index], self.widths[index]);
                }
            },
        );
    }
}

/// The loop of [`IntCode::read_into`]. `short` gives the value and width of the codeword that a
/// window starts with, and takes any window; for a width above 56 the value is ignored and `code`
/// reads it.
///
/// Each codeword starts where the last ends, so reading is serial. What can be saved is the refill and
/// the checks, which several codewords share.
#[inline(always)]
pub fn read_windowed<O: StreamOrder, W: Word>(
    code: &impl IntCode,
    reader: &mut BitReader<'_, O>,
    values: &mut [W],
    short: impl Fn(u64) -> (u64, u32),
) -> Result<()> {
    let origin = reader.position();
    // How many codewords fit a window is judged by the batch before, or else by the first one.
    let mut mean_width = u64::from(short(reader.window_at(origin)).1);
    for mut batch in values.chunks_mut(READ_BATCH) {
        let start = reader.position();
        while !batch.is_empty() {
            // Groups of up to about 44 bits, which leaves room in a window for a longer codeword.
            let done = match mean_width {
                ..10 => read_groups::<O, W, 4>(reader, batch, &short),
                10..15 => read_groups::<O, W, 3>(reader, batch, &short),
                15..22 => read_groups::<O, W, 2>(reader, batch, &short),
                _ => read_groups::<O, W, 1>(reader, batch, &short),
            };
            if done < EARLY_FAILURE {
                mean_width += WIDTH_PENALTY;
            }
            let Some((slot, rest)) = batch[done..].split_first_mut() else { break };
            match code.read(reader).and_then(W::fit) {
                Ok(value) => *slot = value,
                Err(error) => return reader.seek(origin).and(Err(error)),
            }
            batch = rest;
        }
        mean_width = (reader.position() - start) / READ_BATCH as u64;
    }
    Ok(())
}

/// Reads `N` codewords from each window, and checks them together. Stops before a group that does
/// not fit or has a value too wide, or near the end. Returns how many values it read.
#[inline(always)]
fn read_groups<O: StreamOrder, W: Word, const N: usize>(
    reader: &mut BitReader<'_, O>,
    values: &mut [W],
    short: &impl Fn(u64) -> (u64, u32),
) -> usize {
    let (mut ahead, mut done) = (reader.ahead.clone(), 0);
    for group in values.as_chunks_mut::<N>().0 {
        if !ahead.refill_before_end() {
            break;
        }
        let (mut window, mut total, mut value_bits) = (ahead.bits, 0, 0);
        for slot in group {
            let (value, width) = short(window);
            *slot = W::wrap(value);
            window = O::skip(window, width % 64);
            total += width;
            value_bits |= value;
        }
        if total > STEP_BITS || value_bits > W::LIMIT {
            break;
        }
        ahead.advance_to(window, total);
        done += N;
    }
    reader.ahead = ahead;
    done
}
