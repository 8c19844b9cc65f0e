//! Arrays whose blocks are coded less the slice before.

use crate::samples::{MIB, Metered, assert_below, size_at};
use lowent_frame::{Archive, ArrayInfo, BlockInfo, FileShape, Options, inspect};
use lowent_testkit::Source;
use std::cell::Cell;
use std::io::{Cursor, Read, Write};

fn blocks(packed: &[u8]) -> Vec<BlockInfo> {
    inspect(packed).unwrap().remove(0).blocks
}

fn is_chained(block: &BlockInfo) -> bool {
    block.transforms.contains(&"slice-before")
}

/// So many exposures of one noisy scene, each with a few hits of its own.
fn exposures(slice_len: usize, count: usize) -> Vec<u16> {
    let source = &mut Source::new(1);
    let mut values =
        Vec::from_iter((0..slice_len).map(|_| source.below(60_000) as u16)).repeat(count);
    (0..values.len()).step_by(997).for_each(|at| values[at] += source.below(999) as u16);
    values
}

#[test]
fn like_slices_cost_about_one_whether_they_share_a_block_fill_one_or_span_several() {
    for [count, height, width] in [[40, 300, 300], [6, 512, 1024], [3, 1100, 1000], [2, 2048, 2048]]
    {
        let values = exposures(height * width, count);
        let most = 2.0 * (height * width) as f64 + 0.012 * values.len() as f64;
        assert_below(most, &values, &[count, height, width]);
    }
    let wave =
        |at: usize| libm::sin((at % 512) as f64 / 37.0) * libm::cos((at / 512) as f64 / 53.0);
    let field = Vec::from_iter((0..512 * 512).map(|at| wave(at) as f32));
    assert_below(
        size_at(3, &field, &[512, 512]) as f64 + 400.0,
        &field.repeat(12),
        &[12, 512, 512],
    );

    // Here it is the second axis that repeats.
    let variables =
        Vec::from_iter(exposures(3 << 18, 1).chunks(1 << 18).map(|scene| scene.repeat(8)));
    assert_below(2.05 * f64::from(3 << 18), &variables.concat(), &[3, 8, 512, 512]);

    let mask = Vec::from_iter(Source::new(1).bitmap(0.3, MIB));
    assert_below(size_at(3, &mask, &[MIB]) as f64 + 200.0, &mask.repeat(5), &[5, 1024, 1024]);
}

#[test]
fn unlike_slices_and_version_2_have_no_chains() {
    let (noise, alike) = (Source::new(1).bytes(3 * MIB), exposures(MIB / 2, 3));
    let packed = Options::new().compress_array(&noise, &[3, MIB]).unwrap();
    assert!(!blocks(&packed).iter().any(is_chained));
    let packed = Options::new().format_version(2).compress_array(&alike, &[3, MIB / 2]).unwrap();
    assert!(!blocks(&packed).iter().any(is_chained));
}

#[test]
fn a_file_gives_one_frame_however_it_arrives_and_every_reader_restores_it() {
    let shape = [9, 1100, 1000];
    let values = exposures(shape[1] * shape[2], shape[0]);
    let bytes = Vec::from_iter(values.iter().flat_map(|value| value.to_be_bytes()));
    let npy =
        [ArrayInfo::new::<u16>(&shape).with_descr(">u2").npy_header().0, bytes.clone()].concat();
    let bare = Options::new().view("u16be".parse().unwrap());
    let bare = bare.file_shape(FileShape::rows_of(&shape[1..]).unwrap());
    for (options, file) in [(Options::new(), npy), (bare, bytes)] {
        let packed = options.compress_bytes(&file).unwrap();
        assert!(packed.len() < file.len() / 8, "{} bytes", packed.len());
        for (threads, piece) in [(1, 70_001), (3, 13 * MIB)] {
            let options = options.clone().threads(threads);
            let mut encoder = options.encoder(Vec::new()).unwrap();
            file.chunks(piece).for_each(|piece| encoder.write_all(piece).unwrap());
            assert!(encoder.finish().unwrap().0 == packed);

            let (twice, mut streamed) = (packed.repeat(2), Vec::new());
            options.decoder(&twice[..]).read_to_end(&mut streamed).unwrap();
            assert!(
                streamed == file.repeat(2) && options.decompress_bytes(&twice).unwrap() == streamed
            );
            assert!(options.decompress_array::<u16>(&packed).unwrap().values == values);
        }
        let last = Archive::open(Cursor::new(&packed)).unwrap().read_bytes(16 << 20..).unwrap();
        assert!(last == file[16 << 20..]);
        if file.len() == 2 * values.len() {
            assert!(options.decompress_ints::<u16>(&packed).unwrap() == values);
        }
    }
}

#[test]
fn a_flush_inside_an_element_loses_nothing() {
    let file = Vec::from_iter(exposures(MIB / 2, 6).iter().flat_map(|value| value.to_le_bytes()));
    let options = Options::new().view("u16le".parse().unwrap());
    let options = options.file_shape(FileShape::rows_of(&[MIB / 2]).unwrap());
    for piece in [MIB - 1, 2 * MIB + 1, MIB / 20, 3 * MIB / 2] {
        let mut encoder = options.encoder(Vec::new()).unwrap();
        for piece in file.chunks(piece) {
            encoder.write_all(piece).and_then(|()| encoder.flush()).unwrap();
        }
        assert!(options.decompress_bytes(&encoder.finish().unwrap().0).unwrap() == file);
    }
}

#[test]
fn a_range_reads_one_chain_and_reading_on_reads_each_block_once() {
    let (count, slice_len) = (36, 600_000);
    let values = exposures(slice_len, count);
    let packed = Options::new().compress_array(&values, &[count, 600, 1000]).unwrap();
    let blocks = blocks(&packed);
    let starts = Vec::from_iter((0..blocks.len()).filter(|&at| !is_chained(&blocks[at])));
    assert_eq!(starts, [0, 1, 64, 65]);

    let read = Cell::new(0);
    let mut archive = Archive::open(Metered(Cursor::new(&packed), &read)).unwrap();
    for number in [63, 66, 2] {
        let start = blocks[number].start;
        read.take();
        assert!(
            archive.read_array::<u16>(start..start + 9).unwrap() == values[start as usize..][..9]
        );
        let chain = blocks[number / 64 * 64 + number % 2..=number].iter().step_by(2);
        // The way back to the chain's start reads its blocks too.
        assert!(read.take() as u64 <= 2 * chain.map(|block| block.size).sum::<u64>());
    }
    let start = 5 * slice_len;
    assert!(archive.read_array::<u16>(start as u64..).unwrap() == values[start..]);
    assert!(read.take() < 2 * packed.len());
}

#[test]
fn the_best_level_keeps_chains_whole_and_is_no_larger() {
    // Each eighth of a block is of another kind, which calls for parts.
    let source = &mut Source::new(1);
    let scene = Vec::from_iter((0..1 << 18).map(|at| (source.below(9) << (at >> 15 << 2)) as u32));
    let values = scene.repeat(2);
    assert!(size_at(9, &values, &[2, 512, 512]) <= size_at(3, &values, &[2, 512, 512]));
}
