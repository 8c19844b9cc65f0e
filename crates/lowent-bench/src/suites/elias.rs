//! Elias gamma and delta in bulk, beside the fastest configuration of dsi-bitstream.

use crate::harness::{Bench, Direction, Work, medians};
use anyhow::{Result, ensure};
use dsi_bitstream::codes::delta::{DeltaReadParam, DeltaWriteParam};
use dsi_bitstream::codes::gamma::{GammaReadParam, GammaWriteParam};
use dsi_bitstream::prelude::{BE, BufBitReader, BufBitWriter, LE, MemWordReader, MemWordWriterVec};
use lowent_elias::{BitReader, BitWriter, Delta, Gamma, IntCode, Lsb0, Msb0, StreamOrder};
use lowent_testkit::Source;
use std::hint::black_box;

/// 8 MiB of `u64`.
const COUNT: usize = 1 << 20;

/// Draws one value.
type Draw = fn(&mut Source) -> u64;

/// One configuration of dsi-bitstream: a bit order, a word to read by, and a choice of tables.
struct Peer {
    msb_first: bool,
    encode: fn(&[u64], &mut Vec<u64>),
    decode: fn(&[u64], &mut [u64]),
}

/// Every configuration of a code, given its calls with each choice of tables.
macro_rules! peers {
    ($write:ident, $read:ident, $($tables:tt),+) => {
        [$(
            peers!(@one BE, true, u32, $write, $read, $tables),
            peers!(@one BE, true, u64, $write, $read, $tables),
            peers!(@one LE, false, u32, $write, $read, $tables),
            peers!(@one LE, false, u64, $write, $read, $tables),
        )+]
    };
    (@one $order:ty, $msb_first:expr, $word:ty, $write:ident, $read:ident, [$($table:literal),+]) => {
        Peer {
            msb_first: $msb_first,
            encode: |values, words| {
                words.clear();
                let mut writer = BufBitWriter::<$order, _>::new(MemWordWriterVec::new(words));
                for &value in values {
                    writer.$write::<$($table),+>(value).expect("a vector takes any word");
                }
                writer.into_inner().expect("a vector takes any word");
            },
            decode: |words, values| {
                let words = MemWordReader::new_inf(bytemuck::cast_slice::<u64, $word>(words));
                let mut reader = BufBitReader::<$order, _>::new(words);
                for value in values {
                    *value = reader.$read::<$($table),+>().expect("the words never end");
                }
            },
        }
    };
}

pub(super) fn run(bench: &mut Bench) -> Result<()> {
    let gamma = peers!(write_gamma_param, read_gamma_param, [false], [true]);
    let delta =
        peers!(write_delta_param, read_delta_param, [false, false], [false, true], [true, true]);
    let sources: [(&str, Draw); 3] = [
        ("p = 0.05", |source| source.run(0.05)),
        // The source that gamma suits best: value + 1 has probability about 1/N².
        ("power law", |source| (1.0 / source.unit()) as u64 - 1),
        ("up to 20 bits", |source| source.any_magnitude(20)),
    ];
    for (source, draw) in sources {
        rows(bench, &format!("elias, gamma, {source}"), Gamma, &gamma, draw)?;
        rows(bench, &format!("elias, delta, {source}"), Delta, &delta, draw)?;
    }
    Ok(())
}

fn rows(
    bench: &mut Bench,
    name: &str,
    code: impl IntCode,
    peers: &[Peer],
    draw: Draw,
) -> Result<()> {
    if !bench.wants(name) {
        return Ok(());
    }
    let mut source = Source::new(1);
    let values: Vec<u64> = (0..COUNT).map(|_| draw(&mut source)).collect();
    let (mut bytes, mut lsb_bytes) = (Vec::new(), Vec::new());
    encode::<Msb0>(&code, &values, &mut bytes)?;
    encode::<Lsb0>(&code, &values, &mut lsb_bytes)?;
    let (mut decoded, mut peer_decoded) = (vec![0; COUNT], vec![0; COUNT]);
    code.read_into(&mut BitReader::<Msb0>::new(&bytes), &mut decoded)?;
    ensure!(decoded == values, "{name} does not round-trip");

    let (mut words, mut times) = (Vec::new(), Vec::new());
    for peer in peers {
        (peer.encode)(&values, &mut words);
        peer_decoded.fill(0);
        (peer.decode)(&words, &mut peer_decoded);
        let ours = if peer.msb_first { &bytes } else { &lsb_bytes };
        let same = bytemuck::cast_slice(&words).starts_with(ours);
        ensure!(same && peer_decoded == values, "{name} differs from dsi-bitstream");
        if !bench.check_only {
            let coded = words.clone();
            times.push(medians([
                &mut || (peer.decode)(&coded, black_box(&mut peer_decoded)),
                &mut || (peer.encode)(&values, black_box(&mut words)),
            ]));
        }
    }
    let [decoder, encoder] = [0, 1].map(|side| {
        let fastest = (0..times.len()).min_by(|&a, &b| times[a][side].total_cmp(&times[b][side]));
        &peers[fastest.unwrap_or(0)]
    });

    let work = Work { name, peer: "dsi-bitstream", units: (COUNT, "value") };
    (decoder.encode)(&values, &mut words);
    bench.speed(
        work,
        Direction::Decode,
        Some(1.0),
        || code.read_into(&mut BitReader::<Msb0>::new(&bytes), black_box(&mut decoded)),
        || (decoder.decode)(&words, black_box(&mut peer_decoded)),
    );
    bench.speed(
        work,
        Direction::Encode,
        Some(1.0),
        || encode::<Msb0>(&code, &values, black_box(&mut bytes)),
        || (encoder.encode)(&values, black_box(&mut words)),
    );
    Ok(())
}

/// Replaces `bytes` with the codewords of `values`, keeping its allocation.
fn encode<O: StreamOrder>(code: &impl IntCode, values: &[u64], bytes: &mut Vec<u8>) -> Result<()> {
    bytes.clear();
    let mut writer = BitWriter::<O>::appending(std::mem::take(bytes));
    code.write_all(&mut writer, values)?;
    *bytes = writer.finish();
    Ok(())
}
