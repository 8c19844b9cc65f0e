//! Tar and zip files of arrays, whose headers the cutter follows.

use lowent_frame::{ArrayInfo, Options, inspect};
use std::io::Write;

const TAR_BLOCK: usize = 512;
const TAR_MAGIC: &[u8] = b"ustar";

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

/// Without this, no change to a tar header would get past its checksum.
fn with_tar_checksums(mut file: Vec<u8>) -> Vec<u8> {
    for header in file.as_chunks_mut::<TAR_BLOCK>().0 {
        if header[257..].starts_with(TAR_MAGIC) {
            header[148..156].fill(b' ');
            let sum: u32 = header.iter().map(|&byte| u32::from(byte)).sum();
            header[148..155].copy_from_slice(format!("{sum:06o}\0").as_bytes());
        }
    }
    file
}

fn in_tar(member: &[u8]) -> Vec<u8> {
    let mut file = vec![0; TAR_BLOCK];
    file[124..135].copy_from_slice(format!("{:011o}", member.len()).as_bytes());
    file[257..][..TAR_MAGIC.len()].copy_from_slice(TAR_MAGIC);
    file.extend(member);
    file.resize(file.len().next_multiple_of(TAR_BLOCK), 0);
    file
}

fn in_zip(member: &[u8], flags: u8, size: u32, extra: &[u8]) -> Vec<u8> {
    let start = [b'P', b'K', 3, 4, 45, 0, flags, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
    let lengths = [1, 0, extra.len() as u8, 0];
    [&start[..], &size.to_le_bytes(), &size.to_le_bytes(), &lengths, b"a", extra, member].concat()
}

pub(crate) fn seeds() -> Vec<Vec<u8>> {
    // Unlike enough that they are smaller apart than in one block.
    let counts = (0..320u16).flat_map(|at| (at * 201).to_le_bytes());
    let tenths = (0..100).flat_map(|at| (f64::from(at) / 10.0).to_le_bytes());
    let files = [
        Vec::from_iter(ArrayInfo::new::<u16>(&[20, 16]).npy_header().0.into_iter().chain(counts)),
        Vec::from_iter(ArrayInfo::new::<f64>(&[100]).npy_header().0.into_iter().chain(tenths)),
    ];
    type Wrap = fn(&[u8]) -> Vec<u8>;
    let wrappers: [Wrap; 6] = [
        |file| file.to_vec(),
        in_tar,
        |file| in_zip(file, 0, file.len() as u32, &[]),
        // As written to a pipe, and with the sizes of zip64.
        |file| in_zip(file, 8, 0, &[]),
        |file| {
            let size = (file.len() as u64).to_le_bytes();
            in_zip(file, 0, u32::MAX, &[&[1, 0, 16, 0], &size[..], &size].concat())
        },
        |file| in_tar(&in_zip(file, 0, file.len() as u32, &[])),
    ];
    wrappers.map(|wrap| files.iter().flat_map(|file| wrap(file)).collect()).into()
}
