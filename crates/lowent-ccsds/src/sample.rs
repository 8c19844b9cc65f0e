//! Samples in memory, and their conversion to and from 32-bit lanes.

use crate::Flags;
use crate::params::Params;
use lowent_bits::{Error, ErrorKind, Result};

/// The element of a typed slice of samples: `u8`, `u16`, `u32`, `i8`, `i16` or `i32`. Sealed.
///
/// ```
/// use lowent_ccsds::{Ccsds, Flags};
///
/// // Signed samples of 12 bits need a signed type of at least that width.
/// let (coder, mut stream) = (Ccsds::new(12, 8, 1, Flags::SIGNED)?, Vec::new());
/// coder.encode(&[-2048i16, 2047], &mut stream)?;
/// let mut wider = [0i32; 2];
/// coder.decode(&stream, &mut wider)?;
/// assert_eq!(wider, [-2048, 2047]);
/// assert!(coder.decode(&stream, &mut [0u16; 2]).is_err());
/// # Ok::<(), lowent_ccsds::Error>(())
/// ```
pub trait Sample: sealed::Integer {}

mod sealed {
    pub trait Integer: bytemuck::Pod {
        const SIGNED: bool;
    }
}

macro_rules! samples {
    ($($integer:ty),*) => {$(
        impl Sample for $integer {}
        impl sealed::Integer for $integer {
            const SIGNED: bool = <$integer>::MIN != 0;
        }
    )*};
}
samples!(u8, u16, u32, i8, i16, i32);

/// How samples lie in the caller's memory.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Storage {
    /// Bytes a sample.
    pub(crate) size: usize,
    big_endian: bool,
    /// A negative sample is always sign-extended, as in a typed slice. Byte buffers follow libaec,
    /// where it may be a bare n-bit pattern.
    typed: bool,
}

/// Calls `$function::<SIZE, BIG_ENDIAN>` for a storage.
macro_rules! for_storage {
    ($storage:expr, $function:ident $arguments:tt) => {
        match ($storage.size, $storage.big_endian) {
            (1, _) => $function::<1, false> $arguments,
            (2, false) => $function::<2, false> $arguments,
            (2, true) => $function::<2, true> $arguments,
            (3, false) => $function::<3, false> $arguments,
            (3, true) => $function::<3, true> $arguments,
            (_, false) => $function::<4, false> $arguments,
            (_, true) => $function::<4, true> $arguments,
        }
    };
}

impl Storage {
    pub(crate) fn of_bytes(params: &Params) -> Self {
        let size = match params.bits.div_ceil(8) {
            3 if !params.flags.contains(Flags::THREE_BYTE) => 4,
            size => size as usize,
        };
        Self { size, big_endian: params.flags.contains(Flags::BIG_ENDIAN), typed: false }
    }

    pub(crate) fn of_type<T: Sample>(params: &Params) -> Result<Self> {
        if T::SIGNED != params.flags.contains(Flags::SIGNED) {
            return Err(Error::invalid_parameter(
                "the sample type and the flags disagree on whether samples are signed",
            ));
        }
        if 8 * size_of::<T>() < params.bits as usize {
            return Err(Error::new(ErrorKind::TooNarrow, "a sample has more bits than its type"));
        }
        Ok(Self { size: size_of::<T>(), big_endian: cfg!(target_endian = "big"), typed: true })
    }

    /// The number of samples in `bytes`.
    pub(crate) fn count(&self, bytes: &[u8]) -> Result<usize> {
        if !bytes.len().is_multiple_of(self.size) {
            return Err(Error::invalid_input(
                "the buffer's length is not a whole number of samples",
            ));
        }
        Ok(bytes.len() / self.size)
    }

    /// Fills `lanes` with the samples of `bytes`: counted from the lowest possible sample if the
    /// preprocessor is to see them, and as n-bit patterns if not. The error is the index of a
    /// sample that does not fit n bits.
    #[inline(always)]
    pub(crate) fn load(
        &self,
        params: &Params,
        bytes: &[u8],
        lanes: &mut [u32],
    ) -> Result<(), usize> {
        let (max, sign) = (params.max_value(), params.sign_bit());
        let all_bits = for_storage!(self, widen(bytes, lanes));
        if sign == 0 && all_bits <= max {
            return Ok(());
        }
        let stored_bits = u32::MAX >> (32 - 8 * self.size);
        let no_patterns = if self.typed { u32::MAX } else { 0 };
        let magnitude = |lane: u32| (lane.wrapping_add(sign) & stored_bits).min(lane | no_patterns);
        if lanes.iter().fold(0, |all, &lane| all | magnitude(lane)) > max {
            return Err(lanes.iter().take_while(|&&lane| magnitude(lane) <= max).count());
        }
        let flip = if params.preprocesses() { sign } else { 0 };
        for lane in lanes {
            *lane = *lane & max ^ flip;
        }
        Ok(())
    }

    /// The inverse of [`load`](Self::load). It spoils `lanes`.
    #[inline(always)]
    pub(crate) fn store(&self, params: &Params, lanes: &mut [u32], bytes: &mut [u8]) {
        let sign = params.sign_bit();
        if sign != 0 && (self.typed || params.preprocesses()) {
            let flip = if params.preprocesses() { 0 } else { sign };
            for lane in &mut *lanes {
                *lane = (*lane ^ flip).wrapping_sub(sign);
            }
        }
        for_storage!(self, narrow(lanes, bytes));
    }
}

/// Returns the bitwise or of the samples.
#[inline(always)]
fn widen<const SIZE: usize, const BIG_ENDIAN: bool>(bytes: &[u8], lanes: &mut [u32]) -> u32 {
    let mut all_bits = 0;
    for (lane, sample) in lanes.iter_mut().zip(bytes.as_chunks::<SIZE>().0) {
        let mut word = [0; 4];
        word[..SIZE].copy_from_slice(sample);
        *lane = reorder::<SIZE, BIG_ENDIAN>(u32::from_le_bytes(word));
        all_bits |= *lane;
    }
    all_bits
}

#[inline(always)]
fn narrow<const SIZE: usize, const BIG_ENDIAN: bool>(lanes: &[u32], bytes: &mut [u8]) {
    for (sample, &lane) in bytes.as_chunks_mut::<SIZE>().0.iter_mut().zip(lanes) {
        sample.copy_from_slice(&reorder::<SIZE, BIG_ENDIAN>(lane).to_le_bytes()[..SIZE]);
    }
}

/// Reverses the low `SIZE` bytes if `BIG_ENDIAN`.
#[inline(always)]
fn reorder<const SIZE: usize, const BIG_ENDIAN: bool>(word: u32) -> u32 {
    match (BIG_ENDIAN, SIZE) {
        (false, _) => word,
        (true, 2) => (word as u16).swap_bytes().into(),
        (true, _) => word.swap_bytes() >> (32 - 8 * SIZE),
    }
}
