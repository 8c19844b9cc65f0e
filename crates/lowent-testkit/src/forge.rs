//! Frames of one block with any content and a right checksum, so that tests reach the codecs.

use lowent_kernels::{Cursor, put_varint};

/// The first kind whose header holds an array.
const ARRAY: u8 = 16;

/// What a block's checksum covers of `header`.
pub fn header_digest(header: &[u8]) -> Vec<u8> {
    if header[4] < ARRAY {
        return header.to_vec();
    }
    [&header[..5], &crc32fast::hash(&header[5..]).to_le_bytes()].concat()
}

/// The header, count and payload of a frame of one block.
pub fn take_apart(frame: &[u8]) -> (&[u8], u64, &[u8]) {
    const IMAGE: u8 = 4;
    const SLICES: u8 = 8;
    let mut cursor = Cursor::new(&frame[5..]);
    if frame[4] == IMAGE {
        cursor.varint().expect("an image has a width");
    }
    if frame[4] >= ARRAY {
        let skip_array = |cursor: &mut Cursor| {
            let (flags, axes) = cursor.take(3).map(|fixed| (fixed[1], fixed[2]))?;
            for _ in 0..axes {
                cursor.varint()?;
            }
            cursor.counted()?;
            let last_fields = [frame[4] > ARRAY, flags & SLICES != 0];
            last_fields
                .iter()
                .filter(|&&is_there| is_there)
                .try_for_each(|_| cursor.varint().map(drop))
        };
        skip_array(&mut cursor).expect("an array's header is whole");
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
    let digest = header_digest(header);
    context[..digest.len()].copy_from_slice(&digest);
    context[12..16].copy_from_slice(&((2 * count + 1) as u32).to_le_bytes());
    let checksum = crc32fast::hash(&[&context, payload].concat());
    [&frame, payload, &checksum.to_le_bytes()].concat()
}
