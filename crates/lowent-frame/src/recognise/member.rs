//! The headers before the members of tar and zip files. An `.npz` file is a zip file of `.npy` files.

/// A header, and what it says of its member.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct MemberHeader {
    pub(crate) len: usize,
    pub(crate) body: Body,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Body {
    /// So many bytes of a file as it is, and then padding.
    Stored { len: u64, padding: u64 },
    /// So many bytes that hold no file as it is.
    Other(u64),
    /// A zip file that was written to a pipe gives the length only afterwards.
    Unsized,
}

const TAR_BLOCK: usize = 512;
const ZIP_MAGIC: &[u8] = b"PK\x03\x04";

/// The header that `bytes` start with, if it is whole and sound.
pub(crate) fn parse_member(bytes: &[u8]) -> Option<MemberHeader> {
    // A tar file starts with a name, which may be anything.
    parse_tar(bytes).or_else(|| parse_zip(bytes))
}

/// Whether `bytes` start with what follows the last member: a tar file's zeros, or a zip file's directory.
pub(crate) fn ends_archive(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0; TAR_BLOCK]) || bytes.starts_with(b"PK\x01\x02")
}

fn parse_tar(bytes: &[u8]) -> Option<MemberHeader> {
    const SIZE: std::ops::Range<usize> = 124..136;
    const CHECKSUM: std::ops::Range<usize> = 148..156;
    const TYPE: usize = 156;
    let header = bytes.first_chunk::<TAR_BLOCK>()?;
    let checksum = tar_number(&header[CHECKSUM])?;
    // The checksum's own field counts as spaces.
    let counted = |(at, &byte)| u64::from(if CHECKSUM.contains(&at) { b' ' } else { byte });
    if checksum != header.iter().enumerate().map(counted).sum() {
        return None;
    }
    let len = tar_number(&header[SIZE])?;
    let padded = len.checked_next_multiple_of(TAR_BLOCK as u64)?;
    let body = match header[TYPE] {
        0 | b'0' | b'7' => Body::Stored { len, padding: padded - len },
        _ => Body::Other(padded),
    };
    Some(MemberHeader { len: TAR_BLOCK, body })
}

/// Octal digits, or after a byte 0x80 a big-endian number.
fn tar_number(field: &[u8]) -> Option<u64> {
    if let [0x80, digits @ ..] = field {
        return digits
            .iter()
            .try_fold(0u64, |number, &digit| Some(number.checked_mul(256)? | u64::from(digit)));
    }
    u64::from_str_radix(str::from_utf8(field).ok()?.trim_matches([' ', '\0']), 8).ok()
}

fn parse_zip(bytes: &[u8]) -> Option<MemberHeader> {
    const FIXED_LEN: usize = 30;
    const IS_ENCRYPTED: u16 = 1;
    const HAS_TRAILER: u16 = 8;
    let fixed = bytes.first_chunk::<FIXED_LEN>().filter(|fixed| fixed.starts_with(ZIP_MAGIC))?;
    let field = |at: usize| u16::from_le_bytes([fixed[at], fixed[at + 1]]);
    let (flags, method, extra_start) = (field(6), field(8), FIXED_LEN + usize::from(field(26)));
    let len = extra_start + usize::from(field(28));
    let long_sizes = zip64_sizes(bytes.get(extra_start..len)?);
    let is_stored = method == 0 && flags & IS_ENCRYPTED == 0;
    if flags & HAS_TRAILER != 0 {
        return Some(MemberHeader { len, body: Body::Unsized });
    }
    let size = match u32::from(field(18)) | u32::from(field(20)) << 16 {
        u32::MAX => u64::from_le_bytes(*long_sizes?.get(8..)?.first_chunk()?),
        size => size.into(),
    };
    Some(MemberHeader {
        len,
        body: if is_stored { Body::Stored { len: size, padding: 0 } } else { Body::Other(size) },
    })
}

/// The extra field that has a member's size and its stored size, in eight bytes each.
fn zip64_sizes(mut extra: &[u8]) -> Option<&[u8]> {
    const ZIP64: [u8; 2] = [1, 0];
    while let [a, b, low, high, rest @ ..] = extra {
        let field;
        (field, extra) = rest.split_at_checked(u16::from_le_bytes([*low, *high]).into())?;
        if [*a, *b] == ZIP64 {
            return Some(field);
        }
    }
    None
}
