//! Frames of one block with any content and a right checksum, so that tests reach the codecs.

use lowent_bits::internal::{Cursor, put_varint};

/// The header, count and payload of a frame of one block.
pub fn take_apart(frame: &[u8]) -> (&[u8], u64, &[u8]) {
    const IMAGE: u8 = 4;
    let mut cursor = Cursor::new(&frame[5..]);
    if frame[4] == IMAGE {
        cursor.varint().expect("an image has a width");
    }
    let header = &frame[..frame.len() - cursor.rest().len()];
    let count = cursor.varint().expect("a block has a count") / 2;
    (header, count, cursor.counted().expect("a block has a payload"))
}

/// The frame of one block that has this header, count and payload.
pub fn forge_frame(header: &[u8], count: u64, payload: &[u8]) -> Vec<u8> {
    let mut frame = header.to_vec();
    put_varint(&mut frame, 2 * count + 1);
    put_varint(&mut frame, payload.len() as u64);
    let mut context = [0; 32];
    context[..header.len()].copy_from_slice(header);
    context[12..16].copy_from_slice(&((2 * count + 1) as u32).to_le_bytes());
    let checksum = crc32fast::hash(&[&context, payload].concat());
    [&frame, payload, &checksum.to_le_bytes()].concat()
}
