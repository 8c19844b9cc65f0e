//! bitstream-io, in either order. It has fields and unary counts, of which its users make the codes.

use super::VALID;
use crate::suites::codewords::layouts::{Code, Coder, Layout, Medium, Parameters, Program};
use bitstream_io::{BE, BitRead, BitReader, BitWrite, BitWriter, Endianness, LE};
use std::io::{BufReader, BufWriter, Read, Write};

pub(super) fn programs<L: Layout>(medium: Medium) -> Vec<Program> {
    vec![program::<L, BE>(medium, true), program::<L, LE>(medium, false)]
}

fn program<L: Layout, E: Endianness>(medium: Medium, is_msb_first: bool) -> Program {
    let library = "bitstream-io";
    match medium {
        Medium::Memory => Program {
            library,
            is_msb_first,
            write: |parameters, values, out| write::<L, E>(&mut out.bytes, parameters, values),
            read: |parameters, words, values| {
                read::<L, E>(bytemuck::cast_slice::<u64, u8>(words), parameters, values)
            },
        },
        Medium::Io => Program {
            library,
            is_msb_first,
            write: |parameters, values, out| {
                write::<L, E>(BufWriter::new(&mut out.bytes), parameters, values)
            },
            read: |parameters, words, values| {
                read::<L, E>(
                    BufReader::new(bytemuck::cast_slice::<u64, u8>(words)),
                    parameters,
                    values,
                );
            },
        },
    }
}

fn write<L: Layout, E: Endianness>(out: impl Write, parameters: Parameters, values: &mut [u64]) {
    let mut side = Writing(BitWriter::<_, E>::new(out), parameters);
    L::code(&mut side, values);
    side.0.byte_align().expect(VALID);
}

fn read<L: Layout, E: Endianness>(bytes: impl Read, parameters: Parameters, values: &mut [u64]) {
    L::code(&mut Reading(BitReader::<_, E>::new(bytes), parameters), values);
}

/// The short width of truncated binary below `bound`, and how many values get it.
#[inline(always)]
fn truncated_shape(bound: u64) -> (u32, u64) {
    (bound.ilog2(), (2 << bound.ilog2()) - bound)
}

struct Reading<R>(R, Parameters);

impl<R: BitRead> Reading<R> {
    #[inline(always)]
    fn unary(&mut self) -> u32 {
        self.0.read_unary::<1>().expect(VALID)
    }

    #[inline(always)]
    fn bits(&mut self, width: u32) -> u64 {
        self.0.read_var(width).expect(VALID)
    }

    #[inline(always)]
    fn exp_golomb(&mut self, k: u32) -> u64 {
        let width = self.unary() + k;
        (1 << width | self.bits(width)) - (1 << k)
    }

    #[inline(always)]
    fn truncated(&mut self, bound: u64) -> u64 {
        let (width, cutoff) = truncated_shape(bound);
        let short = self.bits(width);
        if short < cutoff { short } else { (short << 1 | self.bits(1)) - cutoff }
    }
}

impl<R: BitRead> Coder for Reading<R> {
    #[inline(always)]
    fn field<const WIDTH: u32>(&mut self, value: &mut u64) {
        *value = self.0.read::<WIDTH, u64>().expect(VALID);
    }

    #[inline(always)]
    fn codeword(&mut self, code: Code, value: &mut u64) {
        let Parameters { exp_golomb_k, rice_k, golomb_m } = self.1;
        *value = match code {
            Code::Gamma | Code::H264 => self.exp_golomb(0),
            Code::Delta => {
                let width = self.exp_golomb(0) as u32;
                (1 << width | self.bits(width)) - 1
            }
            Code::ExpGolomb => self.exp_golomb(exp_golomb_k),
            Code::Rice => u64::from(self.unary()) << rice_k | self.bits(rice_k),
            Code::Golomb => u64::from(self.unary()) * golomb_m + self.truncated(golomb_m),
            Code::Zeta3 => {
                let start = 1 << (3 * self.unary());
                start + self.truncated(7 * start) - 1
            }
        };
    }
}

struct Writing<W>(W, Parameters);

impl<W: BitWrite> Writing<W> {
    #[inline(always)]
    fn unary(&mut self, count: u32) {
        self.0.write_unary::<1>(count).expect(VALID);
    }

    #[inline(always)]
    fn low_bits(&mut self, value: u64, width: u32) {
        self.0.write_var(width, value & ((1 << width) - 1)).expect(VALID);
    }

    #[inline(always)]
    fn exp_golomb(&mut self, value: u64, k: u32) {
        let sum = value + (1 << k);
        self.unary(sum.ilog2() - k);
        self.low_bits(sum, sum.ilog2());
    }

    #[inline(always)]
    fn truncated(&mut self, value: u64, bound: u64) {
        let (width, cutoff) = truncated_shape(bound);
        if value < cutoff {
            return self.low_bits(value, width);
        }
        self.low_bits((value + cutoff) >> 1, width);
        self.low_bits(value + cutoff, 1);
    }
}

impl<W: BitWrite> Coder for Writing<W> {
    #[inline(always)]
    fn field<const WIDTH: u32>(&mut self, value: &mut u64) {
        self.0.write::<WIDTH, u64>(*value).expect(VALID);
    }

    #[inline(always)]
    fn codeword(&mut self, code: Code, &mut value: &mut u64) {
        let (Parameters { exp_golomb_k, rice_k, golomb_m }, number) = (self.1, value + 1);
        match code {
            Code::Gamma | Code::H264 => self.exp_golomb(value, 0),
            Code::Delta => {
                self.exp_golomb(number.ilog2().into(), 0);
                self.low_bits(number, number.ilog2());
            }
            Code::ExpGolomb => self.exp_golomb(value, exp_golomb_k),
            Code::Rice => {
                self.unary((value >> rice_k) as u32);
                self.low_bits(value, rice_k);
            }
            Code::Golomb => {
                self.unary((value / golomb_m) as u32);
                self.truncated(value % golomb_m, golomb_m);
            }
            Code::Zeta3 => {
                let h = number.ilog2() / 3;
                self.unary(h);
                self.truncated(number - (1 << (3 * h)), 7 << (3 * h));
            }
        }
    }
}
