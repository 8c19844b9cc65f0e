//! Frames of any blocks, with the checksums and the index that docs/format.md asks for.
//!
//! An input is a byte with the kind (and its top bit set for version 1), the rest of the header as counted bytes, the
//! index's `order` byte, counted bytes to XOR into the index, and then a varint count and a counted payload for each block.

use crate::{frame_decoders, frame_encoders};
use lowent_bits::internal::{Cursor, put_varint};
use lowent_frame::{Kind, Options};
use lowent_testkit::{header_digest, take_apart};

const SET: u8 = 2;
const LIST: u8 = 3;
/// The kinds from this one on, and images, have more in their header.
const ARRAY: u8 = 16;
const IMAGE: u8 = 4;
/// Keeps the slowest codecs far from a fuzzer's timeout.
const COUNT_BOUND: u64 = 1 << 16;
const MAX_BLOCKS: usize = 4;

fn forge(data: &[u8]) -> Option<Vec<u8>> {
    let mut input = Cursor::new(data);
    let (first, rest, order) = (input.byte().ok()?, input.counted().ok()?, input.byte().ok()?);
    let (version, kind) = (2 - first / 128, first % 128 % (ARRAY + 2));
    let damage = input.counted().ok()?;
    let next_block = || {
        let count = input.varint().ok()? % COUNT_BOUND;
        // A payload that claims too much takes what is left, so that deletions reach the codecs.
        let len = input.varint().ok()?.min(input.rest().len() as u64);
        Some((count, input.take(len).ok()?))
    };
    let blocks: Vec<_> = std::iter::from_fn(next_block).take(MAX_BLOCKS).collect();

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
            put_varint(&mut index, first_member(payload));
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

fn first_member(payload: &[u8]) -> u64 {
    match payload {
        [0..3 | 6, rest @ ..] => Cursor::new(rest).varint().unwrap_or(0),
        _ => 0,
    }
}

/// The input whose blocks are those of these frames of one block.
fn describe(frames: &[&[u8]], order: bool) -> Vec<u8> {
    let header = take_apart(frames[0]).0;
    let mut input = [&[header[4], header.len() as u8 - 5], &header[5..]].concat();
    input.extend([order.into(), 0]);
    for frame in frames {
        let (_, count, payload) = take_apart(frame);
        put_varint(&mut input, count);
        put_varint(&mut input, payload.len() as u64);
        input.extend(payload);
    }
    input
}

pub(crate) fn check(data: &[u8]) -> Option<()> {
    frame_decoders::check(&forge(data)?)
}

pub(crate) fn seeds() -> Vec<Vec<u8>> {
    let mut seeds = Vec::new();
    for (number, frame) in frame_encoders::frames().iter().enumerate() {
        let info = lowent_frame::inspect(&frame[..]).unwrap().remove(0);
        let can_repeat =
            !matches!(info.kind, Kind::Set | Kind::List | Kind::Array(_)) && info.count % 8 == 0;
        let copies = if can_repeat { 1 + number % 3 } else { 1 };
        seeds.push(describe(&vec![&frame[..]; copies], false));
    }
    let sets = [0, 1000, 1 << 60].map(|start: u64| {
        let members: Vec<u64> = (0..30).map(|n| start + n * n).collect();
        Options::new().compress_set(&members).unwrap()
    });
    let set = describe(&sets.each_ref().map(Vec::as_slice), true);
    seeds.extend([[&[LIST], &set[1..]].concat(), set]);
    seeds
}

/// The seeds as whole files, and some files of two frames.
pub(crate) fn files() -> Vec<Vec<u8>> {
    let mut files: Vec<_> = seeds().iter().map(|seed| forge(seed).unwrap()).collect();
    files.extend([files[0].repeat(2), files[1].repeat(2)]);
    files
}
