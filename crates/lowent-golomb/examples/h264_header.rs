//! Reads the picture size from an H.264 sequence parameter set (ITU-T H.264, 7.3.2.1.1).

use lowent_golomb::{BitReader, Error, ExpGolomb, IntCode, Result};

/// Baseline profile, level 4.0: 120 by 68 macroblocks, with 8 rows cropped off.
const UNIT: &[u8] = &[0x67, 0x42, 0xc0, 0x28, 0xda, 0x01, 0xe0, 0x08, 0x9f, 0x95];

fn main() -> Result<()> {
    let (width, height) = picture_size(&without_escapes(UNIT))?;
    println!("{width} x {height}");
    assert_eq!((width, height), (1920, 1080));
    Ok(())
}

/// An encoder puts a 3 after two zero bytes, so that no start code appears by chance.
fn without_escapes(unit: &[u8]) -> Vec<u8> {
    let is_escape = |at: usize| unit[..=at].ends_with(&[0, 0, 3]);
    (0..unit.len()).filter(|&at| !is_escape(at)).map(|at| unit[at]).collect()
}

fn picture_size(payload: &[u8]) -> Result<(u64, u64)> {
    let bits = &mut <BitReader>::new(payload);
    let ue = |bits: &mut BitReader| ExpGolomb::H264_UE.read(bits);

    bits.skip(8)?; // The unit's own header.
    if ![66, 77, 88].contains(&bits.read_bits(8)?) {
        return Err(Error::corrupt("only the baseline, main and extended profiles are read here"));
    }
    bits.skip(16)?; // Constraints and level.
    let (_id, _frame_number_bits) = (ue(bits)?, ue(bits)?);
    let order_type = ue(bits)?;
    if order_type == 0 {
        let _order_bits = ue(bits)?;
    } else if order_type == 1 {
        bits.skip(1)?;
        ExpGolomb::H264_SE.read_into(bits, &mut [0i32; 2])?;
        for _ in 0..ue(bits)? {
            let _offset = ExpGolomb::H264_SE.read(bits)?;
        }
    }
    let (_reference_frames, _allows_gaps) = (ue(bits)?, bits.read_bit()?);
    let mut last_macroblock = [0; 2];
    ExpGolomb::H264_UE.read_into_u16(bits, &mut last_macroblock)?;
    let fields = if bits.read_bit()? { 1 } else { 2 };
    bits.skip(fields)?; // One flag for frames, and two for fields.
    let mut crop = [0; 4];
    if bits.read_bit()? {
        ExpGolomb::H264_UE.read_into_u16(bits, &mut crop)?;
    }

    let ([across, down], [left, right, top, bottom]) =
        (last_macroblock.map(u64::from), crop.map(u64::from));
    let width = (16 * (across + 1)).checked_sub(2 * (left + right));
    let height = (16 * (down + 1)).checked_sub(2 * (top + bottom)).map(|rows| fields * rows);
    width.zip(height).ok_or(Error::corrupt("more is cropped than there is"))
}
