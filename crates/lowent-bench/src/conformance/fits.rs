//! FITS `RICE_1`.

use super::vectors::fits_images;
use super::{expect_count, same};
use crate::peers::cfitsio::{self, Pixel};
use anyhow::{Context, Result, ensure};
use lowent_fits_rice::FitsRice;
use lowent_testkit::Source;
use std::path::Path;

fn check_both_ways<T: Pixel>(block: u32, stream: &[u8], patterns: &[u32]) -> Result<()> {
    let coder = FitsRice::new(block)?;
    let pixels: Vec<T> = patterns.iter().copied().map(T::wrap).collect();
    let (mut decoded, mut encoded) = (vec![T::default(); pixels.len()], Vec::new());
    ensure!(coder.decode(stream, &mut decoded)? == stream.len(), "bytes are left unread");
    same("decoding", &decoded, &pixels)?;
    coder.encode(&pixels, &mut encoded)?;
    same("encoding", &encoded, stream)
}

pub(super) fn files(data: &Path) -> Result<String> {
    let images = fits_images(data)?;
    let tiles = images.iter().map(|image| image.tiles.len()).sum();
    expect_count("tiles", tiles, 1643)?;
    for image in &images {
        let check = match image.pixel_size {
            1 => check_both_ways::<u8>,
            2 => check_both_ways::<i16>,
            _ => check_both_ways::<i32>,
        };
        for (index, tile) in image.tiles.iter().enumerate() {
            check(image.block_size, &tile.stream, &tile.patterns)
                .with_context(|| format!("{}, tile {index}", image.name))?;
        }
    }
    Ok(format!("{tiles} tiles of {} files both ways", images.len()))
}

pub(super) fn against_cfitsio() -> Result<String> {
    const CASES: usize = 1500;
    let source = &mut Source::new(1);
    for case in 0..CASES {
        let block = [32, 64, 16, 1 + source.any_magnitude(8) as u32][case % 4];
        let context = |bits| move || format!("case {case}, {bits} bits, blocks of {block}");
        compare::<u8>(source, block).with_context(context(8))?;
        compare::<i16>(source, block).with_context(context(16))?;
        // In a larger block, cfitsio miscodes a lone difference of 2^31 or more.
        compare::<i32>(source, block.min(64)).with_context(context(32))?;
    }
    Ok(format!("{CASES} tiles each of 8, 16 and 32 bits both ways"))
}

fn compare<T: Pixel>(source: &mut Source, block: u32) -> Result<()> {
    let len = 1 + source.any_magnitude(12) as usize;
    let patterns = source.signal(8 * size_of::<T>() as u32, len);
    let pixels: Vec<T> = patterns.iter().copied().map(T::wrap).collect();
    let mut stream = vec![0; cfitsio::room::<T>(len)];
    let written = cfitsio::encode(block, &pixels, &mut stream)?;
    check_both_ways::<T>(block, &stream[..written], &patterns)?;

    let mut decoded = vec![T::default(); len];
    // SAFETY: both encoders have just written this stream for these pixels.
    unsafe { cfitsio::decode(block, &stream[..written], &mut decoded)? };
    same("cfitsio's decoding", &decoded, &pixels)
}
