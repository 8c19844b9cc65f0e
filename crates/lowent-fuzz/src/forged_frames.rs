//! Frames of any blocks, with the checksums and the index that docs/format.md asks for.
//!
//! An input has these parts:
//! - a byte with the kind, and above it how many versions before the newest the frame is;
//! - the rest of the header, as counted bytes;
//! - the index's `order` byte;
//! - counted bytes to XOR into the index;
//! - for each block, a varint count and a counted payload.

use crate::{frame_decoders, frame_encoders, golden};
use lowent_frame::{Kind, Options};
use lowent_kernels::{Cursor, put_varint};
use lowent_payload::{Version, first_member};
use lowent_testkit::{header_digest, take_apart};

const SET: u8 = 2;
const LIST: u8 = 3;
/// It has more in its header, and so have the kinds from [`ARRAY`] on.
const IMAGE: u8 = 4;
const ARRAY: u8 = 16;
const KINDS: u8 = 18;
const KIND_BITS: u32 = KINDS.next_power_of_two().ilog2();
/// The magic number, the version and the kind.
const FIXED_HEADER_LEN: usize = 5;
/// The index's digest, length and checksum.
const INDEX_END_LEN: usize = 12;

/// Keeps the slowest codecs far from a fuzzer's timeout.
const COUNT_BOUND: u64 = 1 << 16;
/// One block may be longer, since a tree of bitmaps starts its second segment after 2¹⁸ values.
const FIRST_COUNT_BOUND: u64 = (1 << 18) + COUNT_BOUND;
const MAX_BLOCKS: usize = 4;

/// A count and a payload.
type Block<'a> = (u64, &'a [u8]);

pub(crate) fn forge(data: &[u8]) -> Option<Vec<u8>> {
    let mut input = Cursor::new(data);
    let (first, rest, order) = (input.byte().ok()?, input.counted().ok()?, input.byte().ok()?);
    let age = usize::from(first >> KIND_BITS) % Version::ALL.len();
    let (version, kind) = (Version::NEWEST as u8 - age as u8, first % (1 << KIND_BITS) % KINDS);
    let damage = input.counted().ok()?;
    let next_block = |number| {
        let bound = if number == 0 { FIRST_COUNT_BOUND } else { COUNT_BOUND };
        let count = input.varint().ok()? % bound;
        // A payload that claims too much takes what is left, so that deletions reach the codecs.
        let len = input.varint().ok()?.min(input.rest().len() as u64);
        Some((count, input.take(len).ok()?))
    };
    let blocks: Vec<Block> = (0..MAX_BLOCKS).map_while(next_block).collect();

    let mut frame = vec![0xb7, 0x4c, 0x57, version, kind];
    if kind == IMAGE || kind >= ARRAY {
        frame.extend(rest);
    }
    let mut header = header_digest(&frame);
    header.resize(12, 0);
    let (mut index, mut checksums, mut elements) = (Vec::new(), Vec::new(), 0u64);
    for (number, &(count, payload)) in (1u64..).zip(&blocks) {
        let (start, head) = (frame.len(), 2 * count + u64::from(number == blocks.len() as u64));
        let place = [(number - 1).to_le_bytes(), elements.to_le_bytes()].concat();
        let covered = [&header[..], &(head as u32).to_le_bytes(), &place, payload].concat();
        let checksum = crc32fast::hash(&covered).to_le_bytes();
        put_varint(&mut frame, head);
        put_varint(&mut frame, payload.len() as u64);
        frame.extend(payload.iter().chain(&checksum));
        checksums.extend(checksum);
        elements += count;

        put_varint(&mut index, count);
        put_varint(&mut index, (frame.len() - start) as u64);
        if matches!(kind, SET | LIST) {
            put_varint(&mut index, first_member(payload).unwrap_or(0));
        }
    }
    if blocks.len() > 1 {
        index.extend((kind == LIST).then_some(order));
        index.resize(index.len().max(damage.len()), 0);
        index.iter_mut().zip(damage).for_each(|(byte, flips)| *byte ^= flips);
        let len = index.len() as u32;
        index.extend([crc32fast::hash(&checksums), len].into_iter().flat_map(u32::to_le_bytes));
        frame.extend(index.iter().chain(&crc32fast::hash(&index).to_le_bytes()));
    }
    Some(frame)
}

/// The header and the blocks of the first frame of `file`.
fn parts(file: &[u8]) -> (&[u8], Vec<Block<'_>>) {
    let header = take_apart(file).0;
    let (mut rest, mut blocks) = (Cursor::new(&file[header.len()..]), Vec::new());
    loop {
        let head = rest.varint().unwrap();
        blocks.push((head / 2, rest.counted().unwrap()));
        let _checksum = rest.take(4).unwrap();
        if head % 2 == 1 {
            return (header, blocks);
        }
    }
}

/// The input that [`forge`] makes a frame of these parts from.
fn input_for(header: &[u8], order: u8, blocks: &[Block]) -> Vec<u8> {
    let (&[.., version, kind], rest) = header.split_first_chunk::<FIXED_HEADER_LEN>().unwrap();
    let mut input = vec![(Version::NEWEST as u8 - version) << KIND_BITS | kind];
    put_varint(&mut input, rest.len() as u64);
    input.extend(rest);
    input.extend([order, 0]);
    for &(count, payload) in blocks {
        put_varint(&mut input, count);
        put_varint(&mut input, payload.len() as u64);
        input.extend(payload);
    }
    input
}

pub(crate) fn check(data: &[u8]) -> Option<()> {
    frame_decoders::check(&forge(data)?)
}

/// What the encoder writes, some of it with its block repeated.
fn encoded_seeds() -> Vec<Vec<u8>> {
    let mut seeds = Vec::new();
    for (number, frame) in frame_encoders::frames().iter().enumerate() {
        let info = lowent_frame::inspect(&frame[..]).unwrap().remove(0);
        let can_repeat =
            !matches!(info.kind, Kind::Set | Kind::List | Kind::Array(_)) && info.count % 8 == 0;
        let copies = if can_repeat { 1 + number % 3 } else { 1 };
        let (header, blocks) = parts(frame);
        seeds.push(input_for(header, 0, &blocks.repeat(copies)));
    }
    let sets = [0, 1000, 1 << 60].map(|start: u64| {
        let members: Vec<u64> = (0..30).map(|n| start + n * n).collect();
        Options::new().compress_set(&members).unwrap()
    });
    let blocks: Vec<Block> = sets.iter().flat_map(|set| parts(set).1).collect();
    let set = input_for(parts(&sets[0]).0, 1, &blocks);
    seeds.extend([[&[LIST], &set[1..]].concat(), set]);
    seeds
}

/// The input that gives exactly `file`, unless that is several frames, or its blocks too many or too long.
fn golden_seed(file: &[u8]) -> Option<Vec<u8>> {
    let (header, blocks) = parts(file);
    let has_order = blocks.len() > 1 && header[FIXED_HEADER_LEN - 1] == LIST;
    let order = if has_order { file[file.len() - INDEX_END_LEN - 1] } else { 0 };
    let input = input_for(header, order, &blocks);
    (forge(&input)? == file).then_some(input)
}

pub(crate) fn seeds() -> Vec<Vec<u8>> {
    let mut seeds = encoded_seeds();
    seeds.extend(golden::files().iter().filter_map(|file| golden_seed(file)));
    seeds
}

/// The encoder's frames as whole files, some files of two frames, and the golden files.
pub(crate) fn files() -> Vec<Vec<u8>> {
    let mut files: Vec<_> = encoded_seeds().iter().map(|seed| forge(seed).unwrap()).collect();
    files.extend([files[0].repeat(2), files[1].repeat(2)]);
    files.extend(golden::files());
    files
}
