//! Reading a stream at any bit, with one bounds check for a whole block.

use lowent_bits::{BitReader, Error, Msb0, Result, Unary};
use lowent_kernels::Padded;

pub(super) const ENDS_EARLY: Error = Error::truncated("the stream ends inside a block");

/// Enough for the vector loads of any block that takes the fast route.
const WINDOW: usize = 256;

pub(super) type Window = [u8; WINDOW];

pub(crate) struct Source<'a>(Padded<'a, WINDOW>);

impl<'a> Source<'a> {
    pub(crate) fn new(stream: &'a [u8]) -> Self {
        Self(Padded::new(stream))
    }

    #[inline(always)]
    pub(super) fn bits(&self) -> u64 {
        self.0.bytes.len() as u64 * 8
    }

    /// The position after the last set bit.
    pub(super) fn zero_fill_start(&self) -> u64 {
        let last = self.0.bytes.iter().rposition(|&byte| byte != 0);
        last.map_or(0, |at| 8 * at as u64 + 8 - u64::from(self.0.bytes[at].trailing_zeros()))
    }

    /// The bytes from the one that holds bit `position`, with zeros after the stream's end.
    #[inline(always)]
    pub(super) fn window(&self, position: u64) -> &Window {
        self.0.load((position / 8) as usize)
    }

    /// At least 57 bits from `position` on, at the top of a word.
    #[inline(always)]
    pub(super) fn peek(&self, position: u64) -> u64 {
        u64::from_be_bytes(self.window(position).as_chunks().0[0]) << (position % 8)
    }

    /// The field of 1 to 32 bits at `position`.
    #[inline(always)]
    pub(super) fn field(&self, position: u64, width: u32) -> Result<u32> {
        if position + u64::from(width) > self.bits() {
            return Err(ENDS_EARLY);
        }
        Ok((self.peek(position) >> (64 - width)) as u32)
    }

    /// The number of zeros before the first one from `position` on.
    #[inline(always)]
    pub(super) fn fundamental_sequence(&self, position: u64) -> Result<u64> {
        match self.peek(position) {
            0 => self.long_fundamental_sequence(position),
            bits => Ok(bits.leading_zeros().into()),
        }
    }

    #[cold]
    fn long_fundamental_sequence(&self, position: u64) -> Result<u64> {
        let mut reader = BitReader::<Msb0>::new(self.0.bytes);
        reader.seek(position).map_err(|_| ENDS_EARLY)?;
        reader.read_unary(Unary::Zeros)
    }
}
