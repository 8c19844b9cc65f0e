//! The FITS files, a call for each tile, beside cfitsio.

use crate::conformance::vectors::{Image, fits_images};
use crate::harness::Direction::{Decode, Encode};
use crate::harness::{Bench, Work};
use crate::peers::cfitsio::{self, Pixel};
use anyhow::{Result, ensure};
use lowent_fits_rice::FitsRice;

pub(super) fn run(bench: &mut Bench) -> Result<()> {
    let Some(data) = bench.data_for("FITS Rice") else { return Ok(()) };
    for image in fits_images(&data)? {
        match image.pixel_size {
            1 => image_rows::<u8>(bench, &image)?,
            2 => image_rows::<i16>(bench, &image)?,
            _ => image_rows::<i32>(bench, &image)?,
        }
    }
    Ok(())
}

fn image_rows<T: Pixel>(bench: &mut Bench, image: &Image) -> Result<()> {
    let (block, tiles) = (image.block_size, &image.tiles);
    let coder = FitsRice::new(block)?;
    let pixels: Vec<Vec<T>> =
        tiles.iter().map(|tile| tile.patterns.iter().copied().map(T::wrap).collect()).collect();
    let count = pixels.iter().map(Vec::len).sum();
    let name = format!("FITS Rice, {}, {} bits", image.name, 8 * size_of::<T>());
    // A file of a few pixels times the call and not the coder. Its row is reported with no target.
    let target = (count >= 1000).then_some(2.0);
    let work = Work { name: &name, peer: "cfitsio", units: (count, "pixel") };

    let (mut ours, mut theirs) = (Vec::new(), vec![0; cfitsio::room::<T>(count) * 2]);
    bench.speed(
        work,
        Encode,
        target,
        || {
            ours.clear();
            pixels.iter().try_for_each(|tile| coder.encode(tile, &mut ours))
        },
        || {
            pixels.iter().try_fold(0, |written, tile| {
                cfitsio::encode(block, tile, &mut theirs[written..]).map(|len| written + len)
            })
        },
    );
    let streams: Vec<u8> = tiles.iter().flat_map(|tile| &tile.stream).copied().collect();
    ensure!(ours == streams && theirs.starts_with(&streams), "{name}: the streams differ");

    let mut ours: Vec<_> = pixels.iter().map(|tile| vec![T::default(); tile.len()]).collect();
    let mut theirs = ours.clone();
    bench.speed(
        work,
        Decode,
        target,
        || {
            tiles
                .iter()
                .zip(&mut ours)
                .try_for_each(|(tile, out)| coder.decode(&tile.stream, out).map(drop))
        },
        || {
            tiles.iter().zip(&mut theirs).try_for_each(|(tile, out)| {
                // SAFETY: both encoders have just written these streams for these pixels.
                unsafe { cfitsio::decode(block, &tile.stream, out) }
            })
        },
    );
    ensure!(ours == pixels && theirs == pixels, "{name}: the pixels differ");
    Ok(())
}
