//! SZIP.

use super::same;
use crate::peers::libaec::LARGEST_BLOCK_LIBAEC_READS;
use crate::peers::libsz::{self, Parameters};
use anyhow::{Context, Result, ensure};
use lowent_ccsds::Szip;
use lowent_testkit::Source;

const BIG_ENDIAN_OPTION: u32 = 16;

pub(super) fn against_libsz() -> Result<String> {
    const CASES: usize = 4000;
    let (mut source, mut in_planes, mut filled, mut one_way) = (Source::new(4), 0, 0, 0);
    for case in 0..CASES {
        let parameters = Parameters {
            options_mask: source.below(256) as u32,
            bits_per_pixel: [8, 16, 32, 64, 1 + source.below(32) as u32][case % 5],
            pixels_per_block: 2 + 2 * source.below(if case % 8 == 0 { 128 } else { 16 }) as u32,
            pixels_per_scanline: 1 + source.any_magnitude(12) as u32,
        };
        compare(parameters, &any_pixels(&mut source, parameters))
            .with_context(|| format!("case {case}, {parameters:?}"))?;
        one_way += usize::from(parameters.pixels_per_block > LARGEST_BLOCK_LIBAEC_READS);
        in_planes += usize::from(parameters.bits_per_pixel >= 32);
        filled += usize::from(
            !parameters.pixels_per_scanline.is_multiple_of(parameters.pixels_per_block),
        );
    }
    Ok(format!(
        "{CASES} cases both ways: {in_planes} in planes, {filled} with filled scanlines; {one_way} too wide for libsz to decode"
    ))
}

fn any_pixels(source: &mut Source, parameters: Parameters) -> Vec<u8> {
    let (bits, count) = (parameters.bits_per_pixel, 1 + source.any_magnitude(13) as usize);
    let size = bits.div_ceil(8).next_power_of_two() as usize;
    let mut bytes = Vec::new();
    for pixel in source.signal(bits.min(32), count) {
        let pixel = u64::from(pixel) << bits.saturating_sub(40);
        if parameters.options_mask & BIG_ENDIAN_OPTION == 0 {
            bytes.extend(&pixel.to_le_bytes()[..size]);
        } else {
            bytes.extend(&pixel.to_be_bytes()[8 - size..]);
        }
    }
    bytes
}

fn compare(parameters: Parameters, pixels: &[u8]) -> Result<()> {
    let Parameters { options_mask, bits_per_pixel, pixels_per_block, pixels_per_scanline } =
        parameters;
    let szip = Szip::new(options_mask, bits_per_pixel, pixels_per_block, pixels_per_scanline)?;
    let mut ours = Vec::new();
    szip.encode(pixels, &mut ours)?;
    // libsz wants room for a whole block beyond its stream.
    let mut theirs = vec![0; 2 * ours.len() + 4000];
    let len = libsz::encode(parameters, pixels, &mut theirs)?;
    same("encoding", &ours, &theirs[..len])?;

    let mut decoded = vec![0; pixels.len()];
    szip.decode(&theirs[..len], &mut decoded)?;
    same("decoding", &decoded, pixels)?;
    if pixels_per_block > LARGEST_BLOCK_LIBAEC_READS {
        return Ok(());
    }
    decoded.fill(0);
    ensure!(libsz::decode(parameters, &ours, &mut decoded)? == pixels.len(), "libsz stops early");
    same("libsz's decoding", &decoded, pixels)
}
