//! Bitcoin's CompactSize, in which a filter states its item count.

use alloc::vec::Vec;
use lowent_bits::{Error, Result};

pub(crate) fn write(count: u32, out: &mut Vec<u8>) {
    let [b0, b1, b2, b3] = count.to_le_bytes();
    match count {
        ..0xfd => out.push(b0),
        0xfd..=0xffff => out.extend([0xfd, b0, b1]),
        _ => out.extend([0xfe, b0, b1, b2, b3]),
    }
}

/// The count that `bytes` start with, and the bytes after it.
pub(crate) fn read(bytes: &[u8]) -> Result<(u32, &[u8])> {
    let (count, least, rest) = match *bytes {
        [byte @ ..0xfd, ref rest @ ..] => (byte.into(), 0, rest),
        [0xfd, b0, b1, ref rest @ ..] => (u16::from_le_bytes([b0, b1]).into(), 0xfd, rest),
        [0xfe, b0, b1, b2, b3, ref rest @ ..] => {
            (u32::from_le_bytes([b0, b1, b2, b3]), 1 << 16, rest)
        }
        [0xff, ..] => return Err(Error::corrupt("the item count is written in more than 32 bits")),
        _ => return Err(Error::truncated("the bytes end inside the item count")),
    };
    if count < least {
        return Err(Error::corrupt("the item count is not written in its shortest form"));
    }
    Ok((count, rest))
}

#[cfg(test)]
mod tests {
    use super::*;
    use lowent_testkit::hex;

    #[test]
    fn counts_at_the_top_of_each_form() {
        let forms = [(252, "fc"), (253, "fdfd00"), (65_535, "fdffff"), (65_536, "fe00000100")];
        for (count, expected) in forms.into_iter().chain([(u32::MAX, "feffffffff")]) {
            let mut bytes = Vec::new();
            write(count, &mut bytes);
            assert_eq!(hex(&bytes), expected);
            assert_eq!(read(&bytes), Ok((count, [].as_slice())));
        }
    }
}
