//! Tar and zip files of arrays, whose headers the cutter follows.

use lowent_frame::{ArrayInfo, Options, inspect};
use lowent_testkit::{tar, zip};
use std::io::Write;

const TAR_BLOCK: usize = 512;

/// Any file comes back, and a stream gives the same frame. It counts as accepted if it is cut at each array.
pub(crate) fn check(input: &[u8]) -> Option<()> {
    let (options, file) = (Options::new().level(1), with_tar_checksums(input.to_vec()));
    let frame = options.compress_bytes(&file).unwrap();
    assert!(options.decompress_bytes(&frame).unwrap() == file, "no round trip");

    let mut encoder = options.encoder(Vec::new()).unwrap();
    file.chunks(1 + file.len() % 700).for_each(|piece| encoder.write_all(piece).unwrap());
    assert!(encoder.finish().unwrap().0 == frame, "the stream encoder disagrees");
    (inspect(&frame[..]).unwrap()[0].blocks.len() >= 2).then_some(())
}

/// Without this, no change to a tar header would get past its checksum. A header is told by the name that [`tar`] gives.
fn with_tar_checksums(mut file: Vec<u8>) -> Vec<u8> {
    for header in file.as_chunks_mut::<TAR_BLOCK>().0 {
        if header[1..].starts_with(b".npy") {
            header[148..156].fill(b' ');
            let sum: u32 = header.iter().map(|&byte| u32::from(byte)).sum();
            header[148..155].copy_from_slice(format!("{sum:06o}\0").as_bytes());
        }
    }
    file
}

/// Unlike in [`zip`], the sizes have 32 bits.
fn in_small_zip(member: &[u8]) -> Vec<u8> {
    let size = (member.len() as u32).to_le_bytes();
    [&b"PK\x03\x04\x14"[..], &[0; 13], &size, &size, &[1, 0, 0, 0], b"a", member].concat()
}

pub(crate) fn seeds() -> Vec<Vec<u8>> {
    // Unlike enough that they are smaller apart than in one block.
    let counts = (0..320u16).flat_map(|at| (at * 201).to_le_bytes());
    let tenths = (0..100).flat_map(|at| (f64::from(at) / 10.0).to_le_bytes());
    let files = [
        Vec::from_iter(ArrayInfo::new::<u16>(&[20, 16]).npy_header().0.into_iter().chain(counts)),
        Vec::from_iter(ArrayInfo::new::<f64>(&[100]).npy_header().0.into_iter().chain(tenths)),
    ];
    let zips = files.each_ref().map(|file| in_small_zip(file));
    vec![
        files.concat(),
        tar(&files),
        zip(&files, false),
        zip(&files, true),
        zips.concat(),
        tar(&zips),
    ]
}
