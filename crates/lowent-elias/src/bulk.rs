//! Many codewords at a time.

use lowent_bits::internal::{Sink, write_chunked};
use lowent_bits::{BitWriter, IntCode, Result, StreamOrder, Word};

/// The bulk calls of `IntCode`, from the `short_codeword` and `short_value` in scope. They are
/// compiled for each instruction set, for its leading-zero count and shifts.
macro_rules! bulk_calls {
    () => {
        fn write_all<O: StreamOrder, W: lowent_bits::Word>(
            &self,
            writer: &mut BitWriter<O>,
            values: &[W],
        ) -> Result<()> {
            use crate::bulk::write_joined;
            lowent_bits::dispatch!(_ => write_joined(self, writer, values, short_codeword::<O>))
        }

        fn read_into<O: StreamOrder, W: lowent_bits::Word>(
            &self,
            reader: &mut BitReader<'_, O>,
            values: &mut [W],
        ) -> Result<()> {
            use lowent_bits::internal::read_windowed;
            lowent_bits::dispatch!(_ => read_windowed(self, reader, values, short_value::<O>))
        }
    };
}
pub(crate) use bulk_calls;

/// As `write_chunked`, but neighbouring codewords are first joined in twos and fours where they
/// fit. Making and joining them vectorises; only writing a field waits for the one before.
#[inline(always)]
pub(crate) fn write_joined<O: StreamOrder, W: Word>(
    code: &impl IntCode,
    writer: &mut BitWriter<O>,
    values: &[W],
    short: impl Fn(u64) -> (u64, u32) + Copy,
) -> Result<()> {
    for chunk in values.chunks(64) {
        let singles = chunk.first_chunk::<64>().and_then(
            #[inline(always)]
            |chunk| {
                Fields::<64>::new::<O>(
                    #[inline(always)]
                    |index| short(chunk[index].into()),
                )
            },
        );
        let Some(singles) = singles else {
            write_chunked(code, writer, chunk, short)?;
            continue;
        };
        match singles.joined::<O, 32>() {
            None => singles.write(writer),
            Some(twos) => match twos.joined::<O, 16>() {
                None => twos.write(writer),
                Some(fours) => fours.write(writer),
            },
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
    fn new<O: StreamOrder>(field: impl Fn(usize) -> (u64, u32)) -> Option<Self> {
        let (mut bits, mut widths, mut widest) = ([0; N], [0; N], 0);
        for index in 0..N {
            (bits[index], widths[index]) = field(index);
            widest = widest.max(widths[index]);
        }
        (widest <= Sink::<O>::MAX_WIDTH).then_some(Self { bits, widths })
    }

    #[inline(always)]
    fn joined<O: StreamOrder, const HALF: usize>(&self) -> Option<Fields<HALF>> {
        Fields::new::<O>(
            #[inline(always)]
            |index| {
                let (head, tail) = (2 * index, 2 * index + 1);
                let (head_width, tail_width) = (self.widths[head], self.widths[tail]);
                let bits = O::join(self.bits[head], head_width, self.bits[tail], tail_width);
                (bits, head_width + tail_width)
            },
        )
    }

    #[inline(always)]
    fn write<O: StreamOrder>(&self, writer: &mut BitWriter<O>) {
        writer.with_sink(
            N * Sink::<O>::MAX_WIDTH as usize,
            #[inline(always)]
            |sink| {
                for index in 0..N {
                    sink.put(self.bits[index], self.widths[index]);
                }
            },
        );
    }
}
