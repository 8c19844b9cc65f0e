//! dsi-bitstream, in whichever of its configurations is fastest for the work.

use crate::harness::medians;
use anyhow::{Result, ensure};
use std::hint::black_box;

/// One configuration of one code: a bit order, a word to read by, and a choice of tables.
/// The first argument is the code's parameter, if it has one.
pub(crate) struct Config<T> {
    pub(crate) msb_first: bool,
    pub(crate) encode: fn(u64, &[T], &mut Vec<u64>),
    pub(crate) decode: fn(u64, &[u64], &mut [T]),
}

/// The four configurations of the code that these two expressions write and read.
macro_rules! configs {
    (|$parameter:pat_param, $stream:ident, $value:ident| $write:expr, $read:expr) => {
        [
            configs!(@one BE, true, u32, $parameter, $stream, $value, $write, $read),
            configs!(@one BE, true, u64, $parameter, $stream, $value, $write, $read),
            configs!(@one LE, false, u32, $parameter, $stream, $value, $write, $read),
            configs!(@one LE, false, u64, $parameter, $stream, $value, $write, $read),
        ]
    };
    (@one $order:ident, $msb_first:expr, $word:ty, $parameter:pat_param, $stream:ident, $value:ident, $write:expr, $read:expr) => {{
        use dsi_bitstream::prelude::*;
        $crate::peers::dsi::Config {
            msb_first: $msb_first,
            encode: |$parameter, values, words| {
                words.clear();
                let mut $stream = BufBitWriter::<$order, _>::new(MemWordWriterVec::new(words));
                for &$value in values {
                    $write.expect("a vector takes any word");
                }
                $stream.into_inner().expect("a vector takes any word");
            },
            decode: |$parameter, words, values| {
                let words = MemWordReader::new_inf(bytemuck::cast_slice::<u64, $word>(words));
                let mut $stream = BufBitReader::<$order, _>::new(words);
                for value in values {
                    *value = $read.expect("the words never end") as _;
                }
            },
        }
    }};
}
pub(crate) use configs;

/// The fastest decoder and the fastest encoder for some values, ready to be timed.
pub(crate) struct Fastest<'a, T> {
    decoder: &'a Config<T>,
    encoder: &'a Config<T>,
    parameter: u64,
    values: &'a [T],
    coded: Vec<u64>,
    words: Vec<u64>,
    decoded: Vec<T>,
}

impl<'a, T: Copy + Default + PartialEq> Fastest<'a, T> {
    /// Checks the round trip of each of `configs`, and unless `check_only` times them all.
    pub(crate) fn new(
        configs: &'a [Config<T>],
        parameter: u64,
        values: &'a [T],
        check_only: bool,
    ) -> Result<Self> {
        let (mut coded, mut words) = (Vec::new(), Vec::new());
        let (mut decoded, mut times) = (vec![T::default(); values.len()], Vec::new());
        for config in configs {
            (config.encode)(parameter, values, &mut coded);
            decoded.fill(T::default());
            (config.decode)(parameter, &coded, &mut decoded);
            ensure!(decoded == values, "dsi-bitstream does not round-trip");
            if !check_only {
                times.push(medians([
                    &mut || (config.decode)(parameter, &coded, black_box(&mut decoded)),
                    &mut || (config.encode)(parameter, values, black_box(&mut words)),
                ]));
            }
        }
        let [decoder, encoder] = [0, 1].map(|side| {
            let fastest =
                (0..times.len()).min_by(|&a, &b| times[a][side].total_cmp(&times[b][side]));
            &configs[fastest.unwrap_or(0)]
        });
        (decoder.encode)(parameter, values, &mut coded);
        Ok(Self { decoder, encoder, parameter, values, coded, words, decoded })
    }

    pub(crate) fn decode(&mut self) {
        (self.decoder.decode)(self.parameter, &self.coded, black_box(&mut self.decoded));
    }

    pub(crate) fn encode(&mut self) {
        (self.encoder.encode)(self.parameter, self.values, black_box(&mut self.words));
    }
}
