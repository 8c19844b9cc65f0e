//! lowent's side, through its public calls.

use super::layouts::{Code, Coder, Layout, Medium, Parameters, Program};
use lowent_bits::{BitReader, BitWriter, IntCode, IoBitReader, IoBitWriter, StreamOrder, Unary};
use lowent_elias::{Delta, Gamma, Zeta};
use lowent_golomb::{ExpGolomb, Golomb, Rice};
use std::io::{Read, Write};

const VALID: &str = "the parameters and the stream are valid";

pub(super) fn program<L: Layout, O: StreamOrder>(medium: Medium) -> Program {
    let (library, is_msb_first) = ("lowent", O::MSB_FIRST);
    match medium {
        Medium::Memory => Program {
            library,
            is_msb_first,
            write: |parameters, values, out| {
                let writer = BitWriter::<O>::appending(std::mem::take(&mut out.bytes));
                out.bytes = code::<L, _>(writer, parameters, values).finish();
            },
            read: |parameters, words, values| {
                code::<L, _>(BitReader::<O>::new(bytemuck::cast_slice(words)), parameters, values);
            },
        },
        Medium::Io => Program {
            library,
            is_msb_first,
            write: |parameters, values, out| {
                let writer = IoBitWriter::<_, O>::new(&mut out.bytes);
                code::<L, _>(writer, parameters, values).finish().expect(VALID);
            },
            read: |parameters, words, values| {
                let bytes: &[u8] = bytemuck::cast_slice(words);
                code::<L, _>(IoBitReader::<_, O>::new(bytes), parameters, values);
            },
        },
    }
}

#[inline(always)]
fn code<L: Layout, S: Stream>(stream: S, parameters: Parameters, values: &mut [u64]) -> S {
    let mut coder = WithCodes {
        stream,
        exp_golomb: ExpGolomb::new(parameters.exp_golomb_k).expect(VALID),
        // dsi-bitstream has this polarity alone.
        rice: Rice::new(parameters.rice_k).expect(VALID).with_unary(Unary::Zeros),
        golomb: Golomb::new(parameters.golomb_m).expect(VALID).with_unary(Unary::Zeros),
    };
    L::code(&mut coder, values);
    coder.stream
}

struct WithCodes<S> {
    stream: S,
    exp_golomb: ExpGolomb,
    rice: Rice,
    golomb: Golomb,
}

impl<S: Stream> Coder for WithCodes<S> {
    #[inline(always)]
    fn field<const WIDTH: u32>(&mut self, value: &mut u64) {
        self.stream.field(WIDTH, value);
    }

    #[inline(always)]
    fn codeword(&mut self, code: Code, value: &mut u64) {
        match code {
            Code::Gamma => self.stream.codeword(Gamma, value),
            Code::Delta => self.stream.codeword(Delta, value),
            Code::H264 => self.stream.codeword(ExpGolomb::H264_UE, value),
            Code::ExpGolomb => self.stream.codeword(self.exp_golomb, value),
            Code::Rice => self.stream.codeword(self.rice, value),
            Code::Golomb => self.stream.codeword(self.golomb, value),
            Code::Zeta3 => self.stream.codeword(Zeta::new(3).expect(VALID), value),
        }
    }
}

trait Stream {
    fn field(&mut self, width: u32, value: &mut u64);
    fn codeword(&mut self, code: impl IntCode, value: &mut u64);
}

macro_rules! stream {
    ([$($generics:tt)*] $type:ty, |$stream:ident, $width:ident, $code:ident, $value:ident| $field:expr, $codeword:expr) => {
        impl<$($generics)* O: StreamOrder> Stream for $type {
            #[inline(always)]
            fn field(&mut self, $width: u32, $value: &mut u64) {
                let $stream = self;
                $field;
            }

            #[inline(always)]
            fn codeword(&mut self, $code: impl IntCode, $value: &mut u64) {
                let $stream = self;
                $codeword;
            }
        }
    };
}
stream!([] BitReader<'_, O>, |reader, width, code, value|
    *value = reader.read_bits(width).expect(VALID),
    *value = code.read(reader).expect(VALID));
stream!([] BitWriter<O>, |writer, width, code, value|
    writer.write_bits(*value, width),
    code.write(writer, *value).expect(VALID));
stream!([R: Read,] IoBitReader<R, O>, |reader, width, code, value|
    *value = reader.read_bits(width).expect(VALID),
    *value = reader.read(&code).expect(VALID));
stream!([W: Write,] IoBitWriter<W, O>, |writer, width, code, value|
    writer.write_bits(*value, width).expect(VALID),
    writer.write(&code, *value).expect(VALID));
