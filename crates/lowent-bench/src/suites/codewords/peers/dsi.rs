//! dsi-bitstream: either order, each choice of tables, and reading by words of 32 or 64 bits.

use super::VALID;
use crate::suites::codewords::layouts::{Code, Coder, Layout, Medium, Parameters, Program};
use dsi_bitstream::codes::delta::{DeltaReadParam, DeltaWriteParam};
use dsi_bitstream::codes::gamma::{GammaReadParam, GammaWriteParam};
use dsi_bitstream::codes::zeta::{ZetaReadParam, ZetaWriteParam};
use dsi_bitstream::prelude::*;
use std::io::{BufReader, BufWriter};
use std::marker::PhantomData;

pub(super) fn programs<L: Layout>(medium: Medium) -> Vec<Program> {
    macro_rules! program {
        ($order:ident, $word:ty, $tables:literal, $gamma_table:literal) => {{
            type Side<S> = Dsi<S, $order, $tables, $gamma_table>;
            let (library, is_msb_first) = ("dsi-bitstream", $order::IS_BIG);
            match medium {
                Medium::Memory => Program {
                    library,
                    is_msb_first,
                    write: |parameters, values, out| {
                        let writer =
                            BufBitWriter::<$order, _>::new(MemWordWriterVec::new(&mut out.words));
                        let mut side = Side::new(Writing(writer), parameters);
                        L::code(&mut side, values);
                        side.stream.0.into_inner().expect(VALID);
                    },
                    read: |parameters, words, values| {
                        let words =
                            MemWordReader::new_inf(bytemuck::cast_slice::<u64, $word>(words));
                        let reader = BufBitReader::<$order, _>::new(words);
                        L::code(&mut Side::new(Reading(reader), parameters), values);
                    },
                },
                Medium::Io => Program {
                    library,
                    is_msb_first,
                    write: |parameters, values, out| {
                        let words = WordAdapter::<u64, _>::new(BufWriter::new(&mut out.bytes));
                        let mut side =
                            Side::new(Writing(BufBitWriter::<$order, _>::new(words)), parameters);
                        L::code(&mut side, values);
                        side.stream.0.into_inner().expect(VALID);
                    },
                    read: |parameters, words, values| {
                        let bytes = BufReader::new(bytemuck::cast_slice::<u64, u8>(words));
                        let reader =
                            BufBitReader::<$order, _>::new(WordAdapter::<$word, _>::new(bytes));
                        L::code(&mut Side::new(Reading(reader), parameters), values);
                    },
                },
            }
        }};
    }
    macro_rules! with_any_tables {
        ($order:ident, $word:ty) => {
            [
                program!($order, $word, false, false),
                program!($order, $word, false, true),
                program!($order, $word, true, false),
                program!($order, $word, true, true),
            ]
        };
    }
    [
        with_any_tables!(BE, u32),
        with_any_tables!(BE, u64),
        with_any_tables!(LE, u32),
        with_any_tables!(LE, u64),
    ]
    .concat()
}

/// `TABLES` are those of delta and zeta. Gamma's table also serves inside delta.
struct Dsi<S, E, const TABLES: bool, const GAMMA_TABLE: bool> {
    stream: S,
    parameters: Parameters,
    order: PhantomData<E>,
}

impl<S, E, const TABLES: bool, const GAMMA_TABLE: bool> Dsi<S, E, TABLES, GAMMA_TABLE> {
    fn new(stream: S, parameters: Parameters) -> Self {
        Self { stream, parameters, order: PhantomData }
    }
}

struct Reading<R>(R);
struct Writing<W>(W);

impl<R, E: Endianness, const TABLES: bool, const GAMMA_TABLE: bool> Coder
    for Dsi<Reading<R>, E, TABLES, GAMMA_TABLE>
where
    R: GammaReadParam<E> + DeltaReadParam<E> + ZetaReadParam<E> + RiceRead<E> + GolombRead<E>,
{
    #[inline(always)]
    fn field<const WIDTH: u32>(&mut self, value: &mut u64) {
        *value = self.stream.0.read_bits(WIDTH as usize).expect(VALID);
    }

    #[inline(always)]
    fn codeword(&mut self, code: Code, value: &mut u64) {
        let (reader, k) = (&mut self.stream.0, self.parameters.exp_golomb_k as usize);
        *value = match code {
            Code::Gamma | Code::H264 => reader.read_gamma_param::<GAMMA_TABLE>(),
            Code::Delta => reader.read_delta_param::<TABLES, GAMMA_TABLE>(),
            // As its `read_exp_golomb`, which offers no choice of table.
            Code::ExpGolomb => {
                let high = reader.read_gamma_param::<GAMMA_TABLE>().expect(VALID);
                reader.read_bits(k).map(|low| high << k | low)
            }
            Code::Rice => reader.read_rice(self.parameters.rice_k as usize),
            Code::Golomb => reader.read_golomb(self.parameters.golomb_m),
            Code::Zeta3 => reader.read_zeta3_param::<TABLES>(),
        }
        .expect(VALID);
    }
}

impl<W, E: Endianness, const TABLES: bool, const GAMMA_TABLE: bool> Coder
    for Dsi<Writing<W>, E, TABLES, GAMMA_TABLE>
where
    W: GammaWriteParam<E> + DeltaWriteParam<E> + ZetaWriteParam<E> + RiceWrite<E> + GolombWrite<E>,
{
    #[inline(always)]
    fn field<const WIDTH: u32>(&mut self, value: &mut u64) {
        self.stream.0.write_bits(*value, WIDTH as usize).expect(VALID);
    }

    #[inline(always)]
    fn codeword(&mut self, code: Code, &mut value: &mut u64) {
        let (writer, k) = (&mut self.stream.0, self.parameters.exp_golomb_k as usize);
        match code {
            Code::Gamma | Code::H264 => writer.write_gamma_param::<GAMMA_TABLE>(value),
            Code::Delta => writer.write_delta_param::<TABLES, GAMMA_TABLE>(value),
            Code::ExpGolomb => {
                writer.write_gamma_param::<GAMMA_TABLE>(value >> k).expect(VALID);
                writer.write_bits(value, k)
            }
            Code::Rice => writer.write_rice(value, self.parameters.rice_k as usize),
            Code::Golomb => writer.write_golomb(value, self.parameters.golomb_m),
            Code::Zeta3 => writer.write_zeta3_param::<TABLES>(value),
        }
        .expect(VALID);
    }
}
