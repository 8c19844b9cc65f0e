//! lowent and its peers, each set to code the same chunks. All decode into a buffer that they reuse.

use super::chunks::Chunks;
use anyhow::{Result, bail, ensure};
use lowent::{ElementType, IntType, Options};
use lowent_bench_pco::{Hint, Number};
use lowent_kernels::{Isa, with_isa};
use std::hint::black_box;

/// A compressor whose round trip has been checked.
pub(super) struct Side<'a> {
    pub(super) size: usize,
    pub(super) decode: Box<dyn FnMut() + 'a>,
    pub(super) encode: Box<dyn FnMut() + 'a>,
}

/// `encode` leaves a chunk's compressed bytes in the vector.
fn side<'a>(
    chunks: &'a Chunks,
    mut encode: impl FnMut(&[u8], &mut Vec<u8>) -> Result<()> + 'a,
    mut decode: impl FnMut(&[u8], &mut [u8]) -> Result<()> + 'a,
) -> Result<Side<'a>> {
    let len = chunks.chunk_len();
    let (mut packed, mut room, mut decoded) =
        (Vec::new(), Vec::with_capacity(2 * len + 1024), vec![0u64; len.div_ceil(8)]);
    for chunk in chunks.iter() {
        encode(chunk, &mut room)?;
        let bytes = &mut bytemuck::cast_slice_mut(&mut decoded)[..len];
        decode(&room, bytes)?;
        ensure!(bytes == chunk, "a chunk does not round-trip");
        packed.push(room.clone());
    }
    Ok(Side {
        size: packed.iter().map(Vec::len).sum(),
        decode: Box::new(move || {
            let bytes = &mut bytemuck::cast_slice_mut(&mut decoded)[..len];
            packed.iter().for_each(|packed| drop(black_box(decode(packed, bytes))));
        }),
        encode: Box::new(move || {
            chunks.iter().for_each(|chunk| drop(black_box(encode(chunk, &mut room))))
        }),
    })
}

pub(super) fn lowent(chunks: &Chunks, level: u8, isa: Isa) -> Result<Side<'_>> {
    let options = Options::new().level(level);
    side(
        chunks,
        move |bytes, packed| {
            with_isa(isa, || {
                Ok(options
                    .compress_array_bytes(bytes, &chunks.info)
                    .map(|bytes| *packed = bytes)?)
            })
        },
        move |packed, bytes| {
            with_isa(isa, || Ok(Options::new().open_array(packed)?.decompress_to(bytes)?))
        },
    )
}

/// It reuses its contexts, and its room for the output.
pub(super) fn zstd(chunks: &Chunks, level: i32) -> Result<Side<'_>> {
    let (mut compressor, mut decompressor) =
        (zstd::bulk::Compressor::new(level)?, zstd::bulk::Decompressor::new()?);
    side(
        chunks,
        move |bytes, packed| Ok(compressor.compress_to_buffer(bytes, packed).map(drop)?),
        move |packed, bytes| Ok(decompressor.decompress_to_buffer(packed, bytes).map(drop)?),
    )
}

pub(super) fn pco(chunks: &Chunks) -> Result<Side<'_>> {
    fn of<N: Number + bytemuck::Pod>(chunks: &Chunks) -> Result<Side<'_>> {
        side(
            chunks,
            |bytes, packed| {
                Ok(N::pco_compress(bytemuck::cast_slice(bytes), Hint::None)
                    .map(|bytes| *packed = bytes)?)
            },
            |packed, bytes| {
                Ok(N::pco_decompress(packed, bytemuck::cast_slice_mut(bytes)).map(drop)?)
            },
        )
    }
    match chunks.info.element {
        ElementType::Bool | ElementType::Int(IntType::U8) => of::<u8>(chunks),
        ElementType::F32 => of::<f32>(chunks),
        ElementType::F64 => of::<f64>(chunks),
        ElementType::Int(IntType::I8) => of::<i8>(chunks),
        ElementType::Int(IntType::U16) => of::<u16>(chunks),
        ElementType::Int(IntType::I16) => of::<i16>(chunks),
        ElementType::Int(IntType::U32) => of::<u32>(chunks),
        ElementType::Int(IntType::I32) => of::<i32>(chunks),
        ElementType::Int(IntType::U64) => of::<u64>(chunks),
        ElementType::Int(IntType::I64) => of::<i64>(chunks),
        other => bail!("the benchmark has no peer for {other}"),
    }
}
