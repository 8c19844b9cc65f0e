//! The two bit orders of a stream.
//!
//! A *window* is a `u64` that holds the next bits of a stream: from its top for [`Msb0`], from its
//! bottom for [`Lsb0`]. Codes are written once, against the window operations here.

use bitvec::order::{BitOrder, Lsb0, Msb0};
use lowent_kernels::low_mask;

/// The bit order of a stream: [`Msb0`] or [`Lsb0`]. Sealed.
///
/// ```
/// use lowent_bits::{BitReader, Lsb0, Msb0, Result, StreamOrder};
///
/// fn first_nibble<O: StreamOrder>(bytes: &[u8]) -> Result<u64> {
///     BitReader::<O>::new(bytes).read_bits(4)
/// }
/// assert_eq!(first_nibble::<Msb0>(&[0xab]), Ok(0xa));
/// assert_eq!(first_nibble::<Lsb0>(&[0xab]), Ok(0xb));
/// ```
#[doc(alias("Endianness", "BitOrder"))]
pub trait StreamOrder: BitOrder + Copy + core::fmt::Debug + sealed::Window {}

impl StreamOrder for Msb0 {}
impl StreamOrder for Lsb0 {}

/// A field of 32 to 64 bits as two, each with its width, in the order in which they are written.
/// Bits of `value` above `width` are dropped.
#[inline(always)]
pub(crate) fn halves<O: StreamOrder>(value: u64, width: u32) -> [(u64, u32); 2] {
    let high = (value >> 32 & low_mask(width - 32), width - 32);
    let low = (value & low_mask(32), 32);
    if O::MSB_FIRST { [high, low] } else { [low, high] }
}

mod sealed {
    /// Every width and count is below 64.
    pub trait Window {
        const MSB_FIRST: bool;
        /// The window that eight bytes of a stream make.
        fn load(bytes: [u8; 8]) -> u64;
        /// The inverse of `load`.
        fn store(window: u64) -> [u8; 8];
        /// The value of the first `width` bits.
        fn first(window: u64, width: u32) -> u64;
        /// The window without its first `count` bits; zeros come in behind.
        fn skip(window: u64, count: u32) -> u64;
        /// The window with `count` zeros put in front.
        fn delay(window: u64, count: u32) -> u64;
        /// The window that starts with `value` as a field of `width` bits.
        fn window(value: u64, width: u32) -> u64;
        /// How many zeros the window starts with.
        fn zeros(window: u64) -> u32;
        /// The one field that two fields make when written in turn.
        fn join(head: u64, head_width: u32, tail: u64, tail_width: u32) -> u64;
    }
}

impl sealed::Window for Msb0 {
    const MSB_FIRST: bool = true;
    #[inline(always)]
    fn load(bytes: [u8; 8]) -> u64 {
        u64::from_be_bytes(bytes)
    }
    #[inline(always)]
    fn store(window: u64) -> [u8; 8] {
        window.to_be_bytes()
    }
    #[inline(always)]
    fn first(window: u64, width: u32) -> u64 {
        (window >> 1) >> (63 - width)
    }
    #[inline(always)]
    fn skip(window: u64, count: u32) -> u64 {
        window << count
    }
    #[inline(always)]
    fn delay(window: u64, count: u32) -> u64 {
        window >> count
    }
    #[inline(always)]
    fn window(value: u64, width: u32) -> u64 {
        value.wrapping_shl(width.wrapping_neg())
    }
    #[inline(always)]
    fn zeros(window: u64) -> u32 {
        window.leading_zeros()
    }
    #[inline(always)]
    fn join(head: u64, _: u32, tail: u64, tail_width: u32) -> u64 {
        head << tail_width | tail
    }
}

impl sealed::Window for Lsb0 {
    const MSB_FIRST: bool = false;
    #[inline(always)]
    fn load(bytes: [u8; 8]) -> u64 {
        u64::from_le_bytes(bytes)
    }
    #[inline(always)]
    fn store(window: u64) -> [u8; 8] {
        window.to_le_bytes()
    }
    #[inline(always)]
    fn first(window: u64, width: u32) -> u64 {
        window & low_mask(width)
    }
    #[inline(always)]
    fn skip(window: u64, count: u32) -> u64 {
        window >> count
    }
    #[inline(always)]
    fn delay(window: u64, count: u32) -> u64 {
        window << count
    }
    #[inline(always)]
    fn window(value: u64, _: u32) -> u64 {
        value
    }
    #[inline(always)]
    fn zeros(window: u64) -> u32 {
        window.trailing_zeros()
    }
    #[inline(always)]
    fn join(head: u64, head_width: u32, tail: u64, _: u32) -> u64 {
        head | tail << head_width
    }
}
