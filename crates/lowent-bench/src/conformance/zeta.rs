//! The zeta codes.

use super::same;
use crate::peers::dsi::{Config, configs};
use anyhow::{Context, Result};
use lowent_elias::{BitReader, BitWriter, IntCode, Lsb0, Msb0, StreamOrder, Zeta};
use lowent_testkit::Source;

pub(super) fn against_dsi() -> Result<String> {
    let configs = configs!(
        |k, stream, value| stream.write_zeta(value, k as usize),
        stream.read_zeta(k as usize)
    );
    let mut source = Source::new(3);
    let mut values: Vec<u64> = (0..2000).map(|_| source.any_magnitude(64)).collect();
    values.extend((0..64).flat_map(|bit| [0, 1, 2].map(|back| (1u64 << bit).wrapping_sub(back))));
    // dsi-bitstream has no codeword for it.
    values.retain(|&value| value != u64::MAX);
    for (k, config) in (1..64).flat_map(|k| configs.iter().map(move |config| (k, config))) {
        let compare = if config.msb_first { compare::<Msb0> } else { compare::<Lsb0> };
        compare(k, config, &values).with_context(|| format!("k = {k}"))?;
    }
    Ok(format!("{} values for each k from 1 to 63, in both orders, both ways", values.len()))
}

fn compare<O: StreamOrder>(k: u32, config: &Config<u64>, values: &[u64]) -> Result<()> {
    let (code, mut writer, mut theirs) = (Zeta::new(k)?, BitWriter::<O>::new(), Vec::new());
    code.write_all(&mut writer, values)?;
    (config.encode)(k.into(), values, &mut theirs);
    same("encoding", &bytemuck::pod_collect_to_vec(&writer.finish()), &theirs)?;
    let mut decoded = vec![0; values.len()];
    code.read_into(&mut BitReader::<O>::new(bytemuck::cast_slice(&theirs)), &mut decoded)?;
    same("decoding", &decoded, values)
}
