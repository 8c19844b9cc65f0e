//! The header of a PBM image.

/// What a header says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PbmHeader {
    /// Its bytes, with any white space before it and the one byte or comment that ends it.
    pub(crate) len: usize,
    /// P1, whose pixels are text.
    pub(crate) plain: bool,
    pub(crate) width: u64,
    pub(crate) height: u64,
}

impl PbmHeader {
    /// The width and the rows that the image model sees.
    pub(crate) fn raster(self) -> (usize, u64) {
        /// A row that is too long for a usual block is only bytes to the model.
        const MAX_WIDTH: u64 = 8 << 20;
        match self.width {
            0 => (0, 0),
            width if width > MAX_WIDTH => (8, width.div_ceil(8).saturating_mul(self.height)),
            width => (width as usize, self.height),
        }
    }
}

/// Why bytes are no header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PbmFault {
    /// They are white space or nothing.
    Blank,
    /// More bytes could complete them.
    Incomplete,
    Invalid(&'static str),
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// Reads the header that `bytes` start with.
pub(crate) fn parse_header(bytes: &[u8]) -> Result<PbmHeader, PbmFault> {
    let start = bytes.iter().position(|&byte| !is_space(byte)).ok_or(PbmFault::Blank)?;
    let (plain, mut rest) = match &bytes[start..] {
        [b'P', digit @ (b'1' | b'4'), rest @ ..] => (*digit == b'1', rest),
        [b'P'] => return Err(PbmFault::Incomplete),
        _ => return Err(PbmFault::Invalid("an image does not start with P1 or P4")),
    };
    let (width, height) = (number(&mut rest)?, number(&mut rest)?);
    Ok(PbmHeader { len: bytes.len() - rest.len(), plain, width, height })
}

/// The next byte, where a comment counts as the line end that closes it.
fn next(rest: &mut &[u8]) -> Result<u8, PbmFault> {
    if rest.first() == Some(&b'#') {
        let end = rest.iter().position(|byte| b"\r\n".contains(byte));
        *rest = &rest[end.ok_or(PbmFault::Incomplete)?..];
    }
    rest.split_off_first().copied().ok_or(PbmFault::Incomplete)
}

/// Takes white space, a number, and the one white space after it. A huge number saturates.
fn number(rest: &mut &[u8]) -> Result<u64, PbmFault> {
    let mut value = None;
    loop {
        match (next(rest)?, value) {
            (digit @ b'0'..=b'9', _) => {
                value = Some(
                    value.unwrap_or(0u64).saturating_mul(10).saturating_add((digit - b'0').into()),
                );
            }
            (byte, None) if is_space(byte) => {}
            (byte, Some(value)) if is_space(byte) => return Ok(value),
            _ => return Err(PbmFault::Invalid("a width or height is not a number")),
        }
    }
}
