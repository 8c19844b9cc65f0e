//! FITS files and small tiles, a call for each tile, beside cfitsio.

use crate::conformance::vectors::{Image, Tile, fits_images};
use crate::harness::Direction::{Decode, Encode};
use crate::harness::{Bench, Work};
use crate::peers::cfitsio::{self, Pixel};
use anyhow::{Result, ensure};
use lowent_fits_rice::FitsRice;
use lowent_testkit::Source;

pub(super) fn run(bench: &mut Bench) -> Result<()> {
    for len in [10, 20, 50, 150] {
        small_tiles::<u8>(bench, len)?;
        small_tiles::<i16>(bench, len)?;
        small_tiles::<i32>(bench, len)?;
    }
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

/// A narrow image of sky noise, a row to a tile.
fn small_tiles<T: Pixel>(bench: &mut Bench, len: usize) -> Result<()> {
    const PIXELS: usize = 100_000;
    const BLOCK: u32 = 32;
    let name = format!("tiles of {len}");
    if !bench.wants(&row_name::<T>(&name)) {
        return Ok(());
    }
    let (mut source, noise) = (Source::new(1), 1 << (2 + size_of::<T>()));
    let mut tiles = Vec::new();
    for _ in 0..PIXELS / len {
        let patterns: Vec<u32> =
            (0..len).map(|_| (100 + source.below(noise) + source.below(noise)) as u32).collect();
        let pixels: Vec<T> = patterns.iter().copied().map(T::wrap).collect();
        let mut stream = vec![0; cfitsio::room::<T>(len)];
        let written = cfitsio::encode(BLOCK, &pixels, &mut stream)?;
        stream.truncate(written);
        tiles.push(Tile { stream, patterns });
    }
    tile_rows::<T>(bench, &name, BLOCK, &tiles, Some(1.0))
}

fn row_name<T>(name: &str) -> String {
    format!("FITS Rice, {name}, {} bits", 8 * size_of::<T>())
}

fn image_rows<T: Pixel>(bench: &mut Bench, image: &Image) -> Result<()> {
    let count: usize = image.tiles.iter().map(|tile| tile.patterns.len()).sum();
    // The processor learns every branch of a file of a few pixels, so its row has no target.
    let target = (count >= 1000).then_some(2.0);
    tile_rows::<T>(bench, &image.name, image.block_size, &image.tiles, target)
}

fn tile_rows<T: Pixel>(
    bench: &mut Bench,
    name: &str,
    block: u32,
    tiles: &[Tile],
    target: Option<f64>,
) -> Result<()> {
    let (coder, name) = (FitsRice::new(block)?, row_name::<T>(name));
    let pixels: Vec<Vec<T>> =
        tiles.iter().map(|tile| tile.patterns.iter().copied().map(T::wrap).collect()).collect();
    let count = pixels.iter().map(Vec::len).sum();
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
