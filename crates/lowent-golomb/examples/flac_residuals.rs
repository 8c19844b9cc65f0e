//! Writes and reads the residuals of a FLAC subframe (RFC 9639, 9.2.7), with 4-bit Rice parameters.

use lowent_golomb::{BitReader, BitWriter, Error, Result, Rice};

const BLOCK_LEN: usize = 4096;
/// So many samples start the subframe as they are, and have no residual.
const PREDICTOR_ORDER: usize = 2;
/// In place of a Rice parameter: the partition has fields of one width.
const ESCAPE: u32 = 15;

fn main() -> Result<()> {
    let samples: Vec<i32> =
        (0..BLOCK_LEN).map(|at| (at as f64 * (at as f64 / 9.0).sin()) as i32).collect();
    let residuals: Vec<i32> = samples.windows(3).map(|run| run[2] - 2 * run[1] + run[0]).collect();

    let mut writer: BitWriter = BitWriter::new();
    write_residuals(&mut writer, &residuals, 3)?;
    let bytes = writer.finish();
    println!("{} residuals in {} bytes", residuals.len(), bytes.len());
    assert_eq!(read_residuals(&mut BitReader::new(&bytes))?, residuals);
    Ok(())
}

/// Where each of the 2^`order` partitions lies among the residuals.
fn partitions(order: u32) -> impl Iterator<Item = std::ops::Range<usize>> {
    let start = move |index: usize| (index * (BLOCK_LEN >> order)).saturating_sub(PREDICTOR_ORDER);
    (0..1 << order).map(move |index| start(index)..start(index + 1))
}

fn write_residuals(bits: &mut BitWriter, residuals: &[i32], order: u32) -> Result<()> {
    bits.write_bits(0, 2);
    bits.write_bits(order.into(), 4);
    for range in partitions(order) {
        let part = &residuals[range];
        let total: u64 = part.iter().map(|value| u64::from(value.unsigned_abs())).sum();
        let k = (1 + 2 * total / part.len() as u64).ilog2().min(ESCAPE - 1);
        bits.write_bits(k.into(), 4);
        Rice::flac(k)?.write_all(bits, part)?;
    }
    Ok(())
}

fn read_residuals(bits: &mut BitReader) -> Result<Vec<i32>> {
    if bits.read_bits(2)? != 0 {
        return Err(Error::corrupt("only 4-bit Rice parameters are read here"));
    }
    let mut residuals = vec![0; BLOCK_LEN - PREDICTOR_ORDER];
    for range in partitions(bits.read_bits(4)? as u32) {
        let (part, k) = (&mut residuals[range], bits.read_bits(4)? as u32);
        if k == ESCAPE {
            let width = bits.read_bits(5)? as u32;
            for residual in part {
                *residual = bits.read_signed_bits(width)? as i32;
            }
        } else {
            Rice::flac(k)?.read_into(bits, part)?;
        }
    }
    Ok(residuals)
}
