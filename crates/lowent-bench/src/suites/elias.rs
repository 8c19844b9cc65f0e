//! Elias gamma and delta in bulk, beside the fastest configuration of dsi-bitstream.

use crate::harness::{Bench, Direction, Work};
use crate::peers::dsi::{Config, Fastest, configs};
use anyhow::{Result, ensure};
use dsi_bitstream::codes::delta::{DeltaReadParam, DeltaWriteParam};
use dsi_bitstream::codes::gamma::{GammaReadParam, GammaWriteParam};
use lowent_elias::{BitReader, BitWriter, Delta, Gamma, IntCode, Lsb0, Msb0, StreamOrder};
use lowent_testkit::Source;
use std::hint::black_box;

/// 8 MiB of `u64`.
const COUNT: usize = 1 << 20;

/// Draws one value.
type Draw = fn(&mut Source) -> u64;

pub(super) fn run(bench: &mut Bench) -> Result<()> {
    macro_rules! with_tables {
        ($write:ident, $read:ident, $([$($table:literal),+]),+) => {
            [$(configs!(|_, stream, value| stream.$write::<$($table),+>(value), stream.$read::<$($table),+>())),+]
        };
    }
    let gamma = with_tables!(write_gamma_param, read_gamma_param, [false], [true]);
    let delta = with_tables!(
        write_delta_param,
        read_delta_param,
        [false, false],
        [false, true],
        [true, true]
    );
    let sources: [(&str, Draw); 3] = [
        ("p = 0.05", |source| source.run(0.05)),
        // The source that gamma suits best: value + 1 has probability about 1/N².
        ("power law", |source| (1.0 / source.unit()) as u64 - 1),
        ("up to 20 bits", |source| source.any_magnitude(20)),
    ];
    for (source, draw) in sources {
        rows(bench, &format!("elias, gamma, {source}"), Gamma, gamma.as_flattened(), draw)?;
        rows(bench, &format!("elias, delta, {source}"), Delta, delta.as_flattened(), draw)?;
    }
    Ok(())
}

fn rows(
    bench: &mut Bench,
    name: &str,
    code: impl IntCode,
    configs: &[Config<u64>],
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
    let mut decoded = vec![0; COUNT];
    code.read_into(&mut BitReader::<Msb0>::new(&bytes), &mut decoded)?;
    ensure!(decoded == values, "{name} does not round-trip");

    let mut words = Vec::new();
    for config in configs {
        (config.encode)(0, &values, &mut words);
        let ours = if config.msb_first { &bytes } else { &lsb_bytes };
        ensure!(
            bytemuck::cast_slice(&words).starts_with(ours),
            "{name} differs from dsi-bitstream"
        );
    }
    let mut peer = Fastest::new(configs, 0, &values, bench.check_only)?;
    let work = Work { name, peer: "dsi-bitstream", units: (COUNT, "value") };
    bench.speed(
        work,
        Direction::Decode,
        Some(1.0),
        || code.read_into(&mut BitReader::<Msb0>::new(&bytes), black_box(&mut decoded)),
        || peer.decode(),
    );
    bench.speed(
        work,
        Direction::Encode,
        Some(1.0),
        || encode::<Msb0>(&code, &values, black_box(&mut bytes)),
        || peer.encode(),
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
